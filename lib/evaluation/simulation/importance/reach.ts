/** Where importance sampling applies, and when it pays. */
import { written } from "../../../input/validation.js";
import { LIMITS } from "../../../model/limits.js";
import type { FullScenario } from "../../../model/scenario.js";
import { unmetNeed } from "../../../model/world/properties.js";
import { classKeys } from "./sensor-cells.js";

export function whyNoImportance(scenario: FullScenario): string | undefined {
  const { sensors } = scenario;
  const unmet = unmetNeed(scenario, [
    "lossless",
    "independent",
    "honest",
    "rankedByLlr",
    "errorFree",
    "memoryless",
  ]);
  if (unmet) return unmet;
  if (sensors > LIMITS.separateSensors)
    return `it draws at most ${written(LIMITS.separateSensors)} sensors, and there are ${written(sensors)}`;
  const classes = new Set(classKeys(scenario)).size;
  if (classes <= LIMITS.tiltedClasses) return undefined;
  return `it takes at most ${written(LIMITS.tiltedClasses)} different kinds of sensor, and there are ${written(classes)}`;
}

/** How many plain slots take as long as one tilted slot, if both draw every sensor. */
export const TILTED_COST = 40;

/** About how many tilted slots give this relative error, with the pilot run. */
export function tiltedSlots(relativeError: number): number {
  return 1e4 + 100 / relativeError ** 2;
}
