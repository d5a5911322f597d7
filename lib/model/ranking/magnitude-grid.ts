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

/** The magnitudes that the first `ranks` reports take in one state, but for a probability of `neglected`. */
export class MagnitudeSpan {
  readonly low: number;
  readonly high: number;
  private readonly sensors: number;

  constructor(
    readonly populations: readonly Population[],
    ranks: number,
    neglected: number,
  ) {
    const sensors = populations.reduce((sum, { count }) => sum + count, 0);
    this.sensors = sensors;
    const far = Math.max(...populations.map(({ law }) => farMagnitude(law, 200)));
    const share = (ranks - 1) / sensors;
    // Chernoff's bound on the chance that fewer than `ranks` magnitudes exceed u.
    const lastMayBeBelow = (u: number): boolean => {
      const { below, above } = this.tailsAt(u);
      const early = share === 0 ? 0 : share * (Math.log(share) - above);
      const divergence = early + (1 - share) * (Math.log1p(-share) - below);
      return Math.exp(above) <= share || sensors * divergence < -Math.log(neglected);
    };
    this.low = boundary(lastMayBeBelow, far, far * 1e-60);
    this.high = boundary((u) => this.tailsAt(u).above > Math.log(neglected / sensors), this.low, far);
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

  /** Rises by about 1 for each standard deviation of a report: in the two tails, and for the ranks between. */
  positionOf(u: number): number {
    const { below, above } = this.tailsAt(Math.min(this.high, Math.max(this.low, u)));
    const tailScore = (logTail: number): number =>
      Math.sqrt(2 * logAdd(0, -logTail - Math.log(this.sensors)));
    const countScore = 2 * Math.sqrt(this.sensors) * Math.atan2(Math.exp(above / 2), Math.exp(below / 2));
    // Where the negative LLRs end, a tail can fall to nothing between one float and the next.
    return Math.min(tailScore(above), 16) - countScore - Math.min(tailScore(below), 16);
  }
}

export class MagnitudeGrid {
  private constructor(
    private readonly positionOf: (u: number) => number,
    private readonly marks: readonly Point[],
  ) {}

  /** Points about `step` apart over all the spans. They include the `breaks`, and where each law ends. */
  static over(spans: readonly MagnitudeSpan[], step: number, breaks: readonly number[] = []): MagnitudeGrid {
    const positionOf = (u: number): number => spans.reduce((sum, span) => sum + span.positionOf(u), 0);
    const ends = spans.flatMap(({ low, high }) => [low, high]);
    const floors = spans.flatMap(({ populations }) => populations.map(({ law }) => -law.lowest));
    const inside = [...breaks, ...floors].filter((u) => u > Math.min(...ends) && u < Math.max(...ends));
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

  get points(): Float64Array {
    return Float64Array.from(this.marks, ({ x }) => x);
  }

  /** The grid with a new point halfway, by position, across each gap. */
  halved(): MagnitudeGrid {
    const marks = this.marks.flatMap((end, i) => {
      if (i === 0) return [end];
      const start = this.marks[i - 1];
      const tolerance = (end.y - start.y) * 1e-4;
      return [solveRising(this.positionOf, (start.y + end.y) / 2, [start, end], tolerance), end];
    });
    return new MagnitudeGrid(this.positionOf, marks);
  }

  /** The points, with each gap cut into equal lengths: cheaper than halving, once the grid is fine. */
  subdivided(parts: number): Float64Array {
    const { points } = this;
    return Float64Array.from({ length: (points.length - 1) * parts + 1 }, (_, i) => {
      const [gap, part] = [Math.floor(i / parts), i % parts];
      return part === 0 ? points[gap] : points[gap] + ((points[gap + 1] - points[gap]) * part) / parts;
    });
  }
}
