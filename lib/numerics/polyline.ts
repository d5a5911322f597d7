import type { Knots } from "./knots.js";

/** A function that is linear between its knots, and constant beyond the last. */
export class Polyline {
  private readonly slopes: Float64Array;

  constructor(
    readonly knots: Knots,
    readonly values: Float64Array,
  ) {
    const { at } = knots;
    this.slopes = values.map((value, i) =>
      at[i + 1] > at[i] ? (values[i + 1] - value) / (at[i + 1] - at[i]) : 0,
    );
  }

  at(x: number): number {
    return this.within(this.knots.intervalOf(x), x);
  }

  /** The value at x, given the interval that holds it. */
  within(interval: number, x: number): number {
    return this.values[interval] + this.slopes[interval] * (x - this.knots.at[interval]);
  }
}

/** The values up to each one, folded together: a running maximum, minimum or sum. */
export function running(fold: (a: number, b: number) => number, values: Float64Array): Float64Array {
  const folded = values.slice();
  for (let i = 1; i < folded.length; i++) folded[i] = fold(folded[i - 1], folded[i]);
  return folded;
}

/**
 * The knots and values of a polyline that follows `exact`. Each gap between seeds is halved until its
 * middle is within `tolerance` of the chord. The depth is bounded, so rounding noise cannot run away.
 */
export function tabulate(
  exact: (x: number) => number,
  seeds: readonly number[],
  tolerance: (value: number) => number,
): { at: Float64Array; values: Float64Array } {
  const [at, values] = [[seeds[0]], [exact(seeds[0])]];
  const extendTo = (end: number, endValue: number, depth: number): void => {
    const middle = (at[at.length - 1] + end) / 2;
    const value = exact(middle);
    const error = Math.abs(value - (values[values.length - 1] + endValue) / 2);
    if (depth === 0 || (depth < 10 && error > tolerance(value))) {
      extendTo(middle, value, depth + 1);
      extendTo(end, endValue, depth + 1);
    } else {
      at.push(middle, end);
      values.push(value, endValue);
    }
  };
  for (const seed of seeds.slice(1)) extendTo(seed, exact(seed), 0);
  return { at: Float64Array.from(at), values: Float64Array.from(values) };
}
