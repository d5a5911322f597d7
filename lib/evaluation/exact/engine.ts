/** The exact method, which carries the law of the reports through the rule and draws nothing. */
import { written } from "../../input/validation.js";
import type { FullScenario } from "../../model/scenario.js";
import { signalKindOf } from "../../model/signals/catalogue.js";
import { trueEffects } from "../../model/signals/keys.js";
import { tableSeconds } from "../../model/signals/reception.js";
import { type Property, unmetNeed } from "../../model/world/properties.js";
import { schemeOf } from "../../schemes/catalogue.js";
import { designSeconds } from "../design-time.js";
import type { Engine } from "../engine.js";
import type { FullOptions } from "../options.js";
import { computeExactly, resultsNeeded } from "./exact.js";
import { exactFindings } from "./findings.js";
import { canCountLevels } from "./levels.js";
import { areAlike, membersOf, subsetCount } from "./sensor-classes.js";
import { hasKnownVotes } from "./votes.js";

/** The passes over K stages take about this times K² where errors are rare, and less where they are common. */
const SECONDS_A_STAGE_SQUARED = 4e-4;
/** Under fading, unequal sensors are evaluated for each set of them that can take part. */
const MOST_SUBSETS = 4096;

function needsOf(scenario: FullScenario): Property[] {
  const { sendsVotes, hears, censors } = schemeOf(scenario);
  const always: Property[] = ["independent", "lossless", "memoryless"];
  if (sendsVotes) return always;
  // Capped levels often add up to just the threshold, where rounding would decide.
  if (canCountLevels(scenario) && scenario.clip === undefined)
    return [...always, "identical", "honest", "errorFree"];
  const ofLlrs: Property[] = [...always, "honest", "errorFree", "unrounded", "continuous"];
  // A plain sum does not depend on who sent what.
  return hears === "everyone" && !censors ? ofLlrs : ["identical", ...ofLlrs];
}

function whyNot(scenario: FullScenario, { perSensor }: FullOptions): string | undefined {
  const { isThresholdRule, isCustom, censors } = schemeOf(scenario);
  if (!isThresholdRule) return `${isCustom ? "a scheme of one's own" : "this scheme"} can only be simulated`;
  if (censors && !signalKindOf(scenario).isSmooth)
    return "censoring can only be simulated for a signal of one's own";
  if (perSensor) return "it does not follow who reports, and perSensor is set";
  const unmet = unmetNeed(scenario, needsOf(scenario));
  if (unmet) return unmet;
  if (!hasKnownVotes(scenario)) return "it needs the law of each vote, and actual.attack.kind is a function";
  if (areAlike(scenario) || subsetCount(scenario) <= MOST_SUBSETS) return undefined;
  return `it sums over the sets of unequal sensors that can take part, and fading leaves more than ${written(MOST_SUBSETS)}`;
}

/** For one set of sensors, in both states. */
function secondsForResult(scenario: FullScenario): number {
  const { hears, exactSeconds, sendsVotes } = schemeOf(scenario);
  if (hears !== "everyone") return 0.01 + SECONDS_A_STAGE_SQUARED * scenario.maxReports ** 2;
  const hasFormula = sendsVotes || (areAlike(scenario) && signalKindOf(scenario).isSmooth);
  if (!hasFormula) return 5 * SECONDS_A_STAGE_SQUARED * scenario.sensors ** 1.5;
  return exactSeconds?.(scenario) ?? 2e-4;
}

export const exactEngine: Engine = {
  obstacle(scenario, options) {
    const reason = whyNot(scenario, options);
    return reason && `method must be "auto" or "monte-carlo" here (got "exact"): ${reason}`;
  },

  seconds(scenario) {
    const isAlike = areAlike(scenario);
    // Closed forms for different counts of equal sensors share their tables.
    const results = isAlike && schemeOf(scenario).hears === "everyone" ? 1 : resultsNeeded(scenario);
    const tables = isAlike ? 0 : membersOf(scenario).length * tableSeconds(trueEffects(scenario));
    return designSeconds(scenario) + tables + results * secondsForResult(scenario);
  },

  async run(centre, options, signal) {
    return exactFindings(centre.scenario, await computeExactly(centre, options, signal));
  },
};
