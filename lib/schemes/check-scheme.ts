import { mustBe, quote } from "../input/input-error.js";
import { LIMITS } from "../model/limits.js";
import { checkLevels } from "../model/quantiser/keys.js";
import { differentSnrs, type FullScenario } from "../model/scenario.js";
import { schemeOf } from "./catalogue.js";
import { StageCosts } from "./programmes/stage-costs.js";

/** Refuses a scenario that its scheme cannot be designed for, before any work is done. */
export function checkScheme(scenario: FullScenario): void {
  const { sensors, maxReports, access, actual, clip, quantiser } = scenario;
  const { hears, isProgramme, sendsVotes, order, label, check } = schemeOf(scenario);
  check?.(scenario);
  if (hears === "everyone" && sensors > LIMITS.separateSensors) {
    throw mustBe("sensors", `at most ${LIMITS.separateSensors} for a scheme that hears them all`, sensors);
  }
  if (access && order !== "ranked") {
    const rule = `left out for a scheme whose sensors are polled in turn, as those of ${quote(label)} are`;
    throw mustBe("access", rule, access);
  }
  if (actual?.bitErrorRate && !sendsVotes && actual.llrBits === undefined && !quantiser) {
    const rule = `given with quantiser or actual.llrBits, since a report of ${quote(label)} is otherwise a real number`;
    throw mustBe("actual.bitErrorRate", rule, actual.bitErrorRate);
  }
  if (quantiser && !sendsVotes) checkLevels(quantiser, differentSnrs(scenario));
  if (!isProgramme) return;
  if (clip !== undefined) {
    const why = "a programme's thresholds are on a posterior, and a sum of clipped reports is not one";
    throw mustBe("clip", `left out for ${quote(label)}, since ${why}; use a MAP scheme`, clip);
  }
  new StageCosts(scenario, maxReports);
}
