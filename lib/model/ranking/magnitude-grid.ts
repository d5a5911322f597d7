/**
 * Grids of magnitudes u, spaced by probability and not by length, so that one step size suits any N, SNR
 * and M. Position along the grid is, roughly, the normal score of whichever ranked report is found at u.
 */
import { type Distribution, type LogTails, logMagnitudeTails } from "../../numerics/distribution.js";
import { logAdd } from "../../numerics/log-space.js";
import { farMagnitude } from "../../numerics/quantiles.js";
import { boundary, type Point, solveRising } from "../../numerics/roots.js";

/** So many sensors whose LLRs follow this law. */
export interface Population {
  readonly law: Distribution;
  readonly count: number;
}

/** A score that goes on rising beyond `limit`, but ever more slowly. Points spaced evenly in it thin out there. */
export function thinned(score: number, limit: number): number {
  return score > limit ? limit + Math.log1p(THINNING * (score - limit)) / THINNING : score;
}

/** One standard deviation past the limit, gaps are three times as wide. Their probability has fallen far more. */
const THINNING = 2;

/** Roughly the normal score of a tail whose chance is one in `rarity`. */
export const tailScore = (rarity: number): number => Math.sqrt(2 * Math.log1p(rarity));

/** Where the negative LLRs end, a tail can fall to nothing between one float and the next. */
export const MOST_SCORE = 16;

/** What a grid is laid over. */
export interface Span {
  readonly low: number;
  readonly high: number;
  /** Where a law ends or jumps. */
  readonly corners: readonly number[];
  /** It rises by about 1 for each standard deviation of a report. */
  positionOf(point: number): number;
}

/**
 * The magnitudes that the first `ranks` reports take in one state, but for a probability of `neglected`.
 * Grids thin out in the tails that hold less than `minor`.
 */
export class MagnitudeSpan implements Span {
  readonly low: number;
  readonly high: number;
  private readonly sensors: number;
  /** The scores between which grids do not thin out. */
  private readonly core: readonly number[] = [-Infinity, Infinity];

  constructor(
    readonly populations: readonly Population[],
    private readonly ranks: number,
    readonly neglected: number,
    minor = 0,
  ) {
    this.sensors = populations.reduce((sum, { count }) => sum + count, 0);
    const far = Math.max(...populations.map(({ law }) => farMagnitude(law, 200)));
    [this.low, this.high] = this.endsWithin(far * 1e-60, far, neglected, 60);
    if (minor > neglected)
      this.core = this.endsWithin(this.low, this.high, minor, 16).map((u) => this.scoreOf(u));
  }

  get corners(): number[] {
    return this.populations.flatMap(({ law }) => [-law.lowest, ...(law.jumps ?? []).map(Math.abs)]);
  }

  /** Where so much probability is left in each tail, by so many steps of bisection. */
  private endsWithin(least: number, most: number, tail: number, steps: number): [number, number] {
    const { sensors } = this;
    const share = (this.ranks - 1) / sensors;
    // Chernoff's bound on the chance that fewer than `ranks` magnitudes exceed u.
    const lastMayBeBelow = (u: number): boolean => {
      const { below, above } = this.tailsAt(u);
      const early = share === 0 ? 0 : share * (Math.log(share) - above);
      const divergence = early + (1 - share) * (Math.log1p(-share) - below);
      return Math.exp(above) <= share || sensors * divergence < -Math.log(tail);
    };
    const low = boundary(lastMayBeBelow, most, least, steps);
    return [low, boundary((u) => this.tailsAt(u).above > Math.log(tail / sensors), low, most, steps)];
  }

  /** The tails of the magnitude of a sensor picked at random. */
  private tailsAt(u: number): LogTails {
    if (this.populations.length === 1) return logMagnitudeTails(this.populations[0].law, u);
    let [below, above] = [-Infinity, -Infinity];
    for (const { law, count } of this.populations) {
      const tails = logMagnitudeTails(law, u);
      below = logAdd(below, tails.below + Math.log(count / this.sensors));
      above = logAdd(above, tails.above + Math.log(count / this.sensors));
    }
    return { below, above };
  }

  positionOf(u: number): number {
    return -thinned(-thinned(this.scoreOf(u), this.core[1]), -this.core[0]);
  }

  /** Rises by about 1 for each standard deviation of a report: in the two tails, and for the ranks between. */
  private scoreOf(u: number): number {
    const { below, above } = this.tailsAt(Math.min(this.high, Math.max(this.low, u)));
    const within = Math.exp(below);
    const beyond = Math.exp(above);
    const countScore = 2 * Math.sqrt(this.sensors) * Math.atan2(Math.sqrt(beyond), Math.sqrt(within));
    const upper = Math.min(MOST_SCORE, tailScore(1 / (this.sensors * beyond)));
    const lower = Math.min(MOST_SCORE, tailScore(1 / (this.sensors * within)));
    return upper - countScore - lower;
  }
}

export class MagnitudeGrid {
  readonly points: Float64Array;

  private constructor(
    private readonly positionOf: (u: number) => number,
    private readonly marks: readonly Point[],
  ) {
    this.points = new Float64Array(marks.map(({ x }) => x));
  }

  /** Points about `step` apart over all the spans. They include the `breaks`, and where each law ends or jumps. */
  static over(spans: readonly Span[], step: number, breaks: readonly number[] = []): MagnitudeGrid {
    const positionOf = (u: number): number => spans.reduce((sum, span) => sum + span.positionOf(u), 0);
    const ends = spans.flatMap(({ low, high }) => [low, high]);
    const corners = spans.flatMap((span) => span.corners);
    const inside = [...breaks, ...corners].filter((u) => u > Math.min(...ends) && u < Math.max(...ends));
    const fixed = [...new Set([...ends, ...inside])].sort((a, b) => a - b);
    const marks: Point[] = [{ x: fixed[0], y: positionOf(fixed[0]) }];
    for (const u of fixed.slice(1)) {
      const [start, end] = [marks[marks.length - 1], { x: u, y: positionOf(u) }];
      const parts = Math.ceil((end.y - start.y) / step);
      for (let part = 1; part < parts; part++) {
        const target = start.y + ((end.y - start.y) * part) / parts;
        marks.push(solveRising(positionOf, target, [marks[marks.length - 1], end], step * 1e-4));
      }
      marks.push(end);
    }
    return new MagnitudeGrid(positionOf, marks);
  }

  /** The grid with a new point halfway, by position, across each gap. */
  halved(): MagnitudeGrid {
    const marks = [this.marks[0]];
    for (const end of this.marks.slice(1)) {
      const start = marks[marks.length - 1];
      const tolerance = (end.y - start.y) * 1e-4;
      marks.push(solveRising(this.positionOf, (start.y + end.y) / 2, [start, end], tolerance), end);
    }
    return new MagnitudeGrid(this.positionOf, marks);
  }

  /** The points, with each gap cut into equal lengths: cheaper than halving, once the grid is fine. */
  subdivided(parts: number): Float64Array {
    const { points } = this;
    const all = new Float64Array((points.length - 1) * parts + 1).fill(points[points.length - 1]);
    for (let gap = 0; gap < points.length - 1; gap++)
      for (let part = 0; part < parts; part++)
        all[gap * parts + part] = points[gap] + ((points[gap + 1] - points[gap]) * part) / parts;
    return all;
  }
}
