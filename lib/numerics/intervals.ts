import { platform } from "#platform";
import { Cache } from "./cache.js";

function betaQuantile(probability: number, alpha: number, beta: number): number {
  return platform.jstat().beta.inv(probability, alpha, beta);
}

/** A number with its uncertainty: a 95% interval from simulation, or the numerical error of an exact value. */
export interface Estimate {
  value: number;
  low: number;
  high: number;
}

/** The standard normal law has 2.5% above this. */
const Z = 1.959963984540054;

/** An outcome never seen in n trials may still have probability UNSEEN/n, at 97.5% confidence. */
export const UNSEEN: number = -Math.log(0.025);

function lowerBound(count: number, trials: number): number {
  if (count === 0) return 0;
  if (Math.min(count, trials - count) <= 200) {
    // jstat is accurate when the first parameter is the small one.
    return count <= trials - count
      ? betaQuantile(0.025, count, trials - count + 1)
      : 1 - betaQuantile(0.975, trials - count + 1, count);
  }
  const shifted = count - 0.5;
  const spread = Z * Math.sqrt((shifted * (trials - shifted)) / trials + (Z * Z) / 4);
  return (shifted + (Z * Z) / 2 - spread) / (trials + Z * Z);
}

/** A proportion: Clopper and Pearson's interval for small counts, and Wilson's, corrected, for large ones. */
export function proportion(count: number, trials: number): Estimate {
  return {
    value: count / trials,
    low: lowerBound(count, trials),
    high: 1 - lowerBound(trials - count, trials),
  };
}

/** The mean of a sample in which values[i] came up counts[i] times, allowing for values that never did. */
export function sampleMean(values: readonly number[], counts: readonly number[]): Estimate {
  const size = counts.reduce((sum, count) => sum + count, 0);
  const average = (of: (value: number) => number): number =>
    values.reduce((sum, value, i) => sum + of(value) * (counts[i] / size), 0);
  const least = values.reduce((a, b) => Math.min(a, b));
  const most = values.reduce((a, b) => Math.max(a, b));
  const value = Math.min(most, least + average((each) => each - least));
  const spread = Z * Math.sqrt(average((each) => (each - value) ** 2) / size);
  return {
    value,
    low: Math.max(least, value - spread - ((value - least) * UNSEEN) / size),
    high: Math.min(most, value + spread + ((most - value) * UNSEEN) / size),
  };
}

/** A weighted sum of independent estimates. The margins on each side add in quadrature (Zou and Donner, 2008). */
export function weightedSum(estimates: readonly Estimate[], weights: readonly number[]): Estimate {
  const value = estimates.reduce((sum, each, i) => sum + weights[i] * each.value, 0);
  const margin = (side: "low" | "high"): number =>
    Math.hypot(...estimates.map((each, i) => weights[i] * (each[side] - each.value)));
  return { value, low: value - margin("low"), high: value + margin("high") };
}

/** Student's law has 2.5% above this. */
function studentPoint(degrees: number): number {
  const share = betaQuantile(0.95, 0.5, degrees / 2);
  return Math.sqrt((degrees * share) / (1 - share));
}

const studentPoints = new Cache<number, number>(16);

/**
 * The jackknife, from a statistic of some independent groups and its values with each group left out in turn.
 * `reach` is half the width of a 95% interval.
 */
export function jackknife(value: number, leftOut: readonly number[]): { bias: number; reach: number } {
  const degrees = leftOut.length - 1;
  const shift = leftOut.reduce((sum, each) => sum + (each - value), 0) / leftOut.length;
  const squares = leftOut.reduce((sum, each) => sum + (each - value - shift) ** 2, 0);
  const point = studentPoints.get(degrees, () => studentPoint(degrees));
  return { bias: degrees * shift, reach: point * Math.sqrt((squares * degrees) / leftOut.length) };
}

/**
 * A proportion of trials that hang together (Korn and Graubard, 1998). They count as the number of independent trials
 * that would give an interval of this `reach`, and never as more than they are.
 */
export function clusteredProportion(value: number, reach: number, trials: number): Estimate {
  const asIndependent = (value * (1 - value) * Z ** 2) / reach ** 2;
  const effective = asIndependent > 0 ? Math.min(trials, asIndependent) : trials;
  return { ...proportion(value * effective, effective), value };
}
