/**
 * Among thousands of readings some stand high by chance, and a channel with few slots cannot tell. But the channels
 * of a recording have the same N, which together they show well.
 */
import { boundary } from "../../numerics/roots.js";
import { unitChiSquare } from "../calibration/noise.js";
import type { TrackEstimate } from "../inference/track.js";
import { median } from "../quantiles.js";

/** The chance that noise passes a test below, somewhere in a survey. */
const LEVEL = 0.002;
/** A channel's own N is trusted to within this many standard errors. */
const OWN = 4;
const MOST_SAMPLES = 1e7;
/** Noise that is surely this many times steadier than the rest is of another kind. */
const STEADIER = 10;

export type Levels = Omit<TrackEstimate, "occupancy">;

/** Chernoff's bound on the log of the chance that a Poisson count is this large. */
const logPoissonTail = (count: number, mean: number): number =>
  count > mean ? count - mean - count * Math.log(count / mean) : 0;

/** The least N that a channel's free readings leave likely. */
const leastSamples = ({ samples }: Levels, free: number): number =>
  free > 2.5 ? samples * Math.exp(-OWN * Math.sqrt(2 / (free - 1))) : 0;

/** The power that the highest of so many readings of noise reaches with this log of a chance, over the floor. */
function reachOf(samples: number, readings: number, logLevel: number): number {
  const law = unitChiSquare(samples);
  return boundary(
    (ratio) => law.logTails(ratio).above > logLevel - Math.log(readings),
    1,
    1 + 50 * law.deviation,
    30,
  );
}

/** The whole track as noise, unless it scatters too much for that. N (n log(mean) − Σ log(reading)) is near χ²ₙ₋₁. */
function asNoise(track: Float64Array, samples: number, logLevel: number): Levels | undefined {
  const floor = track.reduce((sum, power) => sum + power) / track.length;
  const scatter = samples * track.reduce((sum, power) => sum + Math.log(floor / power), 0);
  const freedom = (track.length - 1) * (1 + 1 / (3 * samples));
  if (!(scatter < Infinity && unitChiSquare(freedom).logTails(scatter / freedom).above > logLevel))
    return undefined;
  return { floor, samples, threshold: floor * reachOf(samples, track.length, logLevel) };
}

/** The threshold raised to what noise could reach, unless too many readings lie in between to be noise. */
function aboveChance(track: Float64Array, levels: Levels, common: number, logLevel: number): Levels {
  const { floor, threshold } = levels;
  const free = track.reduce((count, power) => count + Number(power <= threshold), 0);
  // The floor is the mean of the free readings, whose error widens the law of a reading over it.
  const samples = Math.max(common, leastSamples(levels, free)) / (1 + 1 / free);
  if (!(samples > 0 && samples < MOST_SAMPLES)) return levels;
  const ceiling = floor * reachOf(samples, track.length, logLevel);
  const between = track.reduce((count, power) => count + Number(power > threshold && power <= ceiling), 0);
  const expected = (free + between) * Math.exp(unitChiSquare(samples).logTails(threshold / floor).above);
  return ceiling > threshold && logPoissonTail(between, expected) > logLevel
    ? { ...levels, threshold: ceiling }
    : levels;
}

/** The channels' estimates, less what chance alone would give in one of so many. A weak signal stays if it recurs. */
export function allowForChance(
  estimates: readonly TrackEstimate[],
  trackOf: (column: number) => Float64Array,
): Levels[] {
  const common = median(estimates.map(({ samples }) => samples).filter(Number.isFinite));
  const logLevel = Math.log(LEVEL / estimates.length);
  return estimates.map((estimate, column) => {
    if (!(estimate.occupancy > 0 && common < MOST_SAMPLES)) return estimate;
    const track = trackOf(column).filter((power) => power >= 0);
    const isSteadier = leastSamples(estimate, track.length * (1 - estimate.occupancy)) > STEADIER * common;
    return (
      (isSteadier ? undefined : asNoise(track, common, logLevel)) ??
      aboveChance(track, estimate, common, logLevel)
    );
  });
}
