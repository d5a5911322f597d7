/**
 * Some slots cannot simply be counted: they share a placement, a primary's period or a scheduler's memory, or more is
 * asked of them than how they ended. They are played in runs. The runs are independent of each other, so the spread
 * between runs gives a true interval however the slots within a run hang together.
 */
import { mustBe } from "../../../input/input-error.js";
import { written } from "../../../input/validation.js";
import { channelsOf } from "../../../model/channel-sequence.js";
import { LIMITS } from "../../../model/limits.js";
import type { FullScenario } from "../../../model/scenario.js";
import { hasProperties } from "../../../model/world/properties.js";
import { slotsToSettle } from "../../../model/world/sharing.js";
import type { FullOptions } from "../../options.js";

/** Lengths count cycles: a free slot and a busy one, or with `traffic` a free period and a busy one. */
export interface Layout {
  readonly runs: number;
  /** The cycles at the start of a run that are played and not counted, so that it forgets how it began. */
  readonly warmUp: number;
  readonly cycles: number;
}

const USUAL_RUNS = 100;
/** With fewer periods than this the intervals fall short, so more slots are played than were asked for. */
const FEWEST_PERIODS = 60;
/** Where periods are short, a belief has forgotten its start after so many slots. */
const SLOTS_TO_FORGET = 50;

export function needsRuns(scenario: FullScenario, { perSensor }: Pick<FullOptions, "perSensor">): boolean {
  const startsVary = channelsOf(scenario).length > 1 && !hasProperties(scenario, "lossless");
  return Boolean(perSensor) || startsVary || !hasProperties(scenario, "memoryless");
}

export function checkRuns(
  { map, sensors }: FullScenario,
  { sampling, relativeError, perSensor }: FullOptions,
): void {
  if (sampling === "importance") {
    throw mustBe("sampling", '"fast" or "literal" with perSensor, which counts plain slots', sampling);
  }
  if (map?.area && relativeError !== undefined) {
    const rule =
      "left out with map.area, where the interval narrows with map.placements and not with more slots";
    throw mustBe("relativeError", rule, relativeError);
  }
  if (perSensor && sensors > LIMITS.separateSensors) {
    throw mustBe("sensors", `at most ${written(LIMITS.separateSensors)} with perSensor`, sensors);
  }
}

export function layoutOf({ map, traffic, sharing, sensors }: FullScenario, slots: number): Layout {
  const cycle = traffic ? traffic.meanFree + traffic.meanBusy : 2;
  const fewest = traffic ? FEWEST_PERIODS : 2;
  const runs = map?.placements ?? Math.max(fewest, Math.min(USUAL_RUNS, Math.floor(slots / cycle)));
  const toSettle = Math.max(traffic ? SLOTS_TO_FORGET : 0, sharing ? slotsToSettle(sharing, sensors) : 0);
  const cycles = Math.max(Math.ceil(fewest / runs), Math.round(slots / cycle / runs));
  return { runs, warmUp: Math.ceil(toSettle / cycle), cycles };
}
