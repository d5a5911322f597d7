/** The scenario that a replay designs its rule for: what the user gave, and estimates for the rest. */
import { InputError, mustBe } from "../../input/input-error.js";
import { validated } from "../../input/validation.js";
import { goalOf } from "../../model/goal.js";
import { LIMITS } from "../../model/limits.js";
import { resolveScenario } from "../../model/resolve-scenario.js";
import type { FullScenario, Scenario } from "../../model/scenario.js";
import { scenarioSchema } from "../../model/scenario-schema.js";
import { signalKindOf } from "../../model/signals/catalogue.js";
import { schemeOf } from "../../schemes/catalogue.js";
import { toDecibels } from "../readings.js";
import type { Trained } from "./training.js";

/** The user's scenario, less the keys that the readings themselves decide. */
export function scenarioForReadings(
  input: unknown,
  receivers: number,
): { given: Scenario; falseAlarm?: number; warnings: string[] } {
  const whole = validated(scenarioSchema, input, "the scenario");
  const { sensors = receivers, fading, actual, map, sharing, target, ...given } = whole;
  const falseAlarm = typeof target === "object" ? target.falseAlarm : undefined;
  if (given.channels !== undefined) throw mustBe("channels", "left out of a replay", given.channels);
  const takesVotes = given.scheme && schemeOf({ scheme: given.scheme }).takesVotes;
  if (goalOf(whole)?.votes && takesVotes) throw mustBe("votes", "a number in a replay", given.votes);
  if (target && !falseAlarm) throw mustBe("target", "{ falseAlarm } in a replay", target);
  if (falseAlarm && given.traffic && given.traffic.memory !== false)
    throw mustBe(
      "target",
      "left out of a replay whose traffic has memory, as it is met slot by slot",
      target,
    );
  if (given.signal && !signalKindOf({ signal: given.signal }).isSensedByEnergy)
    throw mustBe("signal", '"gaussian" or "deterministic" for readings of power', given.signal);
  for (const key of ["snr", "snrDb"] as const) {
    const list = given[key];
    if (typeof list === "object" && list.length !== receivers) {
      throw new InputError(
        `${key} must have one entry for each of the ${receivers} receivers (got ${list.length})`,
      );
    }
  }
  const overruled = Object.entries({
    sensors: sensors !== receivers,
    fading,
    actual,
    map,
    sharing,
  }).filter(([, set]) => set);
  return {
    given,
    falseAlarm,
    warnings: overruled.map(([key]) => `the scenario's "${key}" is not used: the readings decide it`),
  };
}

export function givesSnr({ snr, snrDb }: Scenario): boolean {
  return snr !== undefined || snrDb !== undefined;
}

/** With unequal receivers, each set of them that is present needs a programme of its own. */
const MOST_FOR_PROGRAMME = 8;

/** Whether the scheme can be designed for each receiver's own SNR, and gains by it. */
export function takesOwnSnrs({ scheme = "ordered-map" }: Scenario, receivers: number): boolean {
  const { weighsSensors = false, isProgramme, order } = schemeOf({ scheme });
  return weighsSensors && !(isProgramme && order === "ranked" && receivers > MOST_FOR_PROGRAMME);
}

/** The real samples in a reading, if the scenario says. */
export function realSamples({ samples, complex }: Pick<Scenario, "samples" | "complex">): number | undefined {
  return samples && (complex ? 2 * samples : samples);
}

/** In steps of 0.1 dB, which is finer than it is known and lets folds share their designs. */
function inSteps(snr: number): number {
  return Math.max(-LIMITS.snrDb, Math.min(LIMITS.snrDb, Math.round(10 * toDecibels(snr)) / 10 || 0));
}

export function designSnrDb({ estimate, detectable }: Trained): number {
  return inSteps(estimate?.snr ?? detectable);
}

export function designScenario(given: Scenario, trained: Trained, sensors: number): FullScenario {
  const snrDb = givesSnr(given) ? undefined : (trained.ownSnrs?.map(inSteps) ?? designSnrDb(trained));
  const limit = given.maxReports === undefined ? undefined : Math.min(given.maxReports, sensors);
  // The paper's slot has room for 8 reports. Unless a slot is given, reports are made short enough to fit.
  const paper = resolveScenario({}).slot;
  const report = Math.min(paper.report, (paper.duration - paper.sensing) / (limit ?? sensors));
  return resolveScenario({
    ...given,
    ...(snrDb !== undefined && { snrDb }),
    sensors,
    samples: Math.ceil(trained.samples / (realSamples({ ...given, samples: 1 }) as number)),
    maxReports: limit,
    scheme: given.scheme ?? "ordered-map",
    slot: given.slot ?? { report },
  });
}
