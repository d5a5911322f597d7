import type { Distribution, LogTails } from "./distribution.js";
import { ERROR_FUNCTION } from "./incomplete-gamma.js";
import { logComplement } from "./log-space.js";

export class NormalDistribution implements Distribution {
  readonly lowest: number = -Infinity;

  constructor(
    readonly mean: number,
    readonly deviation: number,
  ) {}

  logDensity(y: number): number {
    const score = (y - this.mean) / this.deviation;
    return -0.5 * score * score - Math.log(this.deviation * Math.sqrt(2 * Math.PI));
  }

  logTails(y: number): LogTails {
    const score = (y - this.mean) / this.deviation;
    const outer = ERROR_FUNCTION.logTails(0.5 * score * score).above - Math.LN2;
    const inner = logComplement(outer);
    return score < 0 ? { below: outer, above: inner } : { below: inner, above: outer };
  }

  rescaled(slope: number, shift: number): Distribution {
    return new NormalDistribution(slope * this.mean + shift, slope * this.deviation);
  }

  sumOf(count: number): Distribution {
    return new NormalDistribution(count * this.mean, Math.sqrt(count) * this.deviation);
  }
}
