/** Joins tracks into one table of slots: by time where they have it, and else in order. */
import { checkTableSize, counted, type Label } from "../readings.js";
import { earliest } from "./clock.js";
import { groupByTime } from "./grouping.js";
import type { Clock, Track } from "./track.js";

export interface Aligned {
  readonly track: Track;
  /** What makes a slot, if that is no longer what the files say. */
  readonly rule?: string;
  readonly warnings: string[];
}

/** The tracks as one, given the slot of each of their rows. A receiver's readings in a slot are averaged. */
function gather(tracks: readonly Track[], slotsOf: readonly Int32Array[], slots: number): Aligned {
  const receivers = tracks.flatMap((track) => track.receivers);
  checkTableSize(slots, receivers.length);
  const truth: Label[] = new Array(slots).fill(null);
  const times: (string | null)[] = new Array(slots).fill(null);
  const mixed = new Set<number>();
  const power = tracks.flatMap((track, i) => {
    slotsOf[i].forEach((slot, row) => {
      if (truth[slot] && track.truth[row] && truth[slot] !== track.truth[row]) mixed.add(slot);
      truth[slot] ??= track.truth[row];
      times[slot] ??= track.times[row];
    });
    return track.power.map((column) => {
      const [sums, counts] = [new Float64Array(slots), new Int32Array(slots)];
      slotsOf[i].forEach((slot, row) => {
        if (Number.isNaN(column[row])) return;
        sums[slot] += column[row];
        counts[slot]++;
      });
      return sums.map((sum, slot) => sum / counts[slot]);
    });
  });
  for (const slot of mixed) truth[slot] = null;
  const warnings =
    mixed.size > 0 ? [`no label for ${counted(mixed.size, "slot")} marked both free and busy`] : [];
  return { track: { receivers, power, truth, times }, warnings };
}

function inOrder(tracks: readonly Track[], width: number | undefined): Aligned {
  const lengths = tracks.map(({ truth }) => truth.length);
  const slots = Math.max(...lengths);
  const places = new Int32Array(slots).map((_, slot) => slot);
  const slotsOf = lengths.map((length) => places.subarray(0, length));
  const { track, warnings } = gather(tracks, slotsOf, slots);
  if (Math.min(...lengths) < slots)
    warnings.push(
      `the files hold from ${Math.min(...lengths)} to ${slots} slots, and are taken to start together`,
    );
  else if (tracks.some(({ clock }) => clock) && !tracks.every(({ clock }) => clock))
    warnings.push("not every file has times, so their slots are matched in order");
  const own = tracks.find(({ clock, truth }) => clock && truth.length === slots)?.clock;
  const clock = width ? { seconds: Float64Array.from(places, (slot) => slot * width), duration: width } : own;
  return { track: { ...track, clock }, warnings };
}

/** Each track's times on a common clock. */
function commonSeconds(clocks: readonly Clock[]): Float64Array[] {
  const origin = clocks[0].start ?? 0;
  const placed = clocks.every(({ start }) => start !== undefined);
  return clocks.map(({ seconds, start = 0 }) => {
    const shift = placed ? start - origin : -earliest(seconds);
    return shift === 0 ? seconds : seconds.map((time) => time + shift);
  });
}

function byTime(tracks: readonly Track[], clocks: readonly Clock[], given: number | undefined): Aligned {
  const own = commonSeconds(clocks);
  const agree = own.every(
    (each) => each.length === own[0].length && each.every((time, i) => time === own[0][i]),
  );
  if (agree && !given) return inOrder(tracks, undefined);
  const ends: number[] = [];
  for (const { length } of own) ends.push((ends.at(-1) ?? 0) + length);
  const [all, owners] = [new Float64Array(ends[ends.length - 1]), new Int32Array(ends[ends.length - 1])];
  own.forEach((seconds, i) => {
    all.set(seconds, ends[i] - seconds.length);
    owners.fill(i, ends[i] - seconds.length, ends[i]);
  });

  const { slotOf, slots, width, isClear } = groupByTime(all, owners, given);
  const slotsOf = own.map(({ length }, i) => slotOf.subarray(ends[i] - length, ends[i]));
  const { track, warnings } = gather(tracks, slotsOf, slots);
  const seconds = new Float64Array(slots).fill(Infinity);
  slotOf.forEach((slot, i) => {
    seconds[slot] = Math.min(seconds[slot], all[i]);
  });
  if (width && !given) {
    const cause = isClear ? "the receivers' clocks differ a little" : "the receivers' times do not line up";
    warnings.push(
      `${cause}, so readings are grouped in slots of ${width} s: set another width with --slot-width`,
    );
  }
  if (tracks.length > 1 && slots > 0.95 * all.length)
    warnings.push(
      "the receivers seldom share a slot: check their clocks, or widen the slots with --slot-width",
    );
  const clock = { ...clocks[0], seconds, duration: isClear ? clocks[0].duration : undefined };
  return {
    track: { ...track, clock },
    rule: width ? `grouped by time, ${width} s each` : undefined,
    warnings,
  };
}

/** Where there are no times, `width` only says how long a slot lasts. */
export function alignTracks(tracks: readonly Track[], width: number | undefined): Aligned {
  const clocks = tracks.flatMap(({ clock }) => clock ?? []);
  const fits =
    clocks.length > 0 && clocks.every(({ duration = 0 }) => Math.abs(duration / (width ?? 0) - 1) < 0.25);
  const wanted = fits ? undefined : width;
  if (tracks.length === 1 && !wanted) return { track: tracks[0], warnings: [] };
  const alike = clocks.every(({ countsSlots }) => countsSlots === clocks[0].countsSlots);
  return clocks.length === tracks.length && alike ? byTime(tracks, clocks, wanted) : inOrder(tracks, wanted);
}
