import { InputError, mustBe, quote } from "../input/input-error.js";
import { LIMITS } from "../model/limits.js";
import { type FullScenario, sharedValue } from "../model/scenario.js";
import { schemeOf } from "./catalogue.js";
import { StageCosts } from "./programmes/stage-costs.js";

/** Refuses a scenario that its scheme cannot be designed for, before any work is done. */
export function checkScheme(scenario: FullScenario): void {
  const { scheme, sensors, maxReports, votes, snr } = scenario;
  const { hears, isProgramme, order, label } = schemeOf(scenario);
  const unequal = sharedValue(snr) === undefined;
  if (scheme === "dp-optimal" && unequal) {
    const rule = 'the same for all sensors with scheme "dp-optimal"';
    throw new InputError(`snr must be ${rule}; use scheme "dp" for unequal sensors (got ${quote(snr)})`);
  }
  if (scheme === "dp" && unequal && sensors * maxReports > LIMITS.unequalProgramme) {
    const rule = `at most ${LIMITS.unequalProgramme} for scheme "dp" with unequal sensors`;
    throw mustBe("sensors × maxReports", rule, sensors * maxReports);
  }
  if (scheme === "n-of-m" && (votes === undefined || votes > sensors)) {
    throw mustBe("votes", `a whole number from 1 to ${sensors} for scheme "n-of-m"`, votes);
  }
  if (hears === "everyone" && sensors > LIMITS.separateSensors) {
    throw mustBe("sensors", `at most ${LIMITS.separateSensors} for a scheme that hears them all`, sensors);
  }
  if (scenario.access && order !== "ranked") {
    const rule = `left out for a scheme whose sensors are polled in turn, as those of ${quote(label)} are`;
    throw mustBe("access", rule, scenario.access);
  }
  if (isProgramme) new StageCosts(scenario, maxReports);
}
