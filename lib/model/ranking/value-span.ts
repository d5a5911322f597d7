import type { Distribution } from "../../numerics/distribution.js";
import { farValue } from "../../numerics/quantiles.js";
import { boundary } from "../../numerics/roots.js";
import { MOST_SCORE, type Span, tailScore, thinned } from "./magnitude-grid.js";

/**
 * The values, with their signs, that one unranked report takes but for a probability of `neglected` in each tail.
 * Grids thin out in the tails that hold less than `minor`.
 */
export class ValueSpan implements Span {
  readonly low: number;
  readonly high: number;
  readonly corners: readonly number[];
  private readonly thinsFrom: number;

  constructor(
    private readonly law: Distribution,
    neglected: number,
    minor: number,
  ) {
    const least = Math.log(neglected);
    this.low = boundary(
      (y) => law.logTails(y).below > least,
      law.mean,
      Math.max(law.lowest, farValue(law, -12)),
    );
    this.high = boundary((y) => law.logTails(y).above > least, law.mean, farValue(law, 12));
    this.corners = law.jumps ?? [];
    this.thinsFrom = tailScore(1 / minor);
  }

  positionOf(llr: number): number {
    const { below, above } = this.law.logTails(llr);
    return this.scoreOf(above) - this.scoreOf(below);
  }

  private scoreOf(logTail: number): number {
    return thinned(Math.min(MOST_SCORE, tailScore(Math.exp(-logTail))), this.thinsFrom);
  }
}
