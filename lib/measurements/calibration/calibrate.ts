import { InputError } from "../../input/input-error.js";
import type { Scenario } from "../../model/scenario.js";
import { median } from "../quantiles.js";
import { checkReadings, hasLabels, naming, presentIn, type Readings, toDecibels } from "../readings.js";
import { designSnrDb, givesSnr, scenarioForReadings } from "./design-scenario.js";
import { causeOfMisfit, type Heard } from "./fit-causes.js";
import { type Fit, goodnessOfFit, hasOwnSpread } from "./goodness-of-fit.js";
import { effectiveSamples, unitChiSquareQuantile } from "./noise.js";
import {
  allTrainingSlots,
  LEAST_FREE_READINGS,
  type Trained,
  type TrainingSlots,
  train,
} from "./training.js";

/** One receiver's calibration, as a tidy row. */
export type ReceiverCalibration = {
  receiver: string;
  freeReadings: number;
  /** Free readings too far from the rest to be noise. The estimates leave them out. */
  outliers: number;
  /** The noise floor in dB on the file's own reference, with its 95% interval. */
  floorDb: number;
  floorDbLow: number;
  floorDbHigh: number;
  /** The N that this receiver alone would give, or null if its readings never vary. */
  samples: number | null;
  /** Its median SNR in the busy slots, or null if it hears nothing above its floor. */
  snrDb: number | null;
};

/** What the labelled slots of a table say about its receivers. */
export interface Calibration {
  /** N: the effective number of real samples in a reading, or the number given. */
  samples: number;
  /** The design SNR that the busy slots suggest, or null if there are none. */
  snrDb: number | null;
  receivers: ReceiverCalibration[];
  /** Receivers that could not be calibrated. */
  leftOut: string[];
  fit: Fit;
  /** True if the readings had no labels, and a replay inferred which slots are free. */
  inferred?: boolean;
  warnings: string[];
}

function describeReceiver({ name, noise, free, busy }: Heard, samples: number): ReceiverCalibration {
  const floorAt = (probability: number): number =>
    toDecibels(noise.floor / unitChiSquareQuantile(noise.count * samples, probability));
  const snr = median(busy) / unitChiSquareQuantile(samples, 0.5) - 1;
  return {
    receiver: name,
    freeReadings: free.length,
    outliers: free.length - noise.count,
    floorDb: toDecibels(noise.floor),
    floorDbLow: floorAt(0.975),
    floorDbHigh: floorAt(0.025),
    samples: noise.scatter > 0 ? effectiveSamples([noise]) : null,
    snrDb: snr > 0 ? toDecibels(snr) : null,
  };
}

function fitWarnings(heard: readonly Heard[], { distance, limit }: Fit, samples: number): string[] {
  const names = (test: (each: Heard) => boolean): string[] => heard.filter(test).map(({ name }) => name);
  const model = `the chi-square model with N = ${samples}`;
  const gap = `distance ${distance.toFixed(3)}, limit ${limit.toFixed(3)}`;
  return [
    ...(distance > limit
      ? [`${model} fits the free readings poorly (${gap}): ${causeOfMisfit(heard, samples)}`]
      : []),
    ...naming(
      names(({ noise }) => hasOwnSpread(noise, samples, heard.length)),
      `another bandwidth, or a column to --ignore, may be why ${model} does not fit the spread of these receivers`,
    ),
    ...naming(
      names(({ noise, free }) => noise.count < free.length),
      "some free readings lie too far out to fit the model, and are left out of the floors of these receivers",
    ),
  ];
}

function snrWarnings(trained: Trained, given: Scenario): string[] {
  if (trained.estimate)
    return trained.estimate.aboveNoise
      ? []
      : ["the busy slots are no stronger than the free: check the labels"];
  const design = `${designSnrDb(trained)} dB, the weakest signal that stands clear of the measured noise`;
  return givesSnr(given)
    ? []
    : [
        `no slot is known to be busy, so the design is for ${design}: for another, give "snr" or "snrDb" in the scenario`,
      ];
}

/** What was learnt from these slots. Free readings that only stand in for noise draw no warning on their fit. */
export function describeTraining(
  readings: Readings,
  training: TrainingSlots,
  trained: Trained,
  isNoise = true,
): Calibration {
  const { noises, samples } = trained;
  const heard = noises.flatMap((noise, i): Heard[] => {
    if (!noise) return [];
    const [free, busy] = [training.free, training.busy].map((slots) =>
      presentIn(readings.power[i], slots).map((power) => power / noise.floor),
    );
    return [{ name: readings.receivers[i], noise, free, busy }];
  });
  const leftOut = readings.receivers.filter((_, i) => !noises[i]);
  const scarce = readings.receivers.filter(
    (_, i) => !noises[i] && presentIn(readings.power[i], training.free).length < LEAST_FREE_READINGS,
  );
  const fit = goodnessOfFit(
    heard.map(({ free }) => free),
    samples,
  );
  const warnings = [
    ...naming(scarce, `left out, with fewer than ${LEAST_FREE_READINGS} free readings`),
    ...naming(
      leftOut.filter((name) => !scarce.includes(name)),
      "left out, with free readings that never vary",
    ),
    ...(isNoise ? fitWarnings(heard, fit, samples) : []),
  ];
  const receivers = heard.map((each) => describeReceiver(each, samples));
  const snrDb = trained.estimate ? designSnrDb(trained) : null;
  return { samples, snrDb, receivers, leftOut, fit, warnings };
}

/** Trains on some slots, by default every labelled one, and describes the outcome. */
export function calibrateWhole(
  readings: Readings,
  given: Scenario,
  training: TrainingSlots = allTrainingSlots(readings),
): { trained: Trained; calibration: Calibration } {
  const trained = train(readings, training, given);
  if (!trained) {
    const rule = `a receiver must have at least ${LEAST_FREE_READINGS} readings in free slots`;
    const marks =
      readings.summary?.missingValues.map(({ value }) => `, with ${value} as missing`).join("") ?? "";
    const got = `${training.free.length} free slots, and none has${marks}`;
    throw new InputError(`to calibrate, ${rule} (got ${got}): give some noise with --calibrate or --free`);
  }
  const calibration = describeTraining(readings, training, trained);
  const warnings = [
    ...(hasLabels(readings)
      ? []
      : ["the calibration has no truth labels, so every slot of it is taken as free"]),
    ...calibration.warnings,
    ...snrWarnings(trained, given),
  ];
  return { trained, calibration: { ...calibration, warnings } };
}

/**
 * Each receiver's noise floor and the effective N from the free slots, a design SNR from the busy ones, and
 * how well the chi-square model fits. A scenario's `samples` takes the place of the estimate.
 *
 * @example const { samples, snrDb, receivers } = calibrate(await readReadings("roof.csv"));
 */
export function calibrate(readings: Readings, scenario: Scenario = {}): Calibration {
  checkReadings("readings", readings);
  return calibrateWhole(readings, scenarioForReadings(scenario, readings.receivers.length).given).calibration;
}
