import { Knots, MOST_PARTS } from "./knots.js";

/** A function that is linear between its knots, and constant beyond the last. */
export class Polyline {
  /** Each interval's start, value and slope. V8 checks every array that it touches, so they share one. */
  private readonly pieces: Float64Array;
  /** The least and the greatest value up to each knot, in turn, as far as they have been asked for. */
  private readonly extremes: number[] = [];

  constructor(
    readonly knots: Knots,
    readonly values: Float64Array,
  ) {
    const { at } = knots;
    this.pieces = new Float64Array(3 * at.length);
    for (let i = 0; i < at.length; i++) {
      this.pieces[3 * i] = at[i];
      this.pieces[3 * i + 1] = values[i];
      this.pieces[3 * i + 2] = i + 1 < at.length ? (values[i + 1] - values[i]) / (at[i + 1] - at[i]) : 0;
    }
  }

  at(x: number): number {
    return this.within(this.knots.intervalOf(x), x);
  }

  /** Its least and greatest values between two points. */
  rangeOver(from: number, to: number): [least: number, most: number] {
    const { values, knots } = this;
    let least = Math.min(this.at(from), this.at(to));
    let most = Math.max(this.at(from), this.at(to));
    for (let knot = knots.intervalOf(to), first = knots.intervalOf(from); knot > first; knot--) {
      if (values[knot] < least) least = values[knot];
      if (values[knot] > most) most = values[knot];
    }
    return [least, most];
  }

  /** The same from 0, more quickly. */
  rangeUpTo(to: number): [least: number, most: number] {
    const { values, extremes } = this;
    const last = this.knots.intervalOf(to);
    for (let knot = extremes.length / 2; knot <= last; knot++) {
      extremes.push(
        Math.min(values[knot], knot === 0 ? Infinity : extremes[2 * knot - 2]),
        Math.max(values[knot], knot === 0 ? -Infinity : extremes[2 * knot - 1]),
      );
    }
    const end = this.within(last, to);
    return [Math.min(end, extremes[2 * last]), Math.max(end, extremes[2 * last + 1])];
  }

  /** The value at x, given the interval that holds it. */
  within(interval: number, x: number): number {
    const { pieces } = this;
    const piece = Math.imul(3, interval);
    return pieces[piece + 1] + pieces[piece + 2] * (x - pieces[piece]);
  }
}

/** The values up to each one, folded together: a running maximum, minimum or sum. */
export function running(fold: (a: number, b: number) => number, values: Float64Array): Float64Array {
  const folded = values.slice();
  for (let i = 1; i < folded.length; i++) folded[i] = fold(folded[i - 1], folded[i]);
  return folded;
}

/**
 * A polyline that follows `exact` from 0 to `high`. Each bucket's parts are halved until they are close enough.
 * Near the `corners` they are as fine as they can be.
 */
export function tabulate(
  exact: (x: number) => number,
  [low, high]: readonly [number, number],
  tolerance: (value: number) => number,
  corners: readonly number[] = [],
): Polyline {
  const values = [exact(0)];
  const knots = new Knots(low, high, (start, end) => {
    const first = values.length - 1;
    const isSmooth = !corners.some((corner) => corner >= start && corner <= end);
    values.push(exact(end));
    for (let parts = 2; ; parts *= 2) {
      let isClose = isSmooth;
      for (let added = 0; added < parts / 2; added++) values.push(0);
      // From the top down, each value moves to twice its place, and a new one goes below it.
      for (let i = parts / 2; i > 0; i--) {
        const chord = (values[first + i - 1] + values[first + i]) / 2;
        const middle = exact(start + ((end - start) * (2 * i - 1)) / parts);
        values[first + 2 * i] = values[first + i];
        values[first + 2 * i - 1] = middle;
        // Halving a part quarters the error at its middle.
        isClose &&= Math.abs(middle - chord) <= 4 * tolerance(middle);
      }
      if (isClose || parts === MOST_PARTS) return parts;
    }
  });
  return new Polyline(knots, new Float64Array(values));
}

/** Maps a value to its place among these rising points: 2.5 is halfway from the third to the fourth. */
export function placeAmong(points: Float64Array): Polyline {
  const last = points.length - 1;
  let next = 1;
  const knots = new Knots(Math.max(points[0], 1e-30), points[last], (start, end) => {
    while (next < last && points[next] <= start) next++;
    let gap = Infinity;
    for (let i = next; i <= last && points[i - 1] < end; i++) gap = Math.min(gap, points[i] - points[i - 1]);
    return start === 0 ? 1 : Math.max(1, Math.min(MOST_PARTS, Math.ceil((2 * (end - start)) / gap)));
  });
  next = 1;
  const places = knots.at.map((x) => {
    while (next < last && points[next] <= x) next++;
    const share = (x - points[next - 1]) / (points[next] - points[next - 1]) || 0;
    // Just short of the last point, so that there is always one after it to interpolate to.
    return Math.max(0, Math.min(last - 1e-6, next - 1 + share));
  });
  return new Polyline(knots, places);
}

/** Interpolates values that belong to the points of `placeAmong`. */
export function valueAt(values: Float64Array, place: number): number {
  const before = place | 0;
  return values[before] + (place - before) * (values[before + 1] - values[before]);
}
