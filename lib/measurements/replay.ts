/** Runs recorded readings through the fusion centre, and scores its decisions. */
import { z } from "zod";
import { keys, validated } from "../input/validation.js";
import { STATE_NAMES } from "../model/channel.js";
import { type FullScenario, ofSensor, type Scenario } from "../model/scenario.js";
import { llrLawOf } from "../model/signals/llr-law.js";
import { Cache } from "../numerics/cache.js";
import { type Estimate, proportion } from "../numerics/intervals.js";
import { fuse } from "../schemes/fuse.js";
import { FusionCentre } from "../schemes/fusion-centre.js";
import type { Calibration } from "./calibration/calibrate.js";
import { crossValidate, type Detector } from "./calibration/cross-validation.js";
import { scenarioForReadings } from "./calibration/design-scenario.js";
import { checkReadings, type Readings } from "./readings.js";

/** How to replay a table of readings. */
export interface ReplayOptions {
  /** The scheme (`ordered-map` by default) and its settings. `samples` and the SNR replace the estimates. */
  scenario?: Scenario;
  /** Other readings to calibrate on. Without them, the replay cross-validates. */
  calibrateOn?: Readings;
}

/** What happened in one slot, as a tidy row. */
export type SlotDecision = {
  /** Counted from 1. */
  slot: number;
  time: string | null;
  truth: "free" | "busy" | null;
  decision: "free" | "busy";
  reports: number;
  /** The calibrated receivers that had a reading. */
  sensors: number;
};

/** The outcome of a replay. */
export interface Replay {
  slots: number;
  freeSlots: number;
  busySlots: number;
  falseAlarms: number;
  misses: number;
  /** With a 95% interval that takes the slots as independent. Null without slots of that kind. */
  falseAlarmProbability: Estimate | null;
  missProbability: Estimate | null;
  /** The slots declared busy, labelled or not. */
  declaredBusy: number;
  /** Their share of all the slots. */
  occupancy: number;
  meanReports: number;
  /** The mean number of calibrated receivers with a reading: the reports needed with no early stop. */
  meanSensors: number;
  missingReadings: number;
  /** The design for the whole calibration. Each fold of a cross-validation has its own N and SNR. */
  scenario: FullScenario;
  calibration: Calibration;
  /** Every warning, those of the files and the calibration included. */
  warnings: string[];
  decisions: SlotDecision[];
}

const optionsSchema = keys({ scenario: z.unknown(), calibrateOn: z.custom<Readings>() });

/** The fusion centre at work: from a slot's readings to LLRs, and through the rule to a decision. */
function decider(
  readings: Readings,
  { floors, scenario }: Detector,
  centre: FusionCentre,
): (slot: number) => SlotDecision {
  const { power, times, truth } = readings;
  const laws = floors.map((_, sensor) => llrLawOf(scenario, ofSensor(scenario.snr, sensor)));
  const llrs = new Float64Array(floors.length);
  return (slot) => {
    const present: number[] = [];
    for (let sensor = 0; sensor < floors.length; sensor++) {
      const energy = (scenario.samples * power[sensor][slot]) / floors[sensor];
      if (Number.isNaN(energy)) continue;
      llrs[sensor] = laws[sensor].llrOfStatistic(energy);
      present.push(sensor);
    }
    const { decision, reports } = fuse(centre, present, llrs);
    const sensors = present.length;
    return {
      slot: slot + 1,
      time: times[slot],
      truth: truth[slot],
      decision: STATE_NAMES[decision],
      reports,
      sensors,
    };
  };
}

function score(
  decisions: readonly SlotDecision[],
): Omit<Replay, "missingReadings" | "scenario" | "calibration" | "warnings" | "decisions"> {
  const total = (of: (row: SlotDecision) => number | boolean): number =>
    decisions.reduce((sum, row) => sum + Number(of(row)), 0);
  const freeSlots = total(({ truth }) => truth === "free");
  const busySlots = total(({ truth }) => truth === "busy");
  const falseAlarms = total(({ truth, decision }) => truth === "free" && decision === "busy");
  const misses = total(({ truth, decision }) => truth === "busy" && decision === "free");
  const declaredBusy = total(({ decision }) => decision === "busy");
  return {
    slots: decisions.length,
    freeSlots,
    busySlots,
    falseAlarms,
    misses,
    falseAlarmProbability: freeSlots > 0 ? proportion(falseAlarms, freeSlots) : null,
    missProbability: busySlots > 0 ? proportion(misses, busySlots) : null,
    declaredBusy,
    occupancy: declaredBusy / decisions.length,
    meanReports: total(({ reports }) => reports) / decisions.length,
    meanSensors: total(({ sensors }) => sensors) / decisions.length,
  };
}

/**
 * Runs recorded readings through the fusion centre, slot by slot, with the receivers present in each.
 * No slot is decided by a calibration that saw it.
 *
 * @example const { misses, meanReports, meanSensors } = replay(readings, { scenario: { scheme: "dp" } });
 */
export function replay(readings: Readings, options: ReplayOptions = {}): Replay {
  checkReadings("readings", readings);
  const { scenario = {}, calibrateOn } = validated(optionsSchema, options, "the options");
  if (calibrateOn !== undefined) checkReadings("calibrateOn", calibrateOn);
  const { given, warnings: unused } = scenarioForReadings(scenario, readings.receivers.length);
  const {
    folds,
    detectors,
    calibration,
    whole,
    warnings: doubts,
  } = crossValidate(readings, calibrateOn, given);

  const centres = new Cache<string, FusionCentre>(detectors.size);
  const deciders: ((slot: number) => SlotDecision)[] = [];
  for (const [fold, detector] of detectors) {
    const centre = centres.get(
      `${detector.scenario.samples} ${detector.scenario.snr}`,
      () => new FusionCentre(detector.scenario),
    );
    deciders[fold] = decider(readings, detector, centre);
  }
  const decisions = Array.from(folds, (fold, slot) => deciders[fold](slot));

  const silent = decisions.filter(({ sensors }) => sensors === 0).length;
  const warnings = [
    ...readings.warnings,
    ...(calibrateOn?.warnings ?? []).map((warning) => `in the calibration file, ${warning}`),
    ...unused,
    ...calibration.warnings,
    ...doubts,
    ...(silent > 0 ? [`slots with no receiver present are decided on the prior: ${silent} of them`] : []),
  ];
  return {
    ...score(decisions),
    missingReadings: readings.missing,
    scenario: whole.scenario,
    calibration,
    warnings,
    decisions,
  };
}
