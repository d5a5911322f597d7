/**
 * Draws the reports of equal sensors in order, one at a time, at a cost that does not depend on M.
 * The depth −log G(|y_k|) grows at each rank by an exponential over the number of sensors still silent
 * (Rényi's representation). A table turns the depth into a magnitude, and gives the chance of each sign.
 */
import { MagnitudeCells } from "../model/magnitude-cells.js";
import { MagnitudeGrid, MagnitudeSpan } from "../model/magnitude-grid.js";
import { onceEach } from "../numerics/cache.js";
import type { Distribution } from "../numerics/distribution.js";
import { Knots } from "../numerics/knots.js";
import { Polyline } from "../numerics/polyline.js";
import type { Random } from "../numerics/random.js";

export class RankedSampler {
  private readonly magnitudes: Polyline;
  private readonly negativeShare: Float64Array;

  /** The table reaches a tail of 1e-24, in steps of 0.003 standard deviations. */
  constructor(law: Distribution) {
    const points = MagnitudeGrid.over([new MagnitudeSpan([{ law, count: 1 }], 1, 1e-24)], 0.1).subdivided(32);
    const cells = new MagnitudeCells(law, points);
    const depths = cells.logWithin.map((logWithin) => Math.min(-logWithin, 1e3)).reverse();
    this.negativeShare = points.map((_, point) => cells.signShare(Math.max(0, point - 1), -1)).reverse();
    this.magnitudes = new Polyline(new Knots(depths), points.slice().reverse());
  }

  llrAt(depth: number, random: Random): number {
    const interval = this.magnitudes.knots.intervalOf(depth);
    const magnitude = this.magnitudes.within(interval, depth);
    const share = this.negativeShare[interval];
    // Signs are as unpredictable as coins, so arithmetic is quicker here than a branch.
    return share === 0 ? magnitude : magnitude * (1 - 2 * Number(random.chance(share)));
  }
}

export const rankedSamplerOf: (law: Distribution) => RankedSampler = onceEach(
  (law) => new RankedSampler(law),
);
