/** How well χ²_N/N describes the free readings, once each is divided by its receiver's floor. */

import { quantileOfSorted, thinned } from "../quantiles.js";
import { toDecibels } from "../readings.js";
import { effectiveSamples, type Noise, unitChiSquare, unitChiSquareQuantile } from "./noise.js";

/** The free readings against the chi-square model. */
export interface Fit {
  /** Kolmogorov's distance: the largest gap between the measured and the model's distribution function. */
  distance: number;
  /** The distance above which the fit is poor. */
  limit: number;
  /** The points of a quantile plot, in dB above the floor. */
  quantiles: { probability: number; modelDb: number; measuredDb: number }[];
}

const PROBABILITIES = [0.01, 0.02, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 0.98, 0.99];
/** Kolmogorov's 5% point. Chance passes it far less often here, since the model was fitted to the readings. */
const CHANCE = 1.358;
/** A long recording shows up any flaw, but one this small is of no account. */
const HARMLESS = { distance: 0.03, samplesRatio: 1.5 };
const SIGNIFICANCE = 0.001;

/** `ratios` holds each receiver's free readings over its floor. */
export function goodnessOfFit(ratios: readonly Float64Array[], samples: number): Fit {
  const sorted = Float64Array.from(ratios.flatMap((each) => [...thinned(each)])).sort();
  const law = unitChiSquare(samples);
  const distance = sorted.reduce((widest, ratio, rank) => {
    const model = Math.exp(law.logTails(ratio).below);
    return Math.max(widest, model - rank / sorted.length, (rank + 1) / sorted.length - model);
  }, 0);
  const quantiles = PROBABILITIES.filter((each) => Math.min(each, 1 - each) * sorted.length >= 0.5).map(
    (probability) => ({
      probability,
      modelDb: toDecibels(unitChiSquareQuantile(samples, probability)),
      measuredDb: toDecibels(quantileOfSorted(sorted, probability)),
    }),
  );
  return { distance, limit: Math.max(HARMLESS.distance, CHANCE / Math.sqrt(sorted.length)), quantiles };
}

/** Whether one of several receivers has an N of its own. By chance, N over its estimate is near χ²_(n−1)/(n − 1). */
export function hasOwnSpread(noise: Noise, samples: number, receivers: number): boolean {
  const ratio = samples / effectiveSamples([noise]);
  if (ratio === 0 || Math.max(ratio, 1 / ratio) < HARMLESS.samplesRatio) return false;
  const { below, above } = unitChiSquare(noise.count - 1).logTails(ratio);
  return Math.min(below, above) < Math.log(SIGNIFICANCE / (2 * receivers));
}
