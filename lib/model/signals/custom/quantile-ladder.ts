/**
 * Draws a statistic at any power, where each power's law is too costly to tabulate for one draw. The laws are tabulated
 * at powers about 2 dB apart, and a quantile is the polynomial through that quantile at the six nearest.
 */
import { Cache } from "../../../numerics/cache.js";
import { Curve } from "../../../numerics/curve.js";
import type { Distribution } from "../../../numerics/distribution.js";
import { lagrangeWeight } from "../../../numerics/lagrange.js";
import { valueAtScore } from "../../../numerics/quantiles.js";

/** In the log of the power. A statistic in proportion to the power is then right to 1e-4 of itself. */
const SPACING = 0.5;
const NEIGHBOURS = [-2, -1, 0, 1, 2, 3];
const SCORES = { from: -9, to: 9, centre: 0, scale: 3 };

export class QuantileLadder {
  private readonly rungs = new Cache<number, (score: number) => number>(1024);

  constructor(private readonly lawAt: (power: number) => Distribution) {}

  valueAt(power: number, score: number): number {
    const height = Math.log(power) / SPACING;
    const below = Math.floor(height);
    let value = 0;
    for (const step of NEIGHBOURS)
      value += lagrangeWeight(NEIGHBOURS, step, height - below) * this.rung(below + step)(score);
    return value;
  }

  private rung(height: number): (score: number) => number {
    return this.rungs.get(height, () => {
      const law = this.lawAt(Math.exp(SPACING * height));
      const { mean, deviation } = law;
      const standard = new Curve(
        (score) => (valueAtScore(law, score, mean, deviation) - mean) / deviation,
        SCORES,
        1e-7,
      );
      return (score) => mean + deviation * standard.at(score);
    });
  }
}
