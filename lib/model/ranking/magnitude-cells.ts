import { type Distribution, type LogTails, logMagnitudeTails, logMass } from "../../numerics/distribution.js";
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
    this.logWithin = new Float64Array(points.length);
    this.logBeyond = new Float64Array(points.length);
    this.logPositive = new Float64Array(points.length - 1);
    this.logNegative = new Float64Array(points.length - 1);
    let lastLeft: LogTails | undefined;
    let lastRight: LogTails | undefined;
    for (let j = 0; j < points.length; j++) {
      const left = law.logTails(-points[j]);
      const right = law.logTails(points[j]);
      const { below, above } = logMagnitudeTails(law, points[j], left, right);
      this.logWithin[j] = below;
      this.logBeyond[j] = above;
      if (j > 0) {
        this.logPositive[j - 1] = logMass(law, points[j - 1], points[j], lastRight, right);
        this.logNegative[j - 1] = logMass(law, -points[j], -points[j - 1], left, lastLeft);
      }
      lastLeft = left;
      lastRight = right;
    }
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
