import type { Distribution, LogTails } from "./distribution.js";
import { IncompleteGamma } from "./incomplete-gamma.js";

/** The law of lowest + scale · Gamma(shape). */
export class GammaDistribution implements Distribution {
  readonly mean: number;
  readonly deviation: number;
  private readonly integral: IncompleteGamma;

  constructor(
    private readonly shape: number,
    private readonly scale: number,
    readonly lowest: number = 0,
  ) {
    this.mean = lowest + shape * scale;
    this.deviation = Math.sqrt(shape) * scale;
    this.integral = new IncompleteGamma(shape);
  }

  logDensity(y: number): number {
    const excess = y - this.lowest;
    if (excess <= 0 || excess === Infinity) return -Infinity;
    return this.integral.logKernel(excess / this.scale) + Math.log(this.shape / excess);
  }

  logTails(y: number): LogTails {
    return this.integral.logTails((y - this.lowest) / this.scale);
  }

  rescaled(slope: number, shift: number): Distribution {
    return new GammaDistribution(this.shape, slope * this.scale, slope * this.lowest + shift);
  }

  sumOf(count: number): Distribution {
    return new GammaDistribution(count * this.shape, this.scale, count * this.lowest);
  }
}
