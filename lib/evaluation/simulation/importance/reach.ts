/** Where importance sampling applies, and when it pays. */
import { written } from "../../../input/validation.js";
import { LIMITS } from "../../../model/limits.js";
import type { FullScenario } from "../../../model/scenario.js";
import { areIndependent } from "../../../model/world.js";
import { classKeys } from "./sensor-cells.js";

export function whyNoImportance(scenario: FullScenario): string | undefined {
  const { access, sensors } = scenario;
  if (access) return "it cannot weigh what a collision tells, and access is set";
  if (!areIndependent(scenario)) return "it needs independent sensors, and actual makes them correlated";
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
