/** The exact method, which carries the law of the reports through the rule and draws nothing. */
import type { FullScenario } from "../../model/scenario.js";
import { unmetNeed } from "../../model/world/properties.js";
import { schemeOf } from "../../schemes/catalogue.js";
import { designSeconds } from "../design-time.js";
import type { Engine } from "../engine.js";
import type { FullOptions } from "../options.js";
import { computeExactly } from "./exact.js";
import { exactFindings } from "./findings.js";
import { countsNeeded } from "./turnout-average.js";

/** The passes over K stages take about this times K² where errors are rare, and less where they are common. */
const SECONDS_A_STAGE_SQUARED = 4e-4;

function whyNot(scenario: FullScenario, { perSensor }: FullOptions): string | undefined {
  const { isThresholdRule, isCustom, censors } = schemeOf(scenario);
  if (!isThresholdRule) return `${isCustom ? "a scheme of one's own" : "this scheme"} can only be simulated`;
  if (typeof scenario.signal !== "string" && censors)
    return "censoring can only be simulated for a signal of one's own";
  if (perSensor) return "it does not follow who reports, and perSensor is set";
  return unmetNeed(scenario, [
    "identical",
    "independent",
    "honest",
    "lossless",
    "errorFree",
    "unrounded",
    "continuous",
    "memoryless",
  ]);
}

export const exactEngine: Engine = {
  obstacle(scenario, options) {
    const reason = whyNot(scenario, options);
    return reason && `method must be "auto" or "monte-carlo" here (got "exact"): ${reason}`;
  },

  seconds(scenario) {
    const { hears, exactSeconds, sendsVotes } = schemeOf(scenario);
    const isSummed = hears === "everyone" && !sendsVotes && typeof scenario.signal !== "string";
    if (isSummed) return 20 * SECONDS_A_STAGE_SQUARED * scenario.sensors ** 1.5;
    if (hears === "everyone") return exactSeconds?.(scenario) ?? 1e-3;
    const counts = scenario.fading ? countsNeeded(scenario) : 1;
    return designSeconds(scenario) + counts * (0.01 + SECONDS_A_STAGE_SQUARED * scenario.maxReports ** 2);
  },

  async run(centre, options, signal) {
    return exactFindings(centre.scenario, await computeExactly(centre, options, signal));
  },
};
