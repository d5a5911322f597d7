/** When the channel was busy, and for what share of the time. */
import { BUSY } from "../model/channel.js";
import { type Estimate, proportion } from "../numerics/intervals.js";
import { median, thinned } from "./quantiles.js";
import { type Readings, toDecibels } from "./readings.js";

/** A run of slots that are declared busy, as a tidy row. */
export type Burst = {
  /** Its first slot, counted from 1. */
  start: number;
  /** In slots. */
  length: number;
  /** The mean of reading over floor, in dB. Null if it has no reading. */
  levelDb: number | null;
  /** The time of its first slot, as the file wrote it. */
  time: string | null;
  /** In seconds, if the recording has a clock: from the recording's start to its own, and its length. */
  seconds: number | null;
  duration: number | null;
};

/** To the nanosecond, which hides the rounding of sums. */
export const tidySeconds = (seconds: number): number => Math.round(1e9 * seconds) / 1e9;

/** `floors` has NaN for a receiver that is left out. */
export function findBursts(
  { power, times, seconds }: Readings,
  decisions: Uint8Array,
  floors: readonly number[],
): Burst[] {
  const slotSeconds =
    seconds && median(thinned(seconds.subarray(1).map((each, slot) => each - seconds[slot])));
  const bursts: Burst[] = [];
  for (let start = decisions.indexOf(BUSY), end = 0; start >= 0; start = decisions.indexOf(BUSY, end)) {
    let [sum, count] = [0, 0];
    for (end = start; decisions[end] === BUSY; end++) {
      for (let receiver = 0; receiver < floors.length; receiver++) {
        const ratio = power[receiver][end] / floors[receiver];
        if (Number.isNaN(ratio)) continue;
        sum += ratio;
        count++;
      }
    }
    bursts.push({
      start: start + 1,
      length: end - start,
      levelDb: sum > 0 ? toDecibels(sum / count) : null,
      time: times[start],
      seconds: seconds ? tidySeconds(seconds[start]) : null,
      duration: seconds && slotSeconds ? tidySeconds(seconds[end - 1] - seconds[start] + slotSeconds) : null,
    });
  }
  return bursts;
}

/** The recording is cut into each of these numbers of stretches. Few see long runs, and many are more precise. */
const STRETCHES = [12, 48];

/** The variance of the share of busy slots, from its spread between stretches of the recording. */
function varianceBetween(decisions: Uint8Array, share: number, stretches: number): number {
  let squares = 0;
  for (let i = 0; i < stretches; i++) {
    const [from, to] = [i, i + 1].map((edge) => Math.floor((edge * decisions.length) / stretches));
    const busy = decisions.subarray(from, to).reduce((sum, each) => sum + Number(each === BUSY), 0);
    squares += ((busy - share * (to - from)) / decisions.length) ** 2;
  }
  return (squares * stretches) / (stretches - 1);
}

/**
 * The long-run share of busy slots, with a 95% interval. Slots in a run are not separate trials, so the interval is
 * that of fewer: as many as would give the variance of a Markov chain with these runs, or that seen between stretches.
 */
export function occupancyOf(decisions: Uint8Array): Estimate {
  const slots = decisions.length;
  let [busy, changes] = [0, 0];
  for (let slot = 0; slot < slots; slot++) {
    busy += Number(decisions[slot] === BUSY);
    changes += Number(slot > 0 && decisions[slot] !== decisions[slot - 1]);
  }
  const value = busy / slots;
  if (changes === 0) return proportion(busy, slots);
  const spread = value * (1 - value);
  // The chain forgets its state at this rate, which is the sum of its two chances of a change.
  const forgetting = Math.min(1, changes / (2 * slots * spread));
  const variance = Math.max(
    ((spread / slots) * (2 - forgetting)) / forgetting,
    ...STRETCHES.map((stretches) => varianceBetween(decisions, value, stretches)),
  );
  const trials = spread / variance;
  return { ...proportion(value * trials, trials), value };
}
