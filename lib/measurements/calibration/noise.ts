/**
 * The noise model: on a free channel a receiver reads floor × χ²_N / N. Each receiver has its own floor,
 * and all share N.
 *
 * The floor's estimate is the mean. For N, with a = N/2 and g(x) = log x − ψ(x), a receiver's n readings have
 *
 *   E[ n log(mean) − Σ log(reading) ] = n (g(a) − g(na)),
 *
 * whatever its floor. Solving this, summed over receivers, maximises the likelihood given the means. Plain
 * maximum likelihood would drop g(na), and overstate N by a quarter at five readings a receiver.
 */
import { GammaDistribution } from "../../numerics/gamma-distribution.js";
import { boundary } from "../../numerics/roots.js";
import { median, thinned } from "../quantiles.js";

/** One receiver's free readings, summed up. */
export interface Noise {
  /** The readings that count, which are those from `least` to `most`. */
  readonly count: number;
  readonly least: number;
  readonly most: number;
  readonly floor: number;
  /** n log(mean) − Σ log(reading): 0 if the readings never vary. */
  readonly scatter: number;
}

/**
 * A reading this many robust deviations of log power from the median is no noise, but a transmission in a
 * slot labelled free, or a fault. The logarithm of a chi-square has a short upper tail and a long lower one.
 */
const OUTLIER = { above: 6, below: 20 };
const DEVIATIONS_PER_MAD = 1.4826;

/** The law of χ² divided by its degrees of freedom, whose mean is 1. */
export function unitChiSquare(freedom: number): GammaDistribution {
  return new GammaDistribution(freedom / 2, 2 / freedom);
}

export function unitChiSquareQuantile(freedom: number, probability: number): number {
  const law = unitChiSquare(freedom);
  const target = Math.log(probability);
  return boundary((x) => law.logTails(x).below < target, 1e-30, 1 + 10 * law.deviation, 40);
}

/** log x − ψ(x), by its asymptotic series. */
function logMinusDigamma(x: number): number {
  if (x < 12) return logMinusDigamma(x + 1) + 1 / x - Math.log1p(1 / x);
  const small = 1 / (x * x);
  return 0.5 / x + small * (1 / 12 - small * (1 / 120 - small * (1 / 252 - small / 240)));
}

function summarise(readings: Float64Array, centre: number, deviation: number): Noise {
  const reach = deviation > 0 ? deviation : Infinity;
  const [least, most] = [centre * Math.exp(-OUTLIER.below * reach), centre * Math.exp(OUTLIER.above * reach)];
  let [count, sum, logSum] = [0, 0, 0];
  for (let i = 0; i < readings.length; i++) {
    if (readings[i] < least || readings[i] > most) continue;
    const ratio = readings[i] / centre;
    count++;
    sum += ratio;
    logSum += Math.log(ratio);
  }
  const scatter = Math.max(0, count * Math.log(sum / count) - logSum);
  return { count, least, most, floor: (centre * sum) / count, scatter };
}

/** Each receiver's noise, from its free readings, of which it must have some. */
export function measureNoise(free: readonly Float64Array[]): Noise[] {
  const centres = free.map(median);
  const spreads = free.map((readings, receiver) =>
    median(thinned(readings).map((power) => Math.abs(Math.log(power / centres[receiver])))),
  );
  // A few readings may lie close together by chance, so no receiver is held to less than the usual spread.
  const usual = median(spreads);
  const degrees = free.reduce((sum, { length }) => sum + length - 1, 0);
  const allowance = DEVIATIONS_PER_MAD * (1 + 20 / degrees);
  return free.map((readings, i) => summarise(readings, centres[i], allowance * Math.max(spreads[i], usual)));
}

/** N, not rounded. It is infinite if no receiver's readings vary. */
export function effectiveSamples(noises: readonly Noise[]): number {
  const varying = noises.filter(({ scatter }) => scatter > 0);
  if (varying.length === 0) return Infinity;
  const excess = (shape: number): number =>
    varying.reduce(
      (sum, { count, scatter }) =>
        sum + count * (logMinusDigamma(shape) - logMinusDigamma(count * shape)) - scatter,
      0,
    );
  return 2 * boundary((shape) => excess(shape) > 0, 1e-3, 1e12);
}
