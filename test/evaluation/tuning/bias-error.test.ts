// The truth is a closed form, or the exact method at the same target. Counts are over fixed seeds.
import { expect, test } from "vitest";
import { evaluate } from "../../../dist/index.js";
import { holds, MATCHED, shares, simulated } from "../../support/coverage.js";
import { normalAbove } from "../../support/oracle.js";

test("at a target, every metric's interval holds its value at the ideal bias, and is not merely wide", async () => {
  const scenario = { scheme: "ordered-map", sensors: 4, snrDb: 0, target: { falseAlarm: 0.01 } };
  const names = ["missProbability", "errorProbability", "meanReports", "weightedThroughput"];
  const truth = (await evaluate(scenario)).metrics;
  const covered = await shares(120, async (seed) => {
    const { metrics } = await evaluate(scenario, simulated(6000, seed));
    return names.map((name) => holds(metrics[name], truth[name].value));
  });
  expect(Math.min(...covered)).toBeGreaterThan(0.9);
  expect(covered[0]).toBeLessThan(0.995);
});

test("only the intervals change: the scenario that was found gives the same values, and narrower ones", async () => {
  const tuned = await evaluate({ ...MATCHED, target: { miss: 0.01 } }, simulated(20_000, 0));
  const again = await evaluate(tuned.scenario, simulated(20_000, 0));
  expect(tuned.metrics.missProbability).toEqual(again.metrics.missProbability);
  for (const [name, { value, low, high }] of Object.entries(again.metrics)) {
    expect(tuned.metrics[name].value).toBe(value);
    expect(holds(tuned.metrics[name], low) && holds(tuned.metrics[name], high)).toBe(true);
  }
});

test("a jump that is clear of the target widens nothing, and one that may lie on it is taken in", async () => {
  // The one report is ±1, so the false-alarm rate is 0, Q(1) or 1.
  const stairs = { ...MATCHED, actual: { llrBits: 1, llrRange: 2 } };
  const clear = await evaluate({ ...stairs, target: { falseAlarm: 0.3 } }, simulated(4000, 0));
  expect(clear.metrics).toEqual((await evaluate(clear.scenario, simulated(4000, 0))).metrics);
  const target = { falseAlarm: clear.metrics.falseAlarmProbability.value + 0.002 };
  const { metrics } = await evaluate({ ...stairs, target }, simulated(4000, 0));
  expect(metrics.missProbability.value).toBeLessThan(0.2);
  expect(metrics.missProbability.high).toBe(1);
});

test("the error rates at the least cost allow for how flat its valley is", async () => {
  const covered = await shares(40, async (seed) => {
    const { metrics } = await evaluate(
      { ...MATCHED, actual: { snr: 9 }, target: "least-cost" },
      simulated(6000, seed),
    );
    return [
      holds(metrics.falseAlarmProbability, normalAbove(1.5)),
      holds(metrics.errorProbability, normalAbove(1.5)),
    ];
  });
  expect(Math.min(...covered)).toBeGreaterThanOrEqual(0.875);
});
