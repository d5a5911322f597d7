/** Learns the floors, N and a design SNR from some slots, and from nothing else in the table. */
import { InputError } from "../../input/input-error.js";
import { LIMITS } from "../../model/limits.js";
import type { Scenario } from "../../model/scenario.js";
import { noiseSlots, presentIn, type Readings, slotsLabelled } from "../readings.js";
import { realSamples, takesOwnSnrs } from "./design-scenario.js";
import { detectableSnr, estimateSnr, type Scaled, type SnrEstimate } from "./design-snr.js";
import { effectiveSamples, measureNoise, type Noise } from "./noise.js";
import { ownSnrs } from "./own-snrs.js";

/** A floor from n readings adds 1/n to the variance of reading/floor. This keeps that to a fifth. */
export const LEAST_FREE_READINGS = 5;

/** The slots to learn from. */
export interface TrainingSlots {
  readonly free: Int32Array;
  readonly busy: Int32Array;
}

export interface Trained {
  /** By receiver. One that is left out has none. */
  readonly noises: readonly (Noise | undefined)[];
  /** The N to design for: the given one, or the estimate as a whole number. */
  readonly samples: number;
  readonly estimate: SnrEstimate | undefined;
  /** Each receiver's own SNR, where these serve better than the common one. */
  readonly ownSnrs?: readonly number[];
  /** The SNR to design for when no slot is known to be busy. */
  readonly detectable: number;
}

/** Every labelled slot. A calibration file with no labels is a recording of noise. */
export function allTrainingSlots(readings: Readings): TrainingSlots {
  return { free: noiseSlots(readings), busy: slotsLabelled(readings, "busy") };
}

/** Undefined if no receiver has enough free readings. */
export function train(
  { power }: Readings,
  training: TrainingSlots,
  given: Scenario,
  givenSamples: number | undefined = realSamples(given),
): Trained | undefined {
  const free = power.map((column) => presentIn(column, training.free));
  const enough = [...free.keys()].filter((receiver) => free[receiver].length >= LEAST_FREE_READINGS);
  if (enough.length === 0) return undefined;
  const measured = measureNoise(enough.map((receiver) => free[receiver]));
  const estimated = effectiveSamples(measured);
  if (estimated === Infinity && givenSamples === undefined) {
    throw new InputError(
      'the free readings never vary, so N cannot be estimated: give "samples" in the scenario',
    );
  }
  const samples = givenSamples ?? Math.max(1, Math.min(LIMITS.samples, Math.round(estimated)));

  const noises = power.map((): Noise | undefined => undefined);
  const usable: Scaled[] = [];
  measured.forEach((noise, i) => {
    // Rounding can hide all of a receiver's noise. It is stuck only if it reads no more in the busy slots.
    const rises = (): boolean => training.busy.some((slot) => power[enough[i]][slot] > free[enough[i]][0]);
    if (noise.scatter === 0 && estimated < Infinity && !rises()) return;
    noises[enough[i]] = noise;
    usable.push({ power: power[enough[i]], floor: noise.floor });
  });
  const present = noises.reduce((sum, noise) => sum + (noise?.count ?? 0), 0) / training.free.length;
  const detectable = detectableSnr(Math.max(1, present) * samples);
  const estimate = estimateSnr(usable, training.busy, samples);
  const all = power.map((column, i) => ({ power: column, floor: noises[i]?.floor ?? Number.NaN }));
  const mayDiffer = usable.length > 1 && takesOwnSnrs(given, power.length);
  const own = estimate && mayDiffer ? ownSnrs(all, training, samples, estimate.snr) : undefined;
  return { noises, samples, estimate, ownSnrs: own, detectable };
}
