import { expect, test } from "vitest";
import { evaluate } from "../../../dist/index.js";
import { expectReference, referenceRows } from "../../reference/load.js";
import { expectConsistent, expectSameMetrics } from "../../support/agreement.js";

const tilted = { sampling: "importance", slots: 8000, threads: 1 };

test("relativeError reaches the reference's rare error by itself, and says how", async () => {
  const row = referenceRows("rare")[1];
  const result = await evaluate(row.scenario, { relativeError: 0.1, threads: 1 });
  expect(result).toMatchObject({ method: "monte-carlo", importanceSampling: true });
  expect(result.metrics.errorProbability.high).toBeLessThanOrEqual(
    1.1 * result.metrics.errorProbability.value,
  );
  expectReference(result, row);
});

test("common errors are only counted", async () => {
  expect(await evaluate({ snr: [1, 2, 3] }, { relativeError: 0.1 })).not.toHaveProperty("importanceSampling");
});

test.each([
  { sensors: 40, signal: "mean-shift", snr: 3, scheme: "ordered-map" },
  { sensors: 30, samples: 1, snr: 100, scheme: "block-map" },
  { sensors: 20, snr: 30, scheme: "majority" },
  { sensors: 20, snr: 30, scheme: "censoring" },
  { sensors: 10, snr: 30, signal: "deterministic", propagation: { rice: 3 }, scheme: "dp", reportCost: 1e-8 },
  {
    sensors: 4,
    maxReports: 2,
    snr: 300,
    scheme: "ordered-map",
    fading: { participation: 0.95 },
    actual: { snr: 200 },
  },
])("every metric agrees with the exact method for %j", async (scenario) => {
  const [weighted, exact] = [await evaluate(scenario, tilted), await evaluate(scenario, { method: "exact" })];
  expectSameMetrics(weighted, exact);
  // The general check has some absolute slack, which rare errors would slip through.
  const { value, low, high } = weighted.metrics.errorProbability;
  const scale = exact.metrics.errorProbability.value;
  expectConsistent({ value: value / scale, low: low / scale, high: high / scale }, 1);
  expect(high - low).toBeLessThan(0.5 * value);
});

test("it needs nothing from the rule: a scheme of one's own has its closed form", async () => {
  const decide = ({ stage, sum }) => (stage < 4 ? "continue" : sum < 0 ? "free" : "busy");
  const scenario = {
    snr: [4, 6, 10, 16],
    samples: 4,
    signal: "mean-shift",
    scheme: { label: "Sum", decide },
  };
  const { value, low, high } = (await evaluate(scenario, tilted)).metrics.errorProbability;
  // Q(√(N Σγ) / 2) = Q(6), from tables of the normal law.
  const scale = 9.865876e-10;
  expectConsistent({ value: value / scale, low: low / scale, high: high / scale }, 1);
});

test.each([
  [{ sensors: 20_000 }, /at most 10,000 sensors/],
  [
    { snr: Array.from({ length: 1001 }, (_, i) => 1 + i), scheme: "block-map" },
    /at most 1,000 different kinds/,
  ],
  [{ actual: { shadowingDb: 6, shadowingCorrelation: 0.5 } }, /independent sensors/],
])("it says where it does not apply (%#)", async (scenario, message) => {
  await expect(evaluate(scenario, tilted)).rejects.toThrow(message);
});
