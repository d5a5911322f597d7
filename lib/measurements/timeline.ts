/** A replay over time, as rows to chart. */
import { mustBe } from "../input/input-error.js";
import { checkReadings, fromDecibels, type Readings, toDecibels } from "./readings.js";
import type { Replay } from "./replay.js";

/** One slot, or a run of them in a long recording. */
export type TimelineRow = {
  /** The first of its slots, counted from 1. */
  slot: number;
  /** That slot's time from the start, if the recording has a clock. */
  seconds: number | null;
  /** The mean of reading over floor, in dB. */
  powerDb: number | null;
  /** The share of its slots that are declared busy, and of its labelled slots that are busy. */
  declaredBusy: number;
  labelledBusy: number | null;
};

/** More points than this would not show in a chart. */
const MOST_ROWS = 1_000;

/**
 * The power over the noise floor, the decisions and the labels over time, in at most 1,000 rows.
 *
 * @example lineChart(timeline(readings, replay(readings)), { x: "slot", y: "powerDb" })
 */
export function timeline(readings: Readings, result: Replay): TimelineRow[] {
  checkReadings("readings", readings);
  const { power, truth, seconds } = readings;
  if (result?.slots !== truth.length || result.floorsDb?.length !== power.length)
    throw mustBe("result", "the replay of these readings", result?.slots ?? result);
  const floors = result.floorsDb.map((floor) => fromDecibels(floor ?? Number.NaN));
  const run = Math.ceil(truth.length / MOST_ROWS);
  return Array.from({ length: Math.ceil(truth.length / run) }, (_, row) => {
    const slots = result.decisions.slice(row * run, (row + 1) * run);
    const ratios = slots
      .flatMap(({ slot }) => floors.map((floor, i) => power[i][slot - 1] / floor))
      .filter((ratio) => ratio > 0);
    const labelled = slots.filter((each) => each.truth);
    return {
      slot: slots[0].slot,
      seconds: seconds?.[row * run] ?? null,
      powerDb:
        ratios.length > 0 ? toDecibels(ratios.reduce((sum, ratio) => sum + ratio) / ratios.length) : null,
      declaredBusy: slots.filter(({ decision }) => decision === "busy").length / slots.length,
      labelledBusy:
        labelled.length > 0
          ? labelled.filter((each) => each.truth === "busy").length / labelled.length
          : null,
    };
  });
}
