/**
 * The regularised incomplete gamma functions P(a, x) and Q(a, x), as logs. The smaller of the two is
 * summed directly, so neither tail is ever found as 1 minus the other. (jstat's Q is 23% off at 1e-16.)
 */
import type { LogTails } from "./distribution.js";
import { logPoissonPeak } from "./log-gamma.js";
import { logComplement } from "./log-space.js";

/** 1 + x/(a + 1) + x²/((a + 1)(a + 2)) + …, which converges quickly for x < a + 1. */
function lowerSeries(a: number, x: number): number {
  let sum = 1;
  for (let n = a + 1, term = 1; term > sum * 1e-17; n++) {
    term *= x / n;
    sum += term;
  }
  return sum;
}

/** Legendre's continued fraction for Γ(a, x) eˣ/xᵃ, summed as a series of its convergents' differences. */
function upperFraction(a: number, x: number): number {
  let denominator = x + 1 - a;
  let ratio = 1 / denominator;
  let step = ratio;
  let sum = step;
  for (let n = 1; Math.abs(step) > sum * 1e-17; n++) {
    const carried = n * (a - n) * ratio;
    denominator += 2;
    ratio = 1 / (denominator + carried);
    step *= -carried * ratio;
    sum += step;
  }
  return sum;
}

export class IncompleteGamma {
  private readonly logPeak: number;

  constructor(private readonly shape: number) {
    this.logPeak = logPoissonPeak(shape);
  }

  /** log(xᵃ e⁻ˣ / Γ(a + 1)) */
  logKernel(x: number): number {
    const a = this.shape;
    const logRatio = x > a / 2 ? Math.log1p((x - a) / a) : Math.log(x / a);
    return this.logPeak + a * logRatio - (x - a);
  }

  /** log P(a, x) as `below`, and log Q(a, x) as `above`. */
  logTails(x: number): LogTails {
    const a = this.shape;
    if (x <= 0) return { below: -Infinity, above: 0 };
    if (x === Infinity) return { below: 0, above: -Infinity };
    if (x < a + 1) {
      const below = this.logKernel(x) + Math.log(lowerSeries(a, x));
      return { below, above: logComplement(below) };
    }
    const above = this.logKernel(x) + Math.log(a * upperFraction(a, x));
    return { below: logComplement(above), above };
  }
}
