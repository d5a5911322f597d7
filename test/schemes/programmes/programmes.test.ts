import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { evaluate, stopRegions, thresholds, traceSlot } from "../../../dist/index.js";
import { expectConsistent, expectRelative, expectWithin } from "../../support/agreement.js";
import { lawsOf, overSubsets, range, sum } from "../../support/oracle.js";
import { EVERY_COST, objectives, ROOMY_SLOT, runs, scenarios } from "../../support/scenarios.js";
import { solveByBruteForce } from "../brute-force.js";

const rankedDensityOf = (scenario) => (rank, y, truth) =>
  overSubsets(
    range(scenario.sensors).map((sensor) => lawsOf(scenario, sensor)[truth]),
    [y],
    rank - 1,
  );

/** The brute-force grid has steps of up to 0.005. */
async function expectThresholds(scenario, expected) {
  const found = await thresholds(scenario);
  for (const [side, values] of Object.entries(expected)) {
    for (const [i, value] of values.entries()) expectWithin(found[side][i], value, 0.008, `${side}[${i}]`);
  }
}

describe.each([
  { sensors: 4, samples: 4, snr: 1, reportCost: 0.01 },
  { sensors: 4, maxReports: 3, signal: "mean-shift", snr: 0.3, objective: "throughput", reportCost: 0.003 },
  { sensors: 4, samples: 6, snr: 0.8, priorFree: 0.3, ...EVERY_COST },
  { sensors: 4, maxReports: 3, samples: 5, snr: [0.5, 2, 1, 0.5], reportCost: 0.005, priorFree: 0.6 },
])("for %j", (scenario) => {
  test("dp has the thresholds of a brute-force programme", () =>
    expectThresholds(scenario, solveByBruteForce(scenario, rankedDensityOf(scenario)).thresholds));

  test("dp updates its posterior with each rank's unconditioned density, and stops at its thresholds", async () => {
    const { declareFreeAbove, declareBusyBelow } = await thresholds(scenario);
    const density = rankedDensityOf(scenario);
    for (const seed of range(12)) {
      const { steps, decision } = await traceSlot(scenario, { seed, truth: seed % 2 ? "busy" : "free" });
      let evidence = 0;
      for (const { stage, llr, sum: found } of steps) {
        evidence += Math.log(density(stage, llr, "busy") / density(stage, llr, "free"));
        expectWithin(found, evidence, 0.01, `evidence at stage ${stage}`);
        const posterior = 1 / (1 + (1 / (scenario.priorFree ?? 0.5) - 1) * Math.exp(found));
        const action = [posterior > declareFreeAbove[stage - 1], posterior < declareBusyBelow[stage - 1]];
        const stops = stage === steps.length;
        expect(action).toEqual([stops && decision === "free", stops && decision === "busy"]);
      }
    }
  });

  test("unordered has the thresholds and the cost of a brute-force programme, strongest sensor first", async () => {
    const sorted = { ...scenario, snr: scenario.snr.toSorted?.((a, b) => b - a) ?? scenario.snr };
    const expected = solveByBruteForce(scenario, (stage, y, truth) =>
      lawsOf(sorted, stage - 1)[truth].density(y),
    );
    const unordered = { ...scenario, scheme: "unordered" };
    await expectThresholds(unordered, expected.thresholds);
    const { metrics, predictedCost } = await evaluate(unordered, { slots: 200_000, threads: 1 });
    expectWithin(predictedCost, expected.expectedCost, 2e-4);
    const { low, high } = metrics.expectedCost;
    expectWithin(metrics.expectedCost.value, expected.expectedCost, 2e-4 + 1.2 * (high - low));
  });
});

