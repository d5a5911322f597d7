/** Labels the stretches of a recording that its owner knows to be free. */
import { InputError } from "../../input/input-error.js";
import { counted, type Label } from "../readings.js";
import { earliest } from "./clock.js";
import type { Track } from "./track.js";

/** Seconds by which a time since 1970 may be rounded. */
const ROUNDING = 5e-7;

/** Each slot's time from the start of the recording, if it has a clock. */
export function secondsFromStart({ clock }: Track): Float64Array | undefined {
  if (!clock || clock.countsSlots) return undefined;
  const start = earliest(clock.seconds);
  return start === 0 ? clock.seconds : clock.seconds.map((time) => time - start);
}

/** A slot is free if it starts in a stretch and, where its length is known, ends in it too. */
export function labelFree(
  track: Track,
  stretches: readonly (readonly [number, number])[],
): { truth: Label[]; warnings: string[] } {
  const timed = secondsFromStart(track);
  const seconds = timed ?? Float64Array.from(track.truth.keys());
  const length = Math.max(2 * ROUNDING, track.clock?.duration ?? 0);
  const truth = [...track.truth];
  for (const [from, to] of stretches) {
    let found = 0;
    seconds.forEach((time, slot) => {
      if (time < from - ROUNDING || time + length > to + ROUNDING) return;
      truth[slot] = "free";
      found++;
    });
    if (found > 0) continue;
    const last = Number(seconds.reduce((a, b) => Math.max(a, b)).toPrecision(6));
    throw new InputError(`--free must hold a slot, and they start from 0 to ${last} s (got ${from}:${to})`);
  }
  const overruled = truth.filter((label, slot) => label === "free" && track.truth[slot] === "busy").length;
  const warnings = [
    !timed && "the readings have no times, so --free counts slots from 0",
    overruled > 0 && `--free overrules the label of ${counted(overruled, "busy slot")}`,
  ];
  return { truth, warnings: warnings.filter((warning) => warning !== false) };
}
