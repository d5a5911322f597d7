import { expect, test } from "vitest";
import { evaluate, sensingModel } from "../../dist/index.js";
import { expectWithin } from "../support/agreement.js";
import { softErrors } from "../support/oracle.js";
import { EVERY_COST } from "../support/scenarios.js";

/** The paper's four λ with the numbers of EVERY_COST written in, as λ[declared][truth]. */
function lambda(reports) {
  const left = (2 - 0.3 - reports * 0.15) / 2;
  return {
    free: {
      free: -0.4 * 1.7 * 0.9 * left + 0.05 * left,
      busy: -0.6 * 1.3 * 0.2 - 0.4 * 1.7 * 0.1 * left + 0.03 + 0.05 * left + 0.11,
    },
    busy: { free: 0.07, busy: -0.6 * 1.3 * 0.95 + 0.03 + 0.02 },
  };
}

test("every term of the four λ is as the paper writes it, and the error objective ignores them all", () => {
  const [throughput, error] = [sensingModel(EVERY_COST), sensingModel({ ...EVERY_COST, objective: "error" })];
  for (const declared of ["free", "busy"]) {
    for (const truth of ["free", "busy"]) {
      for (const reports of [0, 1, 4, 10]) {
        expectWithin(throughput.cost(declared, truth, reports), lambda(reports)[declared][truth], 1e-14);
        expect(error.cost(declared, truth, reports)).toBe(Number(declared !== truth));
      }
    }
  }
});

test("every metric follows from the two error rates when the number of reports is fixed", async () => {
  const scenario = { ...EVERY_COST, sensors: 4, priorFree: 0.7, scheme: "soft-combining" };
  const { falseAlarmProbability: alarm, missProbability: miss } = softErrors(scenario, 4);
  const { free, busy } = lambda(4);
  const primary = 0.3 * 1.3 * (0.95 * (1 - miss) + 0.2 * miss);
  const secondary = 1.7 * 0.55 * (0.7 * 0.9 * (1 - alarm) + 0.3 * 0.1 * miss);
  const incurred =
    0.7 * (free.free * (1 - alarm) + busy.free * alarm) + 0.3 * (free.busy * miss + busy.busy * (1 - miss));
  const expected = {
    errorProbability: 0.7 * alarm + 0.3 * miss,
    falseAlarmProbability: alarm,
    missProbability: miss,
    meanReports: 4,
    meanSensingTime: 0.9,
    primaryThroughput: primary,
    secondaryThroughput: secondary,
    weightedThroughput: 0.6 * primary + 0.4 * secondary,
    expectedCost: incurred + 3 * 0.002,
    detectionProbability: 1 - miss,
  };
  const { metrics } = await evaluate(scenario);
  expect(Object.keys(metrics)).toEqual(Object.keys(expected));
  for (const [name, value] of Object.entries(expected)) expectWithin(metrics[name].value, value, 1e-9, name);
});
