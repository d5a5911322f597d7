/** The laws of a reading in each state, as densities of its logarithm, and their fits to weighted readings. */
import { logPoissonPeak } from "../../numerics/log-gamma.js";
import type { Column } from "./columns.js";

/** A receiver's readings in one state. */
export interface Moments {
  readonly count: number;
  readonly mean: number;
  readonly meanLog: number;
  readonly logVariance: number;
  /** log(mean) − meanLog, which is about 1/N for a chi-square. */
  readonly scatter: number;
}

/** The moments of the readings that are present. Each counts for its slot's chance of being in this state. */
export function momentsOf(
  { power, logs, blur }: Column,
  busy: Float64Array,
  state: "free" | "busy",
): Moments {
  const first = power.findIndex((each) => each > 0);
  const [origin, offset, sign] = [logs[first], state === "free" ? 1 : 0, state === "free" ? -1 : 1];
  // A trace of one reading keeps the moments defined for a receiver that is never present in this state.
  let count = 1e-100;
  let sum = count * power[first];
  let logSum = 0;
  let squares = 0;
  for (let slot = first; slot < power.length; slot++) {
    const log = logs[slot] - origin;
    if (Number.isNaN(log)) continue;
    const weight = offset + sign * busy[slot];
    count += weight;
    sum += weight * power[slot];
    logSum += weight * log;
    squares += weight * log * log;
  }
  const [mean, meanLog] = [sum / count, origin + logSum / count];
  return {
    count,
    mean,
    meanLog,
    logVariance: Math.max(0, squares / count - (logSum / count) ** 2) + blur,
    scatter: Math.max(0, Math.log(mean) - meanLog) + blur / 2,
  };
}

/** The gamma law's shape N/2 that has this scatter. The formula is within 1.5% of the maximum-likelihood one. */
export function shapeFor(scatter: number): number {
  return (3 - scatter + Math.sqrt((scatter - 3) ** 2 + 24 * scatter)) / (12 * scatter);
}

/** The one shape of several sets of readings, each of which spends a reading on its own mean. */
export function commonShape(sets: readonly Moments[]): number {
  const scatter = sets.reduce((sum, each) => sum + each.count * each.scatter, 0);
  const freedom = sets.reduce((sum, each) => sum + Math.max(each.count / 2, each.count - 1), 0);
  return shapeFor(scatter / freedom);
}

/** The mean log-density of log(reading), for a gamma law with the readings' own mean. */
export function gammaLogDensity(shape: number, scatter: number): number {
  return logPoissonPeak(shape) + Math.log(shape) - shape * scatter;
}

/** Adds each slot's log-likelihood under mean × χ²_N/N, with N = 2 × shape. */
export function addGamma(
  sums: Float64Array,
  { power, logs, blur }: Column,
  mean: number,
  shape: number,
): void {
  const [peak, logMean] = [gammaLogDensity(shape, blur / 2), Math.log(mean)];
  for (let slot = 0; slot < sums.length; slot++)
    if (power[slot] > 0) sums[slot] += peak - shape * (power[slot] / mean - 1 - (logs[slot] - logMean));
}

/** Adds each slot's log-likelihood under a law that is normal in decibels. */
export function addLogNormal(
  sums: Float64Array,
  { logs, blur }: Column,
  mean: number,
  variance: number,
): void {
  const peak = -0.5 * (Math.log(2 * Math.PI * variance) + blur / variance);
  for (let slot = 0; slot < sums.length; slot++) {
    const gap = logs[slot] - mean;
    if (!Number.isNaN(gap)) sums[slot] += peak - (gap * gap) / (2 * variance);
  }
}

/** Adds each slot's log-likelihood under a law that is gamma in decibels above `origin`, with this mean and variance. */
export function addLogGamma(
  sums: Float64Array,
  { logs, blur }: Column,
  origin: number,
  mean: number,
  variance: number,
): void {
  const height = mean - origin;
  const shape = Math.max(1, (height * height) / variance);
  const peak = gammaLogDensity(shape, 0) - Math.log(height) - blur / (2 * variance);
  for (let slot = 0; slot < sums.length; slot++) {
    const ratio = Math.max(1e-6, (logs[slot] - origin) / height);
    if (!Number.isNaN(ratio)) sums[slot] += peak + (shape - 1) * Math.log(ratio) - shape * (ratio - 1);
  }
}
