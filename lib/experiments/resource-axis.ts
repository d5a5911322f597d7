/** What `leastNeeded` can vary: each key's range, and the scenario at a value of it. */
import { type Plan, planEvaluation } from "../evaluation/plan.js";
import { InputError, mustBe, quote } from "../input/input-error.js";
import { LIMITS } from "../model/limits.js";
import { sensorLists } from "../model/resolve-scenario.js";
import type { Scenario } from "../model/scenario.js";
import type { Range } from "../numerics/costly-search.js";
import { firstWhere } from "../numerics/roots.js";
import { schemeOf } from "../schemes/catalogue.js";

export const RESOURCES = ["sensors", "samples", "snrDb"] as const;

export interface Axis {
  readonly range: Range;
  scenarioAt(value: number): Scenario;
  /**
   * From the distance between the two states, in normal scores, over the distance that is required: a figure that is
   * 0 when they are equal, and nearly a straight line in the key.
   */
  surplus(ratio: number): number;
}

const decibels = (linear: number): number => 10 * Math.log10(linear);

/** The distance between the states grows as the root of a count. */
function counted(start: number, lowest: number, highest: number, scenarioAt: Axis["scenarioAt"]): Axis {
  const range = { start: Math.min(start, highest), step: start, lowest, highest, whole: true };
  return { range, scenarioAt, surplus: (ratio) => ratio * ratio - 1 };
}

function sensorsAxis(given: Scenario, { scenario, method, options }: Plan): Axis {
  const [listed] = sensorLists(given);
  if (listed) {
    const instead = listed[0] === "map.positions" ? "replaced by map.area" : "one number for all sensors";
    throw mustBe(listed[0], `${instead}, when their number is searched`, listed[1]);
  }
  const scenarioAt = (sensors: number): Scenario => ({
    ...given,
    sensors,
    maxReports: given.maxReports && Math.min(given.maxReports, sensors),
    votes: schemeOf(scenario).takesVotes && given.votes,
  });
  // Keys such as votes and an attack's sensors need enough of them, and some designs allow only so many.
  const isAllowed = (sensors: number): boolean => {
    try {
      return Boolean(planEvaluation(scenarioAt(sensors), options));
    } catch (error) {
      if (error instanceof InputError) return false;
      throw error;
    }
  };
  const areSeparate = method !== "exact" || schemeOf(scenario).hears === "everyone";
  const limit = Math.max(scenario.sensors, areSeparate ? LIMITS.separateSensors : LIMITS.sensors);
  const fewest = firstWhere(isAllowed, 1, scenario.sensors);
  const most = isAllowed(limit)
    ? limit
    : firstWhere((sensors) => !isAllowed(sensors), scenario.sensors, limit) - 1;
  return counted(scenario.sensors, fewest, most, scenarioAt);
}

/** Unequal sensors keep their differences in decibels, and the value is their mean SNR. */
function snrAxis(given: Scenario, { scenario }: Plan): Axis {
  const own =
    typeof given.channels === "object" &&
    given.channels.find(({ snr, snrDb }) => (snr ?? snrDb) !== undefined);
  const fixed = own || scenario.actual?.snr;
  if (fixed) {
    throw new InputError(
      `${own ? "channels" : "actual"} must set no SNR when snrDb is searched (got ${quote(fixed)})`,
    );
  }
  const snrs = [scenario.snr].flat();
  const mean = decibels(snrs.reduce((sum, snr) => sum + snr) / snrs.length);
  const offsets = snrs.map((snr) => decibels(snr) - mean);
  const [lowest, highest] = [-LIMITS.snrDb - Math.min(...offsets), LIMITS.snrDb - Math.max(...offsets)];
  const shifted = (value: number, offset: number): number =>
    Math.max(-LIMITS.snrDb, Math.min(LIMITS.snrDb, value + offset));
  return {
    range: { start: mean, step: decibels(Math.E), lowest, highest },
    scenarioAt: (value) => ({
      ...given,
      snr: undefined,
      snrDb: typeof scenario.snr === "number" ? value : offsets.map((offset) => shifted(value, offset)),
    }),
    surplus: Math.log,
  };
}

/** `given` is the scenario as the user wrote it, so that what it leaves out follows the key. */
export function axisOf(resource: (typeof RESOURCES)[number], given: Scenario, plan: Plan): Axis {
  if (resource === "samples")
    return counted(plan.scenario.samples, 1, LIMITS.samples, (samples) => ({ ...given, samples }));
  return (resource === "sensors" ? sensorsAxis : snrAxis)(given, plan);
}
