/**
 * How well noise alone can explain a level over time. Real noise is seldom quite chi-square, and two states would
 * fit any flaw better than none. So the rival of a mixture is the best of several laws with one peak.
 */
import { logPoissonPeak } from "../../numerics/log-gamma.js";
import { median } from "../quantiles.js";
import { type Column, DECIBEL } from "./columns.js";
import { gammaLogDensity, shapeFor } from "./laws.js";

/** Only a chi-square itself may spread further than this and be noise. */
const WIDEST = 6 * DECIBEL;
/** Noise this narrow may be normal in linear power, which makes its cube a gamma. */
const NARROW = 0.5 * DECIBEL;
/** The chi-square of one real sample has shape ½. */
const LEAST_SHAPE = 0.4;
/**
 * Powers of a reading that may be gamma, times the deviation of its logarithm: about minus its skew in decibels.
 * Noise is skewed downwards no more than a chi-square is, and upwards only as a peak detector's is, which is narrow.
 */
const SKEWS = [-0.6, -0.4, -0.2, 0.001, 0.2, 0.4, 0.6, 0.8];
const WIDEST_PEAKS = 2.5 * DECIBEL;
/** The degrees of freedom of Student's laws, for noise with long tails. */
const TAILS = [3, 6, 15];

function meanOf(values: Float64Array, of: (value: number) => number): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += of(values[i]);
  return sum / values.length;
}

/** The mean log-density if reading^exponent is gamma. `logs` have mean 0. */
function powerOfGamma(logs: Float64Array, blur: number, exponent: number): number {
  const scatter = Math.log(meanOf(logs, (log) => Math.exp(exponent * log))) + (exponent ** 2 * blur) / 2;
  const shape = Math.max(LEAST_SHAPE, shapeFor(scatter));
  return scatter < Infinity ? gammaLogDensity(shape, scatter) + Math.log(Math.abs(exponent)) : -Infinity;
}

const logGamma = (x: number): number => (x - 1) * Math.log(x) - x - logPoissonPeak(x);

/** The mean log-density under Student's law about the median, with its scale fitted by EM. */
function student(squares: Float64Array, freedom: number): number {
  let scale = median(squares) / 0.5;
  for (let step = 0; step < 5; step++)
    scale *= meanOf(squares, (square) => ((freedom + 1) * square) / (freedom * scale + square));
  const peak = logGamma((freedom + 1) / 2) - logGamma(freedom / 2) - Math.log(Math.PI * freedom * scale) / 2;
  return peak - ((freedom + 1) / 2) * meanOf(squares, (square) => Math.log1p(square / (freedom * scale)));
}

/** The log-likelihood of the logarithms of a level, as independent noise. */
export function steadyNoise({ logs, blur }: Pick<Column, "logs" | "blur">): number {
  const [mean, middle] = [meanOf(logs, (log) => log), median(logs)];
  const centred = logs.map((log) => log - mean);
  const deviation = Math.sqrt(meanOf(centred, (log) => log * log) + blur);
  const densities = [powerOfGamma(centred, blur, 1)];
  if (deviation < NARROW) densities.push(powerOfGamma(centred, blur, 3));
  if (deviation < WIDEST) {
    const squares = logs.map((log) => (log - middle) ** 2 + blur);
    densities.push(
      ...SKEWS.filter((skew) => skew < deviation && (skew > 0 || deviation < WIDEST_PEAKS)).map((skew) =>
        powerOfGamma(centred, blur, skew / deviation),
      ),
      ...TAILS.map((freedom) => student(squares, freedom)),
    );
  }
  return logs.length * Math.max(...densities);
}

/** How far a forecast of the floor moves towards each reading. */
const PACES = [0.01, 0.02, 0.05, 0.1, 0.2, 0.35, 0.6, 0.9];
/** How much of its distance from the overall mean it keeps for the next slot. */
const MEMORIES = [1, 0.95, 0.8, 0.5];

/** The same about a floor that wanders: each level is divided by its forecast from the slots before it. */
export function driftingNoise({ power, logs, blur }: Column): number {
  const mean = meanOf(power, (level) => level);
  const forecasts = new Float64Array(power.length);
  let best = { scatter: Infinity, surprises: logs };
  for (const pace of PACES) {
    for (const memory of MEMORIES) {
      for (let slot = 0, floor = mean; slot < power.length; slot++) {
        forecasts[slot] = floor;
        const moved = floor + Math.max(pace, 1 / (slot + 1.5)) * (power[slot] - floor);
        floor = mean + memory * (moved - mean);
      }
      const surprises = logs.map((log, slot) => log - Math.log(forecasts[slot]));
      const scatter = Math.log(meanOf(surprises, Math.exp)) - meanOf(surprises, (log) => log);
      if (scatter < best.scatter) best = { scatter, surprises };
    }
  }
  return steadyNoise({ logs: best.surprises, blur });
}

/** Kurtosis less the square of skew is 1 for two exact levels, and 3 for normal noise. Few slots need less of it. */
const leastBlend = (slots: number): number => 1 + Math.min(1.1, slots / 25);
const STANDARD_ERRORS = 2.3;

/** A quick test that spares most noise the fit: the cube root of a chi-square is close to white normal noise. */
export function isPlainNoise({ power }: Column): boolean {
  const roots = power.map(Math.cbrt);
  const mean = meanOf(roots, (root) => root);
  const deviation = Math.sqrt(meanOf(roots, (root) => (root - mean) ** 2));
  let [skew, kurtosis, memory, recent] = [0, 0, 0, 0];
  for (let slot = 0; slot < roots.length; slot++) {
    const score = (roots[slot] - mean) / deviation;
    skew += score * score * score;
    kurtosis += score * score * score * score - 3;
    memory += score * recent;
    recent = 0.8 * recent + 0.6 * score;
  }
  const limit = STANDARD_ERRORS * Math.sqrt(roots.length);
  const flaws = [skew / Math.sqrt(6), kurtosis / Math.sqrt(24), memory];
  const blend = kurtosis / roots.length + 3 - (skew / roots.length) ** 2;
  return blend > leastBlend(roots.length) && flaws.every((flaw) => Math.abs(flaw) < limit);
}
