/** Calibrates a recording on itself, when it has no labels. */
import { InputError } from "../../input/input-error.js";
import { LIMITS } from "../../model/limits.js";
import type { Scenario } from "../../model/scenario.js";
import type { Estimate } from "../../numerics/intervals.js";
import { describeTraining } from "../calibration/calibrate.js";
import type { CrossValidation } from "../calibration/cross-validation.js";
import { designScenario, givesSnr, realSamples } from "../calibration/design-scenario.js";
import { forTarget, targetOf } from "../calibration/false-alarms.js";
import { LEAST_FREE_READINGS, type Trained, type TrainingSlots, train } from "../calibration/training.js";
import { counted, presentIn, type Readings, someNames } from "../readings.js";
import { columnOf } from "./columns.js";
import { inferredPrior, withFewestErrors } from "./design.js";
import { busyShare, inferredOccupancy, widenFloors } from "./intervals.js";
import { commonShape, momentsOf } from "./laws.js";
import { drawStates } from "./states.js";
import { type Inference, inferWithZeros } from "./zeros.js";

export interface SelfCalibration extends CrossValidation {
  /** The readings to decide on. */
  readonly readings: Readings;
  /** The share of the slots that the mixture takes as busy, those too weak to be declared included. */
  readonly occupancy: Estimate;
}

const CALIBRATE = 'give a recording of noise with --calibrate ("calibrateOn" in code)';
/** With a smaller share of busy slots, the file has one level. With a larger, it shows little of its floor. */
const DOUBTFUL = { below: 0.01, above: 0.95 };

function drawLabels({ slots, busy }: Inference): TrainingSlots {
  const states = drawStates(busy);
  return { free: slots.filter((_, i) => states[i] === 0), busy: slots.filter((_, i) => states[i] === 1) };
}

/** The N of free readings that never vary, from their rounding. Undefined if some do vary. */
function samplesOfRounding({ power }: Readings, { free }: TrainingSlots): number | undefined {
  const columns = power.map((column) => presentIn(column, free));
  const enough = columns.filter(({ length }) => length >= LEAST_FREE_READINGS);
  if (enough.some((column) => column.some((each) => each !== column[0]))) return undefined;
  const noises = enough.map((column) => momentsOf(columnOf(column), new Float64Array(column.length), "free"));
  return Math.min(LIMITS.samples, Math.round(2 * commonShape(noises)));
}

function trainOn(readings: Readings, training: TrainingSlots, given: Scenario): Trained {
  const trained = train(
    readings,
    training,
    given,
    realSamples(given) ?? samplesOfRounding(readings, training),
  );
  if (trained) return trained;
  const rule = `a receiver must have at least ${LEAST_FREE_READINGS} readings of noise`;
  const got = `${counted(training.free.length, "quiet slot")} in ${readings.truth.length}`;
  throw new InputError(`to infer a floor with no labels, ${rule} (got ${got}): ${CALIBRATE}`);
}

function doubts({ summary }: Readings, inference: Inference): string[] {
  const share = busyShare(inference);
  const flags = summary?.skipped.filter(({ reason }) => reason.includes("--truth")) ?? [];
  const warnings: string[] = [];
  if (flags.length > 0)
    warnings.push(`if ${someNames(flags.map(({ name }) => name))} holds labels, name it with --truth`);
  if (inference.isQuietZero) {
    const floor = "so they are taken as free, and the floor is only a stand-in below the weakest reading";
    warnings.push(
      `many slots read zero or "not heard", ${floor}: if they are dropouts, name the value with --missing`,
    );
  } else if (share < DOUBTFUL.below) {
    const doubt =
      "the file cannot tell always free from always busy, or from a signal too weak to stand apart";
    warnings.push(
      `the readings keep to one level, which is taken as noise, but ${doubt}: to tell, ${CALIBRATE}`,
    );
  } else if (share > DOUBTFUL.above) {
    const doubt = "if those hold a weak signal, the channel is always busy";
    warnings.push(`the floor rests on the few quietest slots, and ${doubt}: to tell, ${CALIBRATE}`);
  }
  return warnings;
}

export function calibrateOnItself(recorded: Readings, given: Scenario, falseAlarm?: number): SelfCalibration {
  if (!recorded.power.some((column) => column.some((each) => each > 0)))
    throw new InputError(`to infer a floor with no labels, some reading must be above zero: ${CALIBRATE}`);
  const inference = inferWithZeros(recorded.power, recorded.summary?.silent ?? 0);
  const readings = { ...recorded, power: inference.power };
  const training = drawLabels(inference);
  const learnt = trainOn(readings, training, given);
  const calibration = describeTraining(readings, training, learnt, !inference.isQuietZero);

  const hasPrior = given.priorFree !== undefined || given.traffic !== undefined;
  const scenario = hasPrior ? given : { ...given, priorFree: inferredPrior(inference) };
  const { priorFree } = designScenario(scenario, learnt, readings.power.length);
  const trained = givesSnr(given) ? learnt : withFewestErrors(learnt, inference, priorFree);
  const floors = trained.noises.map((noise) => noise?.floor ?? Number.NaN);
  const plain = { floors, scenario: designScenario(scenario, trained, floors.length) };
  const target = targetOf(falseAlarm, training.free.length);
  const whole = forTarget(plain, target, {
    noise: readings.power,
    free: training.free,
    pattern: readings.power,
  });
  return {
    readings,
    occupancy: inferredOccupancy(inference),
    folds: new Uint8Array(readings.truth.length),
    detectors: new Map([[0, whole]]),
    calibration: { ...calibration, receivers: widenFloors(calibration.receivers, inference), inferred: true },
    whole,
    warnings: [...doubts(recorded, inference), ...(target?.warnings ?? [])],
  };
}
