/**
 * A law that is known only by its density. The log of the density and the log of each tail are tables, so a tail is as
 * accurate far out as near. A law with a lowest value is tabulated against w = log(x − lowest), and others against x.
 */
import { onceEach } from "./cache.js";
import type { Chebyshev } from "./chebyshev.js";
import { Curve, type Extent } from "./curve.js";
import type { Distribution, LogTails } from "./distribution.js";
import { logIntegral } from "./log-integral.js";
import { logAdd, logComplement } from "./log-space.js";
import { type Moments, momentsOf, valueAtScore } from "./quantiles.js";
import { boundary } from "./roots.js";
import type { Work } from "./work.js";

/** `centre` is near the median. Between `lowest` and `from` the density is taken to be a power of x − lowest. */
export interface Support extends Extent {
  readonly lowest: number;
  /** For a density that may have several peaks: two values beyond which it has none. */
  readonly bulk?: readonly [number, number];
  /** If set, the table stops short where the density underflows, and its log goes on from there as a line. */
  readonly stopsAtUnderflow?: boolean;
}

/** A density this far below a tail, as a log, adds nothing to it. */
const NEGLIGIBLE = -40;
export const UNDERFLOW = -760;
/** Few readers go further out than this. */
const USUALLY_READ = -80;

/** A place between the centre and the limit at which the density has just underflowed, or else the limit. */
function underflowPlace(logDensity: (w: number) => number, { centre, scale }: Extent, limit: number): number {
  const counts = (w: number): boolean => logDensity(w) > UNDERFLOW;
  const way = Math.sign(limit - centre);
  for (let distance = scale, inside = centre; inside !== limit; distance *= 2) {
    const next = distance < way * (limit - centre) ? centre + way * distance : limit;
    if (!counts(next)) return boundary(counts, inside, next, 8);
    inside = next;
  }
  return limit;
}

export class TabulatedDistribution implements Distribution {
  readonly lowest: number;
  private readonly extent: Extent;
  /** Whether the law goes on before the table, and after it. */
  private readonly goesOn: readonly [boolean, boolean];
  private readonly bulk: readonly number[];
  /** The log density of w. */
  private readonly density: Curve;
  /** Each from the centre outwards. */
  private readonly below: Curve;
  private readonly above: Curve;
  private readonly logMassOf = onceEach((piece: Chebyshev) => logMassOf(piece, piece.from, piece.to));

  private knownTotal: number | undefined;
  private knownMoments: Moments | undefined;

  /** Nothing is tabulated until it is read. */
  constructor(
    logDensity: (x: number) => number,
    private readonly support: Support,
    readonly tolerance = 1e-11,
  ) {
    const { lowest } = support;
    const isBounded = lowest > -Infinity;
    this.lowest = lowest;
    const [from, to, centre] = [support.from, support.to, support.centre].map((x) => this.placeOf(x));
    const scale = isBounded ? Math.log1p(support.scale / (support.centre - lowest)) : support.scale;
    this.bulk = support.bulk?.map((x) => this.placeOf(x)) ?? [centre, centre];
    const ofPlace = isBounded ? (w: number): number => logDensity(lowest + Math.exp(w)) + w : logDensity;
    const whole = { from, to, centre, scale };
    const [first, last] = [from, to].map((end) =>
      support.stopsAtUnderflow ? underflowPlace(ofPlace, whole, end) : end,
    );
    this.extent = { ...whole, from: first, to: last };
    this.goesOn = [isBounded || first > from, last < to];
    this.density = new Curve(ofPlace, this.extent, tolerance);
    this.below = new Curve((w) => this.logTail(w, -1), { ...this.extent, to: centre }, tolerance);
    this.above = new Curve((w) => this.logTail(w, 1), { ...this.extent, from: centre }, tolerance);
  }

  /** The log of the given density's integral, which has been divided out. */
  get logTotal(): number {
    this.knownTotal ??= logAdd(this.logTail(this.extent.centre, -1), this.logTail(this.extent.centre, 1));
    return this.knownTotal;
  }

  get mean(): number {
    return this.moments.mean;
  }

