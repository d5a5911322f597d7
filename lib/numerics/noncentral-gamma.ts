/**
 * The density of half a noncentral chi-square: a gamma variable whose shape a is raised by a Poisson count of mean μ.
 * With ν = a − 1 it is e^(−t−μ) (t/μ)^(ν/2) I_ν(2√(μt)).
 */
import { IncompleteGamma } from "./incomplete-gamma.js";
import { logFactorial } from "./log-gamma.js";

/** Where R = √(ν² + 4μt) is over this, Debye's expansion of I_ν in 1/R is good to 1e-15. */
const DEBYE_FROM = 30;
/** In means of the central law. */
const FAR_OUT = 100;

/** Debye's polynomials u_k(p)/p^k, by powers of p², from their recurrence (DLMF 10.41.9). */
const DEBYE: number[][] = [[1]];
for (let k = 0; k < 12; k++) {
  const next = new Array<number>(k + 2).fill(0);
  DEBYE[k].forEach((coefficient, j) => {
    const power = k + 2 * j;
    next[j] += coefficient * (power / 2 + 1 / (8 * (power + 1)));
    next[j + 1] -= coefficient * (power / 2 + 5 / (8 * (power + 3)));
  });
  DEBYE.push(next);
}

function debyeSeries(order: number, radius: number): number {
  const square = (order / radius) ** 2;
  let sum = 1;
  for (let k = 1, scale = 1 / radius; k < DEBYE.length && scale * DEBYE[k][0] > 1e-17; k++, scale /= radius) {
    let term = 0;
    for (let j = k; j >= 0; j--) term = term * square + DEBYE[k][j];
    sum += term * scale;
  }
  return sum;
}

export class NoncentralGamma {
  private readonly central: IncompleteGamma;

  constructor(private readonly shape: number) {
    this.central = new IncompleteGamma(shape);
  }

  /** The log of the density over the central one. Far out each is about −t, which must cancel before it is rounded. */
  logRatio(t: number, noncentrality: number): number {
    const order = this.shape - 1;
    const radius = Math.sqrt(order * order + 4 * noncentrality * t);
    if (radius <= DEBYE_FROM || t < FAR_OUT * this.shape)
      return this.logDensity(t, noncentrality) - this.logDensity(t, 0);
    const root = (2 * t) / (order + radius);
    const logGamma = logFactorial(this.shape) - Math.log(this.shape);
    const exponent = order * (Math.log(root / t) + 1) + noncentrality * (2 * root - 1) + logGamma;
    return exponent + Math.log(debyeSeries(order, radius) / Math.sqrt(2 * Math.PI * radius));
  }

  logDensity(t: number, noncentrality: number): number {
    const { shape } = this;
    const [order, product] = [shape - 1, noncentrality * t];
    const radius = Math.sqrt(order * order + 4 * product);
    if (radius > DEBYE_FROM) {
      // In terms of the root of μr² + νr = t, the large terms cancel before any is rounded.
      const root = (2 * t) / (order + radius);
      const exponent = order * (Math.log(root) - (root - 1)) - noncentrality * (root - 1) ** 2;
      return exponent + Math.log(debyeSeries(order, radius) / Math.sqrt(2 * Math.PI * radius));
    }
    let sum = 1;
    for (let j = 1, term = 1; term > 1e-17 * sum; j++) {
      term *= product / (j * (order + j));
      sum += term;
    }
    return this.central.logKernel(t) + Math.log((sum * shape) / t) - noncentrality;
  }
}
