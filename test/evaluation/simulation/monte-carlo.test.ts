import fc from "fast-check";
import { expect, test } from "vitest";
import { evaluate } from "../../../dist/index.js";
import { expectSameMetrics } from "../../support/agreement.js";
import { range, softErrors } from "../../support/oracle.js";
import { objectives, runs, scenarios } from "../../support/scenarios.js";

const simulate = (scenario, options) => evaluate(scenario, { method: "monte-carlo", threads: 1, ...options });

test.each([
  ["equal sensors", {}],
  ["unequal sensors", { unequal: true, mostSensors: 8 }],
  ["fading", { fading: true, mostSensors: 8 }],
])("the fast route agrees with sorting the LLRs of raw samples, for %s", async (_, kind) => {
  const schemes = fc.constantFrom("ordered-map", "ordered-map-tight", "dp", "unordered");
  const property = fc.asyncProperty(
    scenarios(kind),
    objectives,
    schemes,
    async (network, objective, scheme) => {
      const scenario = { ...network, ...objective, scheme };
      const literal = await simulate(scenario, { slots: 20_000, sampling: "literal", seed: 2 });
      expectSameMetrics(await simulate(scenario, { slots: 60_000 }), literal);
    },
  );
  await fc.assert(property, runs(6));
});

test("bands of thresholds change no decision", async () => {
  const schemes = fc.constantFrom("block-map", "ordered-map", "ordered-map-tight", "dp", "dp-optimal");
  const property = fc.asyncProperty(
    scenarios({}),
    objectives,
    schemes,
    async (network, objective, scheme) => {
      const scenario = { ...network, ...objective, scheme };
      // Under fading the rule is asked about every report.
      const asked = await simulate({ ...scenario, fading: { participation: 1 } }, { slots: 100_000 });
      expect((await simulate(scenario, { slots: 100_000 })).reportDistribution).toEqual(
        asked.reportDistribution,
      );
    },
  );
  await fc.assert(property, runs(12));
});

test("simulations that take turns on one thread do not disturb each other", async () => {
  const jobs = [{ snr: 1 }, { snr: 3, scheme: "ordered-map" }, { snr: [1, 2, 3] }, { snr: [4, 1, 1, 2] }];
  const run = (scenario) => simulate(scenario, { slots: 300_000 });
  const together = await Promise.all(jobs.map(run));
  for (const [i, scenario] of jobs.entries()) expect(await run(scenario)).toEqual(together[i]);
});

test("a million sensors are simulated as faithfully as ten", async () => {
  const scenario = { sensors: 1_000_000, snr: 0.05, maxReports: 4, scheme: "ordered-map-tight" };
  expectSameMetrics(await simulate(scenario, { slots: 400_000 }), await evaluate(scenario));
});

test("intervals cover the truth about 95 times in 100, so slots and seeds are independent", async () => {
  const scenario = { sensors: 4, scheme: "ordered-map", priorFree: 0.6 };
  const truth = (await evaluate(scenario)).metrics;
  const results = await Promise.all(range(400).map((seed) => simulate(scenario, { slots: 5000, seed })));
  for (const name of ["errorProbability", "missProbability", "meanReports", "weightedThroughput"]) {
    const { value } = truth[name];
    const covered = results.filter(
      ({ metrics }) => metrics[name].low <= value && value <= metrics[name].high,
    );
    expect(covered.length, name).toBeGreaterThanOrEqual(360);
    expect(covered.length, name).toBeLessThan(400);
  }
});

test("when no error is seen, the interval still holds the true rate", async () => {
  const scenario = { sensors: 8, snr: 100, scheme: "ordered-map" };
  const { metrics } = await simulate(scenario, { slots: 2000 });
  expect(metrics.errorProbability).toMatchObject({ value: 0, low: 0 });
  expect(metrics.errorProbability.high).toBeGreaterThan(
    Math.max(3 / 2000, softErrors(scenario, 8).errorProbability),
  );
  expect(metrics.primaryThroughput.low).toBeLessThan(0.5);
});

test("a seed fixes the result, another changes it, and an odd number of slots is kept", async () => {
  const run = (seed) => simulate({}, { slots: 10_001, seed });
  const first = await run(3);
  expect(first).toMatchObject({ method: "monte-carlo", slots: 10_001, seed: 3 });
  expect(await run(3)).toEqual(first);
  expect((await run(4)).metrics).not.toEqual(first.metrics);
  expect(JSON.parse(JSON.stringify(first))).toEqual(first);
});

test("a run to a relative error stops soon after it gets there, or at the most slots allowed", async () => {
  const scenario = { scheme: "ordered-map" };
  const { metrics, slots } = await simulate(scenario, { relativeError: 0.03 });
  const { value, low, high } = metrics.errorProbability;
  expect(Math.max(high - value, value - low)).toBeLessThanOrEqual(0.03 * value);
  expect(slots).toBeLessThan((2 * (1.96 / 0.03) ** 2) / value);
  expect((await simulate({ ...scenario, snr: 1000 }, { relativeError: 0.03, slots: 50_000 })).slots).toBe(
    50_000,
  );
});
