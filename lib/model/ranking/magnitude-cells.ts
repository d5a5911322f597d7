import { type Distribution, logMagnitudeTails, logMass } from "../../numerics/distribution.js";
import { logistic } from "../../numerics/log-space.js";

/** One law on a grid of magnitudes. Cell j runs from point j to point j + 1. */
export class MagnitudeCells {
  /** log G at each point. */
  readonly logWithin: Float64Array;
  /** log β = log(1 − G) at each point. */
  readonly logBeyond: Float64Array;
  /** For each cell, the log of the probability that the LLR lies in it and is positive. */
  readonly logPositive: Float64Array;
  readonly logNegative: Float64Array;

  constructor(law: Distribution, points: Float64Array) {
    const right = Array.from(points, (u) => law.logTails(u));
    const left = Array.from(points, (u) => law.logTails(-u));
    const tails = Array.from(points, (u, j) => logMagnitudeTails(law, u, left[j], right[j]));
    const starts = points.subarray(0, -1);
    this.logWithin = points.map((_, j) => tails[j].below);
    this.logBeyond = points.map((_, j) => tails[j].above);
    this.logPositive = starts.map((u, j) => logMass(law, u, points[j + 1], right[j], right[j + 1]));
    this.logNegative = starts.map((u, j) => logMass(law, -points[j + 1], -u, left[j + 1], left[j]));
  }

  /** The chance that an LLR whose magnitude lies in the cell has this sign. */
  signShare(cell: number, sign: number): number {
    const logOdds = sign * (this.logPositive[cell] - this.logNegative[cell]);
    return Number.isNaN(logOdds) ? 0.5 : logistic(logOdds);
  }

  /** How far −log G falls across the cell. Each silent sensor avoids the cell with probability e^−hazard. */
  hazard(cell: number): number {
    return Math.max(0, this.logWithin[cell + 1] - this.logWithin[cell]);
  }
}

export const SIGNS = [1, -1] as const;
