/**
 * Rising points on [0, ∞), as dense as needed in each place, that find the interval around a value with no
 * search. Each octave is 32 buckets, and each bucket is cut into equal parts.
 */
import { cellOf, startOf } from "./float-cells.js";

const BITS = 5;

export const MOST_PARTS = 1024;

/** The last point up to x at which the finest knots have one. */
export function knotBelow(x: number): number {
  const bits = BITS + Math.log2(MOST_PARTS);
  return startOf(cellOf(x, bits), bits);
}

export class Knots {
  readonly at: Float64Array;
  private firstBucket = 0;
  private lastBucket = 0;
  /** For each bucket, the intercept and slope of the line from a value to its interval. */
  private readonly lines: Float64Array;

  /** The first bucket stretches down from about `low` to 0. The last interval starts above `high`, and never ends. */
  constructor(low: number, high: number, partsOf: (start: number, end: number) => number) {
    this.firstBucket = cellOf(low, BITS) - 1;
    this.lastBucket = cellOf(high, BITS) + 1 - this.firstBucket;
    this.lines = new Float64Array(2 * this.lastBucket + 2);
    const at: number[] = [];
    let start = 0;
    for (let bucket = 0; bucket < this.lastBucket; bucket++) {
      const end = startOf(this.firstBucket + bucket + 1, BITS);
      const parts = partsOf(start, end);
      const perLength = parts / (end - start);
      this.lines[2 * bucket] = at.length - start * perLength;
      this.lines[2 * bucket + 1] = perLength;
      for (let part = 0; part < parts; part++) at.push(start + ((end - start) * part) / parts);
      start = end;
    }
    this.lines[2 * this.lastBucket] = at.length;
    at.push(start);
    this.at = new Float64Array(at);
  }

  /** The last i with at[i] ≤ x. Within rounding of a knot it may be the interval on the other side. */
  intervalOf(x: number): number {
    const line = 2 * Math.max(0, Math.min(cellOf(x, BITS) - this.firstBucket, this.lastBucket));
    return (this.lines[line] + this.lines[line + 1] * x) | 0;
  }
}