  get deviation(): number {
    return this.moments.deviation;
  }

  private get moments(): Moments {
    this.knownMoments ??= momentsOf((score) =>
      valueAtScore(this, score, this.support.centre, this.support.scale),
    );
    return this.knownMoments;
  }

  /** A tail's table takes in a whole interval of the density's at once, so the last is finished, unless it falls far lower. */
  *fill(least: number = USUALLY_READ): Work<void> {
    const { from, to, centre } = this.extent;
    for (const [way, end] of [
      [-1, from],
      [1, to],
    ]) {
      for (let w = centre, last = end; way * (last - w) > 0; ) {
        yield* this.density.fitting(w, way, (way + 1) / 4);
        const piece = this.density.pieceAt(w, way);
        const [edge, logDensity] = way > 0 ? [piece.to, piece.last] : [piece.from, piece.first];
        if (!(logDensity > Math.max(4 * least, UNDERFLOW))) break;
        if (last === end && logDensity < least) last = this.density.endOfInterval(w, way);
        w = edge;
      }
    }
  }

  logDensity(x: number): number {
    const w = this.placeOf(x);
    if (!Number.isFinite(w)) return -Infinity;
    const { from, to } = this.extent;
    const ofPlace = w < from || w > to ? this.beyondTable(w).logDensity : this.density.at(w);
    return ofPlace - this.logTotal - (this.lowest > -Infinity ? w : 0);
  }

  logTails(x: number): LogTails {
    const { from, to, centre } = this.extent;
    const w = this.placeOf(x);
    if (w < centre) {
      const below = (w <= from ? this.beyondTable(w).logTail : this.below.at(w)) - this.logTotal;
      return { below, above: logComplement(below) };
    }
    const above = (w >= to ? this.beyondTable(w).logTail : this.above.at(w)) - this.logTotal;
    return { below: logComplement(above), above };
  }

  private placeOf(x: number): number {
    return this.lowest > -Infinity ? Math.log(Math.max(0, x - this.lowest)) : x;
  }

  private beyondTable(w: number): { logDensity: number; logTail: number } {
    const { from, to } = this.extent;
    const [end, way, goesOn] = w <= from ? [from, -1, this.goesOn[0]] : [to, 1, this.goesOn[1]];
    const fall = goesOn ? -way * this.density.slope(end) : 0;
    if (!(fall > 0)) return { logDensity: -Infinity, logTail: -Infinity };
    const logDensity = this.density.at(end) - fall * Math.abs(w - end);
    return { logDensity, logTail: logDensity - Math.log(fall) };
  }

  /** Adds up the polynomials from w outwards, to the left (−1) or the right (1), until they stop counting. */
  private logTail(w: number, way: number): number {
    const { from, to, centre, scale } = this.extent;
    let piece = this.density.pieceAt(w, way);
    let sum = way > 0 ? logMassOf(piece, w, piece.to) : logMassOf(piece, piece.from, w);
    for (;;) {
      const [end, logDensity] = way > 0 ? [piece.to, piece.last] : [piece.from, piece.first];
      if (end === from || end === to) return logAdd(sum, this.beyondTable(end).logTail);
      const isPastBulk = way > 0 ? end >= this.bulk[1] : end <= this.bulk[0];
      const rest = logDensity + Math.log(scale + Math.abs(end - centre));
      if (isPastBulk && !(rest > sum + NEGLIGIBLE)) return sum;
      piece = this.density.pieceAt(end, way);
      sum = logAdd(sum, this.logMassOf(piece));
    }
  }
}

/** Where the density falls steeply from one end, the hints spare the search for that end. */
function logMassOf(piece: Chebyshev, from: number, to: number): number {
  const [start, way] = piece.at(from) > piece.at(to) ? [from, 1] : [to, -1];
  const fall = -way * piece.slope(start);
  if (fall * (to - from) > 1e14) return piece.at(start) - Math.log(fall);
  const hints =
    fall * (to - from) > 12 ? [from, to, start + (way * 10) / fall, start + (way * 48) / fall] : [];
  return logIntegral((w) => piece.at(w), from, to, hints);
}
