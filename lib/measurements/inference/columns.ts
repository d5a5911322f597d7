/** Readings in the form that the inference works on. */
import { median, thinned } from "../quantiles.js";

/** One receiver's readings in order of time, with NaN where it has none. */
export interface Column {
  readonly power: Float64Array;
  readonly logs: Float64Array;
  /** The variance of the rounding of `logs`. Without it, each whole number would be a state. */
  readonly blur: number;
}

/** One decibel, in the natural logarithm of power. */
export const DECIBEL: number = Math.LN10 / 10;
const LEAST_BLUR = 1e-9;
/** A value is common if it has this many of the readings, and this share of them. */
const COMMON = { count: 3, share: 0.02 };

/** The distance from the lowest common value to the next value, or 0 if none is common. */
function roundingStep(logs: Float64Array): number {
  const sorted = thinned(logs).filter(Number.isFinite).sort();
  const enough = Math.max(COMMON.count, COMMON.share * sorted.length);
  for (let from = 0, to = 0; from < sorted.length; from = to) {
    while (sorted[to] === sorted[from]) to++;
    if (to - from < enough) continue;
    const gap = Math.min(
      sorted[from] - (sorted[from - 1] ?? -Infinity),
      (sorted[to] ?? Infinity) - sorted[from],
    );
    // No receiver rounds to much over 2 dB: a wider gap lies between noise and signal.
    return gap < 2.5 * DECIBEL ? gap : DECIBEL;
  }
  return 0;
}

export function columnOf(power: Float64Array): Column {
  const logs = power.map(Math.log);
  return { power, logs, blur: Math.max(LEAST_BLUR, roundingStep(logs) ** 2 / 12) };
}

export function pick(values: Float64Array, slots: ArrayLike<number>): Float64Array {
  const picked = new Float64Array(slots.length);
  for (let i = 0; i < slots.length; i++) picked[i] = values[slots[i]];
  return picked;
}

/** The columns in some of their slots, less those that have no reading there. */
export function within(columns: readonly Column[], slots: ArrayLike<number>): Column[] {
  return columns
    .map(({ power, logs, blur }) => ({ power: pick(power, slots), logs: pick(logs, slots), blur }))
    .filter(({ power }) => power.some((each) => each > 0));
}

export const presentOf = (values: Float64Array): Float64Array => values.filter(Number.isFinite);

/** What a receiver's readings are divided by, and how much it then counts. */
export interface Scale {
  readonly floor: number;
  readonly weight: number;
}

/** Each slot's level: the weighted mean of reading over floor. By default all count alike, over their medians. */
export function levelOf(columns: readonly Column[], scales?: readonly Scale[]): Column {
  if (columns.length === 1) return columns[0];
  const { length } = columns[0].power;
  const [sums, weights] = [new Float64Array(length), new Float64Array(length)];
  let [blur, total] = [0, 0];
  columns.forEach((column, receiver) => {
    const { floor, weight } = scales?.[receiver] ?? { floor: median(presentOf(column.power)), weight: 1 };
    for (let slot = 0; slot < length; slot++) {
      if (Number.isNaN(column.power[slot])) continue;
      sums[slot] += (weight * column.power[slot]) / floor;
      weights[slot] += weight;
    }
    blur += weight * weight * column.blur;
    total += weight;
  });
  const power = sums.map((sum, slot) => sum / weights[slot]);
  return { power, logs: power.map(Math.log), blur: blur / total ** 2 };
}
