/** Guesses at the exact method's time for one number of sensors, in seconds on one thread. */
import type { FullScenario } from "../../model/scenario.js";
import { schemeOf } from "../../schemes/catalogue.js";

export function designSeconds(scenario: FullScenario): number {
  return schemeOf(scenario).isProgramme ? 0.01 : 0;
}

export function passSeconds(scenario: FullScenario): number {
  return 5e-4 * scenario.maxReports ** 2;
}
