/** Gives each slot a calibration that has not seen it. */
import { InputError } from "../../input/input-error.js";
import type { Scenario } from "../../model/scenario.js";
import { inferStates } from "../inference/states.js";
import { quantile, thinned } from "../quantiles.js";
import { nameKey, naming, type Readings, someNames } from "../readings.js";
import { type Calibration, calibrateWhole } from "./calibrate.js";
import { designScenario, givesSnr } from "./design-scenario.js";
import type { Detector } from "./detector.js";
import { forTarget, targetOf } from "./false-alarms.js";
import { dealFolds, foldsOfCopies, UNSEEN, without } from "./folds.js";
import {
  allTrainingSlots,
  LEAST_FREE_READINGS,
  type Trained,
  type TrainingSlots,
  train,
} from "./training.js";

export interface CrossValidation {
  /** Each slot's fold, which is a key of `detectors`. */
  readonly folds: Uint8Array;
  readonly detectors: ReadonlyMap<number, Detector>;
  /** The calibration on every labelled slot, and its detector. */
  readonly calibration: Calibration;
  readonly whole: Detector;
  readonly warnings: string[];
}

/** Even at N = 1, three readings in four are above a tenth of the floor. */
const BELOW_FLOOR = 0.1;

/** By name, or in order where the names are only those of files or the places of columns. */
function matchReceivers(readings: Readings, source: Readings): number[] {
  const known = source.receivers.map(nameKey);
  const twins = readings.receivers.map((name) => known.indexOf(nameKey(name)));
  const isUnnamed = [readings, source].some(({ summary }) => summary?.named === false);
  return isUnnamed && twins.includes(-1) && twins.length === known.length ? [...twins.keys()] : twins;
}

/** Signs that two files do not belong together. */
function mismatches(
  readings: Readings,
  source: Readings,
  twins: readonly number[],
  { floors }: Detector,
): string[] {
  const strangers = readings.receivers.filter((_, receiver) => twins[receiver] < 0);
  const sunken = readings.receivers.filter((_, receiver) => {
    const present = thinned(readings.power[receiver]).filter((power) => power > 0);
    return quantile(present, 0.75) < BELOW_FLOOR * floors[receiver];
  });
  const units = `the readings are ${readings.unit} and the calibration is ${source.unit}`;
  const pairs = readings.receivers.flatMap((name, i) =>
    twins[i] < 0 || nameKey(name) === nameKey(source.receivers[twins[i]])
      ? []
      : `${name} = ${source.receivers[twins[i]]}`,
  );
  return [
    ...naming(twins.length > 1 ? pairs : [], "the calibration's receivers are matched in order"),
    ...naming(strangers, "left out, as the calibration does not have them"),
    ...naming(sunken, "far below their calibrated floors, as if on another scale"),
    ...(readings.unit === source.unit ? [] : [`${units}: 0 dB is taken as a power of 1`]),
  ];
}

/** A smaller share of the slots may be only the noise's tail. */
const LEAST_BURSTS = 0.01;

/** Where only quiet stretches are labelled, the other slots may show the signal. */
function unlabelledBursts({ power, truth }: Readings): Int32Array | undefined {
  if (!truth.includes(null) || !power.some((column) => column.some((each) => each > 0))) return undefined;
  const { slots, busy } = inferStates(power);
  const bursts = slots.filter((slot, i) => busy[i] > 0.5 && truth[slot] === null);
  return bursts.length > LEAST_BURSTS * slots.length ? bursts : undefined;
}

export function crossValidate(
  readings: Readings,
  separate: Readings | undefined,
  given: Scenario,
  falseAlarm?: number,
): CrossValidation {
  const source = separate ?? readings;
  const twins = matchReceivers(readings, source);
  const labelled = allTrainingSlots(source);
  const bursts =
    separate || labelled.busy.length > 0 || givesSnr(given) ? undefined : unlabelledBursts(readings);
  const training = { free: labelled.free, busy: bursts ?? labelled.busy };
  const { trained, calibration } = calibrateWhole(source, given, training);
  const target = targetOf(falseAlarm, training.free.length);
  const detectorOf = (learnt: Trained, { free }: TrainingSlots): Detector => {
    const floors = twins.map((twin) => learnt.noises[twin]?.floor ?? Number.NaN);
    const plain = { floors, scenario: designScenario(given, learnt, twins.length) };
    const noise = twins.map((twin) => source.power[twin]);
    return forTarget(plain, target, { noise, free, pattern: readings.power });
  };
  const whole = detectorOf(trained, training);
  if (whole.floors.every(Number.isNaN)) {
    const calibrated = someNames(calibration.receivers.map(({ receiver }) => receiver));
    const got = someNames(readings.receivers);
    throw new InputError(`some receiver must be among the calibrated ones, ${calibrated} (got ${got})`);
  }

  const dealt = dealFolds(training, source.truth.length);
  const folds = separate ? foldsOfCopies(readings, separate, dealt, twins) : dealt;
  const detectors = new Map<number, Detector>();
  for (const fold of new Set(folds)) {
    const seen = fold === UNSEEN ? training : without(training, dealt, fold);
    const partial = fold === UNSEEN ? trained : train(source, seen, given);
    if (!partial) {
      const rule = `a receiver must keep ${LEAST_FREE_READINGS} free readings when some are held out`;
      const fix = "record more, or give a separate calibration file";
      throw new InputError(`to cross-validate, ${rule} (got ${training.free.length} free slots): ${fix}`);
    }
    detectors.set(fold, fold === UNSEEN ? whole : detectorOf(partial, seen));
  }

  const warnings = separate ? mismatches(readings, separate, twins, whole) : [];
  const copies = separate ? folds.filter((fold) => fold !== UNSEEN).length : 0;
  if (copies > 0)
    warnings.push(`slots that are in the calibration file too are cross-validated: ${copies} of them`);
  warnings.push(...(target?.warnings ?? []));
  const patchy = readings.receivers.filter(
    (_, i) => whole.floors[i] > 0 && [...detectors.values()].some(({ floors }) => Number.isNaN(floors[i])),
  );
  warnings.push(...naming(patchy, "left out of some slots, with too few free readings outside their fold"));
  return { folds, detectors, calibration, whole, warnings };
}
