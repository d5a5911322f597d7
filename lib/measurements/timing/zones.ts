/** Local time: clocks that change for the summer, and logs in local time beside others in UTC. */
import { median } from "../quantiles.js";
import { counted } from "../readings.js";
import type { Clock, Track } from "./track.js";

const HOUR = 3_600;
/** With readings further apart than this many seconds, an hour's jump could be a missing reading. */
const LONGEST_PERIOD = 1_200;
/** Zones lie whole quarters of an hour from UTC, and at most 14 hours. */
const ZONE = { step: 900, most: 14 * HOUR };

/**
 * The clock with an hour added where it was put back, and taken off where it was put forward. A pause of an hour
 * looks like the latter, so that counts only in a clock known to be local, and in the small hours.
 */
export function withoutClockChanges(clock: Clock): { clock: Clock; warnings: string[] } {
  const { seconds, zone } = clock;
  const unchanged = { clock, warnings: [] };
  if (zone === "utc" || clock.countsSlots || clock.duration || seconds.length < 3) return unchanged;
  const steps = seconds.subarray(1).map((time, i) => time - seconds[i]);
  const period = median(steps);
  const backwards = steps.reduce((count, step) => count + Number(step < -60), 0);
  if (!(period >= 0 && period <= LONGEST_PERIOD) || backwards > 1 + steps.length / 1_000) return unchanged;
  const slack = Math.max(2, period / 2);
  const changeAt = (i: number): number => {
    const jump = steps[i] - period;
    if (Math.abs(jump + HOUR) <= Math.max(60, 2 * slack)) return -HOUR;
    const hour = (seconds[i + 1] / HOUR) % 24;
    return zone === "local" && Math.abs(jump - HOUR) <= slack && hour >= 1 && hour < 4.5 ? HOUR : 0;
  };
  const warnings: string[] = [];
  let shift = 0;
  const steady = seconds.map((time, i) => {
    const change = i > 0 ? changeAt(i - 1) : 0;
    if (change !== 0 && warnings.length < 5) {
      const way = change < 0 ? "back" : "forward";
      warnings.push(
        `the clock goes ${way} an hour after ${counted(i, "slot")}, as for summer time: the time is taken to run on`,
      );
    }
    shift += change;
    return time - shift;
  });
  return warnings.length > 0 ? { clock: { ...clock, seconds: steady }, warnings } : unchanged;
}

/** When the first of some clocks starts, and when the last ends. */
function spanOf(clocks: readonly Clock[]): [start: number, end: number] {
  return [
    Math.min(...clocks.map(({ seconds, start = 0 }) => start + seconds[0])),
    Math.max(...clocks.map(({ seconds, start = 0 }) => start + seconds[seconds.length - 1])),
  ];
}

/** The offset that makes the logs start and end together, or 0 if no zone's does. */
function likelyOffset(local: readonly Clock[], utc: readonly Clock[]): number {
  const [own, other] = [spanOf(local), spanOf(utc)];
  const offset = ZONE.step * Math.round((own[0] - other[0]) / ZONE.step);
  const slack = Math.min(ZONE.step / 3, (own[1] - own[0]) / 4);
  const fits = own.every((end, i) => Math.abs(end - other[i] - offset) <= slack);
  return fits && Math.abs(offset) <= ZONE.most ? offset : 0;
}

/** The tracks on one steady clock. `utcOffset` is the hours by which local time is ahead of UTC at the start. */
export function onOneClock(
  given: readonly Track[],
  utcOffset?: number,
): { tracks: Track[]; warnings: string[] } {
  const steadied = given.map(({ clock }) => clock && withoutClockChanges(clock));
  const warnings = [...new Set(steadied.flatMap((each) => each?.warnings ?? []))].slice(0, 5);
  const clocks = steadied.flatMap((each) => (each?.clock.start === undefined ? [] : each.clock));
  const isLocal = ({ zone }: Clock): boolean => zone === "local" || (!zone && utcOffset !== undefined);
  const [local, utc] = [clocks.filter(isLocal), clocks.filter(({ zone }) => zone === "utc")];
  const isMixed = local.length > 0 && utc.length > 0;
  const offset = !isMixed ? 0 : utcOffset === undefined ? likelyOffset(local, utc) : utcOffset * HOUR;
  if (isMixed && utcOffset === undefined) {
    const taken =
      offset === 0
        ? "to be the same"
        : `as UTC${offset > 0 ? "+" : ""}${offset / HOUR}, since the logs then start and end together`;
    warnings.push(
      `one tool writes local time and another UTC, and local time is taken ${taken}: set it with --utc-offset`,
    );
  }
  if (!isMixed && utcOffset !== undefined)
    warnings.push("--utc-offset does not apply: it is for files in local time beside files in UTC");
  const tracks = given.map((track, i) => {
    const clock = steadied[i]?.clock;
    const isMoved = clock && local.includes(clock);
    return { ...track, clock: isMoved ? { ...clock, start: (clock.start ?? 0) - offset } : clock };
  });
  return { tracks, warnings };
}
