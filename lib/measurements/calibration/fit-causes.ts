/** What most likely lies behind a poor fit of the chi-square model, with what to do about it. */
import { quote } from "../../input/input-error.js";
import { median, quantile, thinned } from "../quantiles.js";
import { toDecibels } from "../readings.js";
import { effectiveSamples, type Noise } from "./noise.js";

/** A calibrated receiver, with its readings over its floor, in order of time. */
export interface Heard {
  readonly name: string;
  readonly noise: Noise;
  readonly free: Float64Array;
  readonly busy: Float64Array;
}

/** The commonest free reading, its share, and the number of different ones. */
function commonest({ free }: Heard): { ratio: number; share: number; levels: number } {
  const [some, counts] = [thinned(free), new Map<number, number>()];
  for (const ratio of some) counts.set(ratio, (counts.get(ratio) ?? 0) + 1);
  const [[ratio, most], second] = [...counts].sort((a, b) => b[1] - a[1]);
  const standsAlone = most >= 3 + 3 * (second?.[1] ?? 0) && counts.size > 8;
  return { ratio, share: standsAlone ? most / some.length : 0, levels: counts.size };
}

/** Whether the readings stay on one side of their median for far longer than noise does. */
function drifts({ free }: Heard): boolean {
  const middle = median(free);
  let [crossings, above] = [0, 0];
  for (let i = 1; i < free.length; i++) {
    above += Number(free[i] > middle);
    crossings += Number(free[i] > middle !== free[i - 1] > middle);
  }
  const byChance = 2 * above * (1 - above / free.length);
  return crossings < 0.7 * byChance - Math.sqrt(2 * byChance);
}

/** Whether many readings lie far above the median, by the spread of those below it. */
function hasBursts({ free }: Heard): boolean {
  const logs = thinned(free).map(Math.log);
  const high = 4 * median(logs) - 3 * quantile(logs, 0.25);
  return logs.filter((each) => each > high).length > 2 + 0.05 * logs.length;
}

export function causeOfMisfit(heard: readonly Heard[], samples: number): string {
  const estimate = Math.round(effectiveSamples(heard.map(({ noise }) => noise)));
  if (Math.abs(estimate - samples) > 1 + 0.2 * samples && estimate < 2e7) {
    const hint = Math.abs(estimate / samples - 2) < 0.4 ? ', or set "complex": true' : "";
    return `their spread gives N = ${estimate}, so leave "samples" out of the scenario${hint}`;
  }
  const modes = heard.map(commonest);
  const marked = modes.findIndex(({ share }) => share > 0);
  if (marked >= 0) {
    const level = toDecibels(modes[marked].ratio * heard[marked].noise.floor).toFixed(2);
    return `${quote(heard[marked].name)} often reads exactly ${level} dB, so see --missing if that means "not heard"`;
  }
  if (
    modes.every(({ levels }, i) => levels <= 25 && 2 * levels < heard[i].free.length) &&
    !heard.some(drifts)
  )
    return "they are rounded to a few levels, as whole-number RSSI is, so the error rates may differ from the design";
  const drifting = heard.find(drifts);
  if (drifting)
    return `the floor of ${quote(drifting.name)} moves with time, so check for a change of gain, or a transmission in the free slots`;
  const bursty = heard.find((each) => each.noise.count < each.free.length || hasBursts(each));
  if (bursty) return `${quote(bursty.name)} has bursts, so check that the free slots hold no transmission`;
  return "check the --unit, that every column read is a receiver (see --ignore), and that each row is one slot";
}
