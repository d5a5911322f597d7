import { expect, test } from "vitest";
import { evaluate, sweep } from "../../../dist/index.js";
import { expectReference, referenceRows } from "../../reference/load.js";
import { expectConsistent, expectSameMetrics } from "../../support/agreement.js";

const tilted = { sampling: "importance", slots: 12_000, threads: 1 };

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

test.each([
  [
    {
      sensors: 4,
      samples: 2,
      snrDb: -6.74,
      scheme: "soft-combining",
      signal: "mean-shift",
      busyBias: -9.9379,
    },
    { rayleigh: true, shadowingDb: 4 },
    8.87e-9,
  ],
  [
    { sensors: 6, samples: 1, snrDb: -6.15, scheme: "ordered-map-tight", busyBias: -5.8667 },
    { shadowingDb: 6 },
    1e-5,
  ],
])(
  "false alarms that come from one sensor's heavy tail are found (%#)",
  async (scenario, propagation, exact) => {
    const result = await evaluate({ ...scenario, propagation }, { ...tilted, slots: 30_000 });
    const { value, low, high } = result.metrics.falseAlarmProbability;
    expectConsistent({ value: value / exact, low: low / exact, high: high / exact }, 1);
    expect(high - low).toBeLessThan(0.4 * exact);
  },
);

test("an estimate that rests on a few slots says so, in its row too", async () => {
  const base = { sensors: 3, scheme: "soft-combining", busyBias: -20 };
  const [row] = await sweep({ base }, { ...tilted, slots: 40 });
  expect(row.warning).toMatch(/false-alarm probability may be far above its interval.*more slots/);
  expect(await evaluate(base, tilted)).not.toHaveProperty("warning");
});

test("the pilot run stops when asked", async () => {
  const [controller, seen] = [new AbortController(), []];
  const onProgress = (done) => seen.push(done) === 20 && controller.abort("enough");
  const work = evaluate({ scheme: "soft-combining" }, { ...tilted, onProgress, signal: controller.signal });
  await expect(work).rejects.toBe("enough");
  expect(seen).toHaveLength(20);
  expect(seen.at(-1)).toBeLessThan(0.1);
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
