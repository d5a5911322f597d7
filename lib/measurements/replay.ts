/** Runs recorded readings through the fusion centre, and scores its decisions. */
import { z } from "zod";
import { keys, validated } from "../input/validation.js";
import { BUSY, STATE_NAMES } from "../model/channel.js";
import type { FullScenario, Scenario } from "../model/scenario.js";
import { type Estimate, proportion } from "../numerics/intervals.js";
import { type Burst, findBursts, occupancyOf, tidySeconds } from "./bursts.js";
import type { Calibration } from "./calibration/calibrate.js";
import { crossValidate } from "./calibration/cross-validation.js";
import { scenarioForReadings } from "./calibration/design-scenario.js";
import { decide, type Outcomes } from "./decide.js";
import { calibrateOnItself } from "./inference/self-calibration.js";
import { checkReadings, hasLabels, type Readings, toDecibels } from "./readings.js";

/** How to replay a table of readings. */
export interface ReplayOptions {
  /** The scheme (`ordered-map` by default) and its settings. `samples` and the SNR replace the estimates. */
  scenario?: Scenario;
  /** Other readings to calibrate on. Without them, the replay cross-validates on its labels, or infers the floors. */
  calibrateOn?: Readings;
}

/** What happened in one slot, as a tidy row. */
export type SlotDecision = {
  /** Counted from 1. */
  slot: number;
  /** As the file wrote it. For IQ, the seconds from the start. */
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
  /**
   * `occupancy` is their share of all the slots, and `occupancyLow` and `occupancyHigh` bound its 95% interval, which
   * allows for runs. As a pattern each reads as a plain key, yet a replay written by hand may lack it.
   */
  [occupancy: `occupancy${string}`]: number;
  /** Each run of slots that are declared busy. */
  [bursts: `bursts${string}`]: Burst[];
  meanReports: number;
  /** The mean number of calibrated receivers with a reading: the reports needed with no early stop. */
  meanSensors: number;
  /** With `access`: the clock's ticks, and those in which reports collided, in a mean slot. */
  meanTicks?: number;
  meanCollisions?: number;
  missingReadings: number;
  /** The design for the whole calibration. Each fold of a cross-validation has its own N and SNR. */
  scenario: FullScenario;
  calibration: Calibration;
  /** The noise floor of each receiver of the readings, in their order, or null for one that is left out. */
  [floorsDb: `floorsDb${string}`]: (number | null)[];
  /** Every warning, those of the files and the calibration included. */
  warnings: string[];
  decisions: SlotDecision[];
}

const optionsSchema = keys({ scenario: z.unknown(), calibrateOn: z.custom<Readings>() });

/** The rows of a longer replay are made when they are first asked for: they take far more memory than all else. */
const FEW_SLOTS = 100_000;

type Totals = Omit<Replay, "decisions">;

function score(
  { truth }: Readings,
  { decisions, reports, sensors }: Outcomes,
): Omit<Totals, "missingReadings" | "scenario" | "calibration" | "floorsDb" | "warnings"> {
  const slots = decisions.length;
  let [freeSlots, busySlots, falseAlarms, misses, declaredBusy, heard, present] = [0, 0, 0, 0, 0, 0, 0];
  for (let slot = 0; slot < slots; slot++) {
    const isBusy = Number(decisions[slot] === BUSY);
    if (truth[slot] === "free") {
      freeSlots++;
      falseAlarms += isBusy;
    } else if (truth[slot] === "busy") {
      busySlots++;
      misses += 1 - isBusy;
    }
    declaredBusy += isBusy;
    heard += reports[slot];
    present += sensors[slot];
  }
  return {
    slots,
    freeSlots,
    busySlots,
    falseAlarms,
    misses,
    falseAlarmProbability: freeSlots > 0 ? proportion(falseAlarms, freeSlots) : null,
    missProbability: busySlots > 0 ? proportion(misses, busySlots) : null,
    declaredBusy,
    meanReports: heard / slots,
    meanSensors: present / slots,
  };
}

/** A replay whose rows are made one at a time, on request. */
export interface ReplayedSlots {
  readonly totals: Totals;
  decisionAt(slot: number): SlotDecision;
}

export function replaySlots(readings: Readings, options: ReplayOptions): ReplayedSlots {
  checkReadings("readings", readings);
  const { scenario = {}, calibrateOn } = validated(optionsSchema, options, "the options");
  if (calibrateOn !== undefined) checkReadings("calibrateOn", calibrateOn);
  const { given, falseAlarm, warnings: unused } = scenarioForReadings(scenario, readings.receivers.length);
  const inferred =
    calibrateOn || hasLabels(readings) ? undefined : calibrateOnItself(readings, given, falseAlarm);
  const validation = inferred ?? crossValidate(readings, calibrateOn, given, falseAlarm);
  const { calibration, whole } = validation;
  const outcomes = decide(inferred?.readings ?? readings, validation);
  const bursts = findBursts(readings, outcomes.decisions, whole.floors);
  const occupancy = occupancyOf(outcomes.decisions);
  // A weak signal is busy in more slots than are declared, or in fewer, so the interval spans the mixture's too.
  const { low, high } = inferred?.occupancy ?? occupancy;

  const silent = outcomes.sensors.reduce((count, sensors) => count + Number(sensors === 0), 0);
  const warnings = [
    ...readings.warnings,
    ...(calibrateOn?.warnings ?? [])
      .filter((warning) => !readings.warnings.includes(warning))
      .map((warning) => `in the calibration file, ${warning}`),
    ...unused,
    ...calibration.warnings,
    ...validation.warnings,
    ...(silent > 0 ? [`slots with no receiver present are decided on the prior: ${silent} of them`] : []),
  ];
  const { times, truth, seconds, missing } = readings;
  return {
    totals: {
      ...score(readings, outcomes),
      occupancy: occupancy.value,
      occupancyLow: Math.min(low, occupancy.low),
      occupancyHigh: Math.max(high, occupancy.high),
      ...(given.access && {
        meanTicks: outcomes.ticks / truth.length,
        meanCollisions: outcomes.collisions / truth.length,
      }),
      missingReadings: missing,
      scenario: whole.scenario,
      calibration,
      floorsDb: whole.floors.map((floor) => (floor > 0 ? toDecibels(floor) : null)),
      warnings,
      bursts,
    },
    decisionAt: (slot) => ({
      slot: slot + 1,
      time: times[slot] ?? (seconds ? String(tidySeconds(seconds[slot])) : null),
      truth: truth[slot],
      decision: STATE_NAMES[outcomes.decisions[slot]],
      reports: outcomes.reports[slot],
      sensors: outcomes.sensors[slot],
    }),
  };
}

/**
 * Runs recorded readings through the fusion centre, slot by slot, with the receivers present in each.
 * No labelled slot is decided by a calibration that saw it. With no labels, the floors are inferred from the readings.
 *
 * @example const { misses, meanReports, meanSensors } = replay(readings, { scenario: { scheme: "dp" } });
 */
export function replay(readings: Readings, options: ReplayOptions = {}): Replay {
  const { totals, decisionAt } = replaySlots(readings, options);
  let rows: SlotDecision[] | undefined;
  const all = (): SlotDecision[] => Array.from({ length: totals.slots }, (_, slot) => decisionAt(slot));
  if (totals.slots <= FEW_SLOTS) return { ...totals, decisions: all() };
  return {
    ...totals,
    get decisions() {
      rows ??= all();
      return rows;
    },
    set decisions(given) {
      rows = given;
    },
  };
}
