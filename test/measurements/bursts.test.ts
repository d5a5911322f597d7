import { expect, test } from "vitest";
import { record } from "../../bench/scenes.js";
import { replay } from "../../dist/index.js";
import { occupancyOf } from "../../dist/measurements/bursts.js";
import { read } from "./testbed.js";

test("each burst has its start, its length and its level over the floor", async () => {
  const level = (slot: number) =>
    slot >= 10 && slot < 14 ? 100 : slot >= 57 ? 1000 : [0.9, 1, 1.1][slot % 3];
  const rows = Array.from({ length: 60 }, (_, slot) => [slot / 2, level(slot)]);
  expect(replay(await read([["time", "a (mW)"], ...rows], { missing: "none" })).bursts).toEqual([
    { start: 11, length: 4, levelDb: expect.closeTo(20, 1), time: "5", seconds: 5, duration: 2 },
    { start: 58, length: 3, levelDb: expect.closeTo(30, 1), time: "28.5", seconds: 28.5, duration: 1.5 },
  ]);
});

test.each([0, 10, 60])(
  "with bursts of %d slots, the interval holds the occupancy and is not much too wide",
  (run) => {
    const intervals = Array.from({ length: 100 }, (_, i) => {
      const readings = record({ slots: 1500, samples: 1, busy: 0.3, run, seed: i + 1 });
      const decisions = Uint8Array.from(readings.truth, (label) => Number(label === "busy"));
      return occupancyOf(decisions);
    });
    expect(intervals.filter(({ low, high }) => low < 0.3 && 0.3 < high).length).toBeGreaterThanOrEqual(92);
    const deviation = Math.sqrt(intervals.reduce((sum, { value }) => sum + (value - 0.3) ** 2, 0) / 100);
    const width = intervals.reduce((sum, { low, high }) => sum + high - low, 0) / 100;
    expect(width).toBeLessThan(1.4 * 2 * 1.96 * deviation);
  },
);
