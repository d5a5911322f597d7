/**
 * A costly function as a table of polynomials, good to about twelve digits. The table is filled only where it is read,
 * so it may reach far out. Its intervals double in length away from a centre, and each is halved until it fits.
 */
import { Chebyshev } from "./chebyshev.js";
import type { Work } from "./work.js";

/** Where a function is wanted: from `from` to `to`, and most of all within a few `scale` of `centre`. */
export interface Extent {
  readonly from: number;
  readonly to: number;
  readonly centre: number;
  readonly scale: number;
}

/** An error under this share may be the function's own rounding, which no halving would mend. */
const MOST_NOISE = 1e-3;
const MOST_HALVINGS = 60;
const DOUBLINGS = Float64Array.from({ length: 1025 }, (_, place) => 2 ** place);

interface Interval {
  readonly fit: Chebyshev;
  readonly depth: number;
  /** Null if the fit will do, and undefined until that is known. */
  halves?: readonly [Interval, Interval] | null;
}

/** Whether x, or what lies just beside it on this side, is past a joint. */
const isPastAt =
  (x: number, side: number) =>
  (joint: number): boolean =>
    x > joint || (x === joint && side > 0);

export class Curve {
  readonly from: number;
  readonly to: number;
  /** The first intervals on each side of the centre, nearest first. */
  private readonly left: Interval[] = [];
  private readonly right: Interval[] = [];
  private readonly jointValues = new Map<number, number>();
  private latest: Chebyshev | undefined;

  /** `tolerance` is a share of the function's size, or of 1 where it is smaller. */
  constructor(
    private readonly exact: (x: number) => number,
    private readonly extent: Extent,
    private readonly tolerance: number = 1e-12,
  ) {
    this.from = extent.from;
    this.to = extent.to;
  }

  at(x: number): number {
    return this.pieceAt(x).at(Math.max(this.from, Math.min(this.to, x)));
  }

  slope(x: number): number {
    return this.pieceAt(x).slope(x);
  }

  /** The polynomial that holds x, or the nearest. On a joint it is the one on this `side`. */
  pieceAt(x: number, side = 1): Chebyshev {
    const { latest } = this;
    if (latest && x > latest.from && x < latest.to) return latest;
    return this.find(isPastAt(x, side));
  }

  /** Fits the polynomial that starts at x on this side, and tells of this `fraction` before each halving. */
  *fitting(x: number, side: number, fraction: number): Work<void> {
    const isPast = isPastAt(x, side);
    for (let interval = this.wholeInterval(isPast); ; ) {
      if (interval.halves === undefined) yield fraction;
      const halves = this.halvesOf(interval);
      if (!halves) return;
      interval = halves[Number(isPast(halves[0].fit.to))];
    }
  }

  /** Where the interval that starts at x on this side ends, before any halving. */
  endOfInterval(x: number, side: number): number {
    const { fit } = this.wholeInterval(isPastAt(x, side));
    return side > 0 ? fit.to : fit.from;
  }

  /** Where a rising function takes this value, or else the nearer end. */
  inverse(y: number): number {
    const { latest } = this;
    if (latest && y > latest.first && y < latest.last) return latest.inverse(y);
    return this.find((joint) => y >= this.valueAtJoint(joint)).inverse(y);
  }

  /** The polynomial that holds a point, given a test of whether the point lies past a joint. */
  private find(isPast: (joint: number) => boolean): Chebyshev {
    let interval = this.wholeInterval(isPast);
    for (let halves = this.halvesOf(interval); halves; halves = this.halvesOf(interval)) {
      interval = halves[Number(isPast(halves[0].fit.to))];
    }
    this.latest = interval.fit;
    return interval.fit;
  }

  private wholeInterval(isPast: (joint: number) => boolean): Interval {
    const { from, to, centre } = this.extent;
    const way = centre <= from || (centre < to && isPast(centre)) ? 1 : -1;
    const end = way > 0 ? to : from;
    let place = 0;
    while (this.joint(way, place + 1) !== end && isPast(this.joint(way, place + 1)) === way > 0) place++;
    return this.interval(way, place);
  }

  private valueAtJoint(x: number): number {
    let value = this.jointValues.get(x);
    if (value === undefined) {
      value = this.exact(x);
      this.jointValues.set(x, value);
    }
    return value;
  }

  private joint(way: number, place: number): number {
    const { from, to, centre, scale } = this.extent;
    return Math.max(from, Math.min(to, centre + way * scale * (DOUBLINGS[place] - 1)));
  }

  private interval(way: number, place: number): Interval {
    const intervals = way > 0 ? this.right : this.left;
    if (!intervals[place]) {
      const ends = [this.joint(way, place), this.joint(way, place + 1)];
      intervals[place] = { fit: new Chebyshev(this.exact, Math.min(...ends), Math.max(...ends)), depth: 0 };
    }
    return intervals[place];
  }

  private halvesOf(interval: Interval): Interval["halves"] {
    if (interval.halves === undefined) interval.halves = this.halve(interval);
    return interval.halves;
  }

  private halve({ fit, depth }: Interval): Interval["halves"] {
    const { from, to, error, least, most } = fit;
    const middle = (from + to) / 2;
    const isClose = error <= this.tolerance * (1 + least) && most <= 1e3 * (1 + least);
    if (isClose || depth === MOST_HALVINGS || to - from < 1e-13 * Math.abs(middle)) return null;
    const [lower, upper] = [new Chebyshev(this.exact, from, middle), new Chebyshev(this.exact, middle, to)];
    // A corner spoils one half. Noise spoils both.
    const isNoise = error <= MOST_NOISE * (1 + least) && Math.min(lower.error, upper.error) > error / 8;
    if (isNoise) return null;
    return [
      { fit: lower, depth: depth + 1 },
      { fit: upper, depth: depth + 1 },
    ];
  }
}
