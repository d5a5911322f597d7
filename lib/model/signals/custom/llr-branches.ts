/**
 * Cuts an LLR into branches that only rise or only fall with the statistic. Where it is flat, sensors would tie, and ties
 * have no order. There it is tilted a little about its value, which breaks ties at random and says nothing of the state.
 */
import { Curve } from "../../../numerics/curve.js";
import { type Distribution, logMass } from "../../../numerics/distribution.js";
import { valueAtScore } from "../../../numerics/quantiles.js";
import { boundary } from "../../../numerics/roots.js";
import type { Branch } from "../../../numerics/transformed-distribution.js";
import type { Pair } from "../../channel.js";

/** A flat stretch is spread over this times its probability, in deviations of the LLR (or in units, if they are smaller). */
const TILT = 0.04;
/** A slope under this, in the same terms, counts as flat; and a flat stretch that is rarer than this is left alone. */
const SLIGHT = 1e-4;
/** Normal scores that are 0.01 apart near 0, and reach the rarest values that a float can weigh. */
const SCORES = Array.from({ length: 861 }, (_, i) => Math.sinh((i - 430) / 100));

export interface Likelihoods {
  readonly laws: Pair<Distribution>;
  readonly logDensities: Pair<(x: number) => number>;
  /** Both densities are above 0 between these. */
  readonly from: number;
  readonly to: number;
  /** How far the log of a density may be off, as a share of its size. */
  readonly rounding: number;
}

interface Stretch {
  /** The points of the grid at its ends. */
  first: number;
  last: number;
  readonly way: -1 | 0 | 1;
}

export class LlrShape {
  /** The LLR's deviation, or 1 if that is less. It is 0 if the two densities are the same. */
  readonly unit: number;
  private readonly grid: number[];
  private readonly llrs: number[];
  private readonly masses: number[];

  constructor(private readonly given: Likelihoods) {
    const { laws, from, to } = given;
    const points = laws.flatMap((law) =>
      SCORES.map((score) => valueAtScore(law, score, law.mean, law.deviation)),
    );
    const margin = 1e-12 * laws[0].deviation;
    const inside = points.map((x) => Math.max(from + margin, Math.min(to - margin, x)));
    this.grid = [...new Set(inside)].sort((a, b) => a - b);
    this.llrs = this.grid.map((x) => this.llrAt(x));
    this.masses = this.grid.map((x, i) => (i === 0 ? 0 : this.massBetween(this.grid[i - 1], x)));
    const mean = (of: (llr: number) => number): number =>
      this.llrs.reduce((sum, llr, i) => sum + this.masses[i] * of(llr), 0);
    const middle = mean((llr) => llr);
    this.unit = Math.min(1, Math.sqrt(mean((llr) => (llr - middle) ** 2)));
  }

  branches(): Branch[] {
    const stretches = this.stretches();
    const { grid, given } = this;
    const start = grid[0] - given.from < 1e-11 * given.laws[0].deviation ? given.from : grid[0];
    const joints = [
      start,
      ...stretches.slice(1).map((after, i) => this.joint(stretches[i], after)),
      grid[grid.length - 1],
    ];
    return stretches.flatMap((stretch, i) =>
      joints[i] < joints[i + 1] ? [this.branch(stretch, joints[i], joints[i + 1])] : [],
    );
  }

  private llrAt(x: number): number {
    const [free, busy] = this.given.logDensities;
    return busy(x) - free(x);
  }

  private roundingAt(x: number): number {
    const [free, busy] = this.given.logDensities;
    return this.given.rounding * (10 + Math.abs(free(x)) + Math.abs(busy(x)));
  }

  /** The mean of the two states' probabilities. */
  private massBetween(from: number, to: number): number {
    return this.given.laws.reduce((sum, law) => sum + Math.exp(logMass(law, from, to)) / 2, 0);
  }

  private stretches(): Stretch[] {
    const { grid, llrs, masses } = this;
    const append = (list: Stretch[], next: Stretch, joins: boolean): void => {
      if (list.length > 0 && joins) list[list.length - 1].last = next.last;
      else list.push({ ...next, first: list.length > 0 ? next.first : 0 });
    };
    const all: Stretch[] = [];
    for (let i = 1; i < grid.length; i++) {
      const rise = llrs[i] - llrs[i - 1];
      const isFlat = !(Math.abs(rise) > this.roundingAt(grid[i]) + SLIGHT * this.unit * masses[i]);
      const way = isFlat ? 0 : rise > 0 ? 1 : -1;
      append(all, { first: i - 1, last: i, way }, way === all[all.length - 1]?.way);
    }
    const kept: Stretch[] = [];
    for (const next of all) {
      const isSlight = next.way === 0 && this.massBetween(grid[next.first], grid[next.last]) < SLIGHT;
      if (!isSlight || kept.length > 0)
        append(kept, next, isSlight || next.way === kept[kept.length - 1]?.way);
    }
    return kept;
  }

  /** Where one stretch gives way to the next: at the end of what is flat, or at the turning point. */
  private joint(before: Stretch, after: Stretch): number {
    const [left, x, right] = [-1, 0, 1].map((step) => this.grid[after.first + step]);
    const isLevel = (other: number): boolean =>
      Math.abs(this.llrAt(other) - this.llrs[after.first]) <= this.roundingAt(x);
    if (before.way === 0 || after.way === 0)
      return boundary((other) => !isLevel(other), before.way === 0 ? right : left, x);
    const step = 1e-6 * (right - left);
    return boundary(
      (other) => before.way * (this.llrAt(other + step) - this.llrAt(other - step)) > 0,
      left,
      right,
    );
  }

  private branch({ first, last, way }: Stretch, from: number, to: number): Branch {
    const centre = Math.max(from, Math.min(to, this.grid[(first + last) >> 1]));
    const [free] = this.given.laws;
    const scale =
      valueAtScore(free, 2, free.mean, free.deviation) - valueAtScore(free, -2, free.mean, free.deviation);
    const extent = { from, to, centre, scale };
    if (way !== 0)
      return {
        sign: way,
        rising: new Curve((x) => way * this.llrAt(x), extent, Math.max(1e-12, this.given.rounding)),
      };
    const [level, whole] = [this.llrs[(first + last) >> 1], this.massBetween(from, to)];
    const tilted = (x: number): number => level + TILT * this.unit * (this.massBetween(from, x) - whole / 2);
    return { sign: 1, rising: new Curve(tilted, extent) };
  }
}
