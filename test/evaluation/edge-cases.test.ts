import { describe, expect, test } from "vitest";
import { evaluate } from "../../dist/index.js";
import { expectExact, expectRelative, expectSameMetrics, expectWithin } from "../support/agreement.js";
import { softErrors } from "../support/oracle.js";

const SEQUENTIAL = ["block-map", "ordered-map", "ordered-map-tight", "dp", "dp-optimal", "unordered"];

/** The exact metrics, once they are seen to be finite and to agree with a simulation. */
async function checkedMetrics(scenario) {
  const exact = await evaluate(scenario, { method: "exact" });
  const simulated = await evaluate(scenario, { method: "monte-carlo", slots: 40_000, threads: 1 });
  for (const { value, low, high } of [exact, simulated].flatMap(({ metrics }) => Object.values(metrics))) {
    expect(Number.isFinite(high - low) && low <= value && value <= high, `${low}, ${value}, ${high}`).toBe(
      true,
    );
  }
  expectSameMetrics(simulated, exact);
  return exact.metrics;
}

test.each([...SEQUENTIAL, "or", "and", "majority", "soft-combining"])(
  "with one sensor, %s is that sensor's own test",
  async (scheme) => {
    const scenario = { sensors: 1, priorFree: 0.6, scheme };
    const metrics = await checkedMetrics(scenario);
    expectExact(metrics.errorProbability, softErrors(scenario, 1).errorProbability);
    expect(metrics.meanReports.value).toBe(1);
  },
);

test("with one report, every ranked scheme is the same test", async () => {
  const errorOf = async (scheme) => (await checkedMetrics({ scheme, maxReports: 1 })).errorProbability.value;
  const block = await errorOf("block-map");
  for (const scheme of SEQUENTIAL.slice(1, -1)) expectRelative(await errorOf(scheme), block, 0.001, scheme);
});

describe.each(["dp", "dp-optimal", "unordered"])("%s for throughput", (scheme) => {
  const base = { scheme, objective: "throughput", maxReports: 4 };

  test("never sends when only the primary counts", async () => {
    const metrics = await checkedMetrics({ ...base, primaryWeight: 1 });
    expectWithin(metrics.weightedThroughput.value, 0.5, 1e-9);
    expectWithin(metrics.meanReports.value, 1, 1e-9);
  });

  test("sends at once when only the secondary counts", async () => {
    const metrics = await checkedMetrics({ ...base, primaryWeight: 0 });
    expectWithin(metrics.weightedThroughput.value, 0.35, 1e-9);
  });

  test("declares busy when the only report just fills the slot", async () => {
    const metrics = await checkedMetrics({ ...base, maxReports: 1, slot: { sensing: 0.9 } });
    expect([metrics.secondaryThroughput.value, metrics.missProbability.value]).toEqual([0, 0]);
    expectWithin(metrics.meanSensingTime.value, 1, 1e-12);
  });
});

describe.each(SEQUENTIAL)("%s lies between all sensors combined and one alone", (scheme) => {
  test.each([
    { snrDb: -30 },
    { snrDb: -30, samples: 100_000 },
    { snrDb: -30, samples: 1, signal: "mean-shift" },
    { snrDb: 40 },
    { snrDb: 40, samples: 1 },
    { snrDb: 40, samples: 100_000, signal: "mean-shift" },
    { snrDb: 0, priorFree: 0.999999 },
  ])("for %j", async ({ snrDb, ...rest }) => {
    const scenario = { sensors: 5, maxReports: 3, snr: 10 ** (snrDb / 10), scheme, ...rest };
    const { low, high } = (await checkedMetrics(scenario)).errorProbability;
    expect(high).toBeGreaterThanOrEqual(softErrors(scenario, 5).errorProbability * (1 - 1e-8));
    expect(low).toBeLessThanOrEqual(
      softErrors(scenario, 1).errorProbability * 1.005 + 1e-20 + 3e-4 * Number(/dp|unordered/.test(scheme)),
    );
  });
});

test.each(["ordered-map", "ordered-map-tight", "dp", "unordered"])(
  "%s copes with sensors 70 dB apart",
  async (scheme) => {
    const { metrics } = await evaluate(
      { scheme, snrDb: [-30, 40, -30, 0], maxReports: 2 },
      { slots: 40_000 },
    );
    expect(metrics.errorProbability.value).toBeLessThan(5e-4);
    expect(metrics.meanReports.value).toBeLessThanOrEqual(2);
  },
);
