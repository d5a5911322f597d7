/**
 * Densities of ranked LLRs. A report of rank k at y needs one sensor at y, k − 1 beyond |y| and the rest
 * within it. For unequal sensors the paper sums that over subsets; adding one sensor at a time gives the
 * same sums for every rank in O(MK).
 */
import { type Distribution, logMagnitudeTails } from "../../numerics/distribution.js";
import { logChoose } from "../../numerics/log-gamma.js";
import type { Population } from "./magnitude-grid.js";

/** log(p^n) from log p, with 0⁰ = 1. */
const logPower = (logBase: number, power: number): number => (power === 0 ? 0 : power * logBase);

/** log(M C(M − 1, k − 1)): the ways to pick the sensor of rank k, and those before it. */
export function logRankings(sensors: number, rank: number): number {
  return Math.log(sensors) + logChoose(sensors - 1, rank - 1);
}

/**
 * Adds a sensor to a polynomial whose coefficient n is the weight of n sensors beyond the magnitude.
 * The sensor lies beyond it or within it, or else, with weight `mark`, completes one of the `unmarked` ways.
 */
export function addSensor(
  ways: Float64Array,
  beyond: number,
  within: number,
  mark = 0,
  unmarked: Float64Array = ways,
): void {
  for (let n = ways.length - 1; n > 0; n--)
    ways[n] = ways[n] * within + ways[n - 1] * beyond + unmarked[n] * mark;
  ways[0] = ways[0] * within + unmarked[0] * mark;
}

/** The polynomial before any sensor is added. */
export function noSensors(length: number): Float64Array {
  return new Float64Array(length).fill(1, 0, 1);
}

const densityAt = (law: Distribution, y: number): number => Math.exp(law.logDensity(y));

/** Scales polynomials alike to a largest coefficient of 1, so that many sensors cannot underflow them. */
function logOfRescaling(...polynomials: Float64Array[]): number {
  const largest = Math.max(...polynomials.map((ways) => ways.reduce((a, b) => Math.max(a, b))));
  if (largest === 0) return 0;
  for (const ways of polynomials) for (let n = 0; n < ways.length; n++) ways[n] /= largest;
  return Math.log(largest);
}

/** The log density of the report of this rank (the paper's `pdf_of_ranked_llr`). */
export function logRankedDensity(populations: readonly Population[], rank: number, y: number): number {
  const [unmarked, marked] = [noSensors(rank), new Float64Array(rank)];
  let logScale = 0;
  for (const { law, count } of populations) {
    const { below, above } = logMagnitudeTails(law, Math.abs(y));
    if (populations.length === 1) {
      const others = logPower(above, rank - 1) + logPower(below, count - rank);
      return logRankings(count, rank) + law.logDensity(y) + others;
    }
    const [beyond, within, density] = [Math.exp(above), Math.exp(below), densityAt(law, y)];
    for (let sensor = 0; sensor < count; sensor++) {
      addSensor(marked, beyond, within, density, unmarked);
      addSensor(unmarked, beyond, within);
      logScale += logOfRescaling(marked, unmarked);
    }
  }
  return Math.log(marked[rank - 1]) + logScale;
}

/** The log of the joint density of the reports of ranks k − 1 and k (the paper's `joint`). */
export function logConsecutiveDensity(
  populations: readonly Population[],
  rank: number,
  previous: number,
  y: number,
): number {
  if (Math.abs(y) > Math.abs(previous)) return -Infinity;
  const neither = noSensors(rank - 1);
  const [first, second, both] = [0, 1, 2].map(() => new Float64Array(rank - 1));
  let logScale = 0;
  for (const { law, count } of populations) {
    const { above } = logMagnitudeTails(law, Math.abs(previous));
    const { below } = logMagnitudeTails(law, Math.abs(y));
    if (populations.length === 1) {
      const ways = Math.log(count) + logRankings(count - 1, rank - 1);
      const others = logPower(above, rank - 2) + logPower(below, count - rank);
      return ways + law.logDensity(previous) + law.logDensity(y) + others;
    }
    const [beyond, within] = [Math.exp(above), Math.exp(below)];
    const [atPrevious, atY] = [densityAt(law, previous), densityAt(law, y)];
    for (let sensor = 0; sensor < count; sensor++) {
      addSensor(both, beyond, within, atY, first);
      addSensor(both, 0, 1, atPrevious, second);
      addSensor(first, beyond, within, atPrevious, neither);
      addSensor(second, beyond, within, atY, neither);
      addSensor(neither, beyond, within);
      logScale += logOfRescaling(both, first, second, neither);
    }
  }
  return Math.log(both[rank - 2]) + logScale;
}
