import fc from "fast-check";
import { expect, test } from "vitest";
import { evaluate } from "../../../dist/index.js";
import { expectConsistent, expectExact, expectRelative } from "../../support/agreement.js";
import {
  chanceOf,
  lawsOf,
  normalAbove,
  priorThreshold,
  range,
  softErrors,
  subsets,
  sum,
} from "../../support/oracle.js";
import { runs, scenarios } from "../../support/scenarios.js";

const SIMULATE = { method: "monte-carlo", slots: 30_000, threads: 1 };

/** The error rates of a vote, from every way in which the sensors can vote. */
function voteErrors(scenario, votes) {
  const chanceThat = (truth, carried) => {
    const tailsOf = (sensor) => lawsOf(scenario, sensor)[truth].tails(priorThreshold(scenario));
    const chances = range(scenario.sensors).map((sensor) => tailsOf(sensor).above);
    const ways = subsets(scenario.sensors).filter((subset) => sum(subset.map(Number)) >= votes === carried);
    return sum(ways.map((subset) => chanceOf(subset, chances)));
  };
  return { falseAlarmProbability: chanceThat("free", true), missProbability: chanceThat("busy", false) };
}

const votesOf = ({ sensors }) => ({
  or: 1,
  and: sensors,
  majority: Math.ceil(sensors / 2),
  "n-of-m": Math.min(2, sensors),
});

test.each([
  ["equal", false],
  ["unequal", true],
])("votes of %s sensors err as often as the sum over all ballots says", async (_, unequal) => {
  const property = fc.asyncProperty(scenarios({ mostSensors: 7, unequal }), async (network) => {
    for (const [scheme, votes] of Object.entries(votesOf(network))) {
      const scenario = { ...network, scheme, ...(scheme === "n-of-m" && { votes }) };
      const simulated = await evaluate(scenario, SIMULATE);
      for (const [name, expected] of Object.entries(voteErrors(network, votes))) {
        expectConsistent(simulated.metrics[name], expected, `${scheme}: ${name}`);
        if (!unequal)
          expectExact((await evaluate(scenario)).metrics[name], expected, 1e-7, `${scheme}: ${name}`);
      }
    }
  });
  await fc.assert(property, runs(10));
});

test("soft combining is one test on the samples of all sensors", async () => {
  const property = fc.asyncProperty(scenarios({ mostSensors: 30 }), async (network) => {
    const scenario = { ...network, scheme: "soft-combining" };
    const [exact, simulated] = [await evaluate(scenario), await evaluate(scenario, SIMULATE)];
    for (const [name, expected] of Object.entries(softErrors(network, network.sensors))) {
      expectExact(exact.metrics[name], expected, 1e-7, name);
      expectConsistent(simulated.metrics[name], expected, name);
    }
  });
  await fc.assert(property, runs(15));
});

test.each(["soft-combining", "ordered-map"])(
  "%s of all unequal mean-shift sensors is one normal test",
  async (scheme) => {
    const { metrics } = await evaluate({ scheme, signal: "mean-shift", snr: [0.1, 0.7, 0.2, 1] }, SIMULATE);
    expectConsistent(metrics.errorProbability, normalAbove(Math.sqrt(3 * 2) / 2));
  },
);

test("a baseline takes a report time for every sensor, and leaves no time to send if they overrun", async () => {
  const { metrics, reportDistribution } = await evaluate({ scheme: "majority", sensors: 20 });
  expect(metrics.meanReports.value).toBe(20);
  expectRelative(metrics.meanSensingTime.value, 2.2, 1e-12);
  expect(metrics.secondaryThroughput).toEqual({ value: 0, low: 0, high: 0 });
  expectRelative(reportDistribution.free[20], 1, 1e-12);
});

test.each([1, 2])("a vote is cast before any rounding, so %i-bit reports change nothing", async (llrBits) => {
  for (const scheme of ["or", "and", "majority", "n-of-m", "chair-varshney"]) {
    const scenario = { scheme, priorFree: 0.8, votes: 3 };
    const rounded = await evaluate({ ...scenario, actual: { llrBits } }, SIMULATE);
    expect(rounded.metrics).toEqual((await evaluate(scenario, SIMULATE)).metrics);
  }
  const { metrics } = await evaluate({ scheme: "or", priorFree: 0.8, actual: { llrBits } }, SIMULATE);
  expectConsistent(metrics.falseAlarmProbability, 0.2469);
  expectConsistent(metrics.missProbability, 0.00757);
});

test("n-of-m asks for no more votes than there are sensors present", async () => {
  const network = { sensors: 4, fading: { participation: 0.5 } };
  const { metrics } = await evaluate({ ...network, scheme: "n-of-m", votes: 4 });
  const detect = lawsOf({}).busy.tails(0).above;
  // Each sensor is absent or votes busy. With none present, the tie declares busy.
  expectRelative(metrics.detectionProbability.value, (0.5 + 0.5 * detect) ** 4, 1e-9);
});

test.each([
  ["equal", false],
  ["unequal", true],
])(
  "Chair and Varshney's rule on %s sensors takes the likelier state for every ballot",
  async (_, unequal) => {
    const property = fc.asyncProperty(scenarios({ mostSensors: 7, unequal }), async (network) => {
      const { sensors, priorFree } = network;
      const [free, busy] = ["free", "busy"].map((truth) =>
        range(sensors).map((sensor) => lawsOf(network, sensor)[truth].tails(priorThreshold(network)).above),
      );
      const least = sum(
        subsets(sensors).map((ballot) =>
          Math.min(priorFree * chanceOf(ballot, free), (1 - priorFree) * chanceOf(ballot, busy)),
        ),
      );
      const { metrics } = await evaluate({ ...network, scheme: "chair-varshney" }, unequal ? SIMULATE : {});
      if (unequal) expectConsistent(metrics.errorProbability, least);
      else expectExact(metrics.errorProbability, least, 1e-7);
    });
    await fc.assert(property, runs(15));
  },
);