describe("when reports cost nothing", () => {
  test("the throughput programme never declares busy before the last stage", async () => {
    const property = fc.asyncProperty(
      scenarios({ mostSensors: 40 }),
      fc.constantFrom("dp", "unordered"),
      async (scenario, scheme) => {
        const { declareBusyBelow } = await thresholds({
          ...scenario,
          scheme,
          objective: "throughput",
          reportCost: 0,
        });
        expect(declareBusyBelow.slice(0, -1)).toEqual(Array(scenario.maxReports - 1).fill(0));
      },
    );
    await fc.assert(property, runs(15));
  });

  test.each(["exact", "monte-carlo"])(
    "the error programme uses the whole slot, by the %s method",
    async (method) => {
      const { metrics } = await evaluate({ sensors: 8, reportCost: 0 }, { method, slots: 20_000 });
      expectWithin(metrics.meanSensingTime.value, 1, 1e-9);
    },
  );

  test("dp-optimal errs as seldom as block MAP", async () => {
    const errorOf = async (scheme) =>
      (await evaluate({ scheme, maxReports: 4, reportCost: 0 })).metrics.errorProbability.value;
    expectRelative(await errorOf("dp-optimal"), await errorOf("block-map"), 0.005);
  });
});

test("a report that costs more than any error is never asked for", async () => {
  const first = (await evaluate({ scheme: "block-map", maxReports: 1 })).metrics.errorProbability.value;
  for (const scheme of ["dp", "dp-optimal"]) {
    const { metrics } = await evaluate({ scheme, reportCost: 1 });
    expectWithin(metrics.meanReports.value, 1, 1e-9);
    expectRelative(metrics.errorProbability.value, first, 0.005, scheme);
  }
});

test("with no time left after the eighth report, the throughput programmes declare busy there", async () => {
  expect((await thresholds({ objective: "throughput" })).declareBusyBelow[7]).toBe(1);
  const rows = await stopRegions({ scheme: "dp-optimal", objective: "throughput" }, [1]);
  expect(rows[7]).toMatchObject({ stage: 8, declareFreeAbove: 1, declareBusyBelow: 1 });
});

test("dp-optimal costs what it predicts, and no scheme limited to K reports costs less", async () => {
  const property = fc.asyncProperty(scenarios(), objectives, async (network, objective) => {
    const scenario = { ...network, ...objective };
    const optimal = { ...scenario, scheme: "dp-optimal" };
    const { metrics, predictedCost } = await evaluate(optimal, { method: "exact" });
    const least = metrics.expectedCost;
    expectRelative(predictedCost, least.value, 0.005, "predicted cost");
    const simulated = await evaluate(optimal, { method: "monte-carlo", slots: 100_000, threads: 1 });
    expectConsistent(simulated.metrics.expectedCost, predictedCost, "simulated cost");
    for (const scheme of ["dp", "unordered", "block-map", "ordered-map", "ordered-map-tight"]) {
      const { high } = (await evaluate({ ...scenario, scheme }, { method: "exact" })).metrics.expectedCost;
      expect(high, scheme).toBeGreaterThanOrEqual(least.low - 1e-4 * Math.abs(least.value));
    }
  });
  await fc.assert(property, runs(10));
});

test("unordered keeps to Wald's inequalities, and ignores the sensors that it never hears", async () => {
  const scenario = {
    scheme: "unordered",
    sensors: 30,
    slot: ROOMY_SLOT,
    reportCost: 0.005,
    signal: "mean-shift",
    snr: 0.5,
  };
  const { metrics, reportDistribution } = await evaluate(scenario);
  const [alarm, miss] = [metrics.falseAlarmProbability.value, metrics.missProbability.value];
  expectRelative(alarm, miss, 0.005);
  // No test with these error rates gathers less evidence on average. The excess is the overshoot.
  const needed = (1 - miss) * Math.log((1 - miss) / alarm) + miss * Math.log(miss / (1 - alarm));
  const gathered = 0.75 * sum(reportDistribution.busy.map((chance, reports) => chance * reports));
  expect(gathered).toBeGreaterThan(needed);
  expect(gathered).toBeLessThan(1.1 * needed);
  const crowd = await evaluate({ ...scenario, sensors: 5000, maxReports: 30 });
  expectRelative(crowd.metrics.expectedCost.value, metrics.expectedCost.value, 1e-9);
});
