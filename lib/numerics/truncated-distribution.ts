import { type Distribution, type LogTails, logMass } from "./distribution.js";
import { momentsOf, valueAtScore } from "./quantiles.js";
import type { Work } from "./work.js";

/** The law of a variable, given that it is at least `lowest`. */
export class TruncatedDistribution implements Distribution {
  readonly mean: number;
  readonly deviation: number;
  readonly tolerance: number | undefined;
  private readonly atLowest: LogTails;

  constructor(
    private readonly whole: Distribution,
    readonly lowest: number,
  ) {
    this.tolerance = whole.tolerance;
    this.atLowest = whole.logTails(lowest);
    const moments = momentsOf((score) =>
      valueAtScore(this, score, Math.max(lowest, whole.mean), whole.deviation),
    );
    this.mean = moments.mean;
    this.deviation = moments.deviation;
  }

  *fill(logDensity?: number): Work<void> {
    if (this.whole.fill) yield* this.whole.fill(logDensity);
  }

  logDensity(y: number): number {
    return y < this.lowest ? -Infinity : this.whole.logDensity(y) - this.atLowest.above;
  }

  logTails(y: number): LogTails {
    const { whole, lowest, atLowest } = this;
    if (y <= lowest) return { below: -Infinity, above: 0 };
    const tails = whole.logTails(y);
    return {
      below: logMass(whole, lowest, y, atLowest, tails) - atLowest.above,
      above: tails.above - atLowest.above,
    };
  }
}
