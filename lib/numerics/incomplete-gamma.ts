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

/** Near a shape this large, either sum above would take many thousands of terms. */
const LARGE_SHAPE = 1e5;

const polynomial = (coefficients: readonly number[], x: number): number =>
  coefficients.reduceRight((sum, each) => sum * x + each);

/** Temme's uniform expansion (DLMF 8.12), for x within 5% of a large a. Its coefficients are series in η. */
function nearLargeShape(a: number, x: number): LogTails {
  const excess = (x - a) / a;
  const eta = excess * Math.sqrt(2 * polynomial(LOG_SERIES, excess));
  const exponent = (a * eta * eta) / 2;
  const first = polynomial([-1 / 3, 1 / 12, -2 / 135, 1 / 864, 1 / 2835, -139 / 777600], eta);
  const second = polynomial([-1 / 540, -1 / 288, 1 / 378], eta);
  const normal = ERROR_FUNCTION.logTails(exponent).above - Math.LN2;
  const share = (Math.exp(-exponent - normal) * (first + second / a)) / Math.sqrt(2 * Math.PI * a);
  const outer = normal + Math.log1p(eta < 0 ? -share : share);
  return eta < 0
    ? { below: outer, above: logComplement(outer) }
    : { below: logComplement(outer), above: outer };
}

/** (δ − log(1 + δ))/δ² */
const LOG_SERIES = Array.from({ length: 13 }, (_, n) => (-1) ** n / (n + 2));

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
    if (a > LARGE_SHAPE && Math.abs(x - a) < 0.05 * a) return nearLargeShape(a, x);
    if (x < a + 1) {
      const below = this.logKernel(x) + Math.log(lowerSeries(a, x));
      return { below, above: logComplement(below) };
    }
    const above = this.logKernel(x) + Math.log(a * upperFraction(a, x));
    return { below: logComplement(above), above };
  }
}

/** P(|Z| > z) = Q(1/2, z²/2). */
export const ERROR_FUNCTION: IncompleteGamma = new IncompleteGamma(0.5);
