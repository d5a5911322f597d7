/** The exact method, which carries the law of the reports through the rule and draws nothing. */
import type { FullScenario } from "../../model/scenario.js";
import { unevenKeys } from "../../model/world.js";
import { schemeOf } from "../../schemes/catalogue.js";
import { designSeconds } from "../design-time.js";
import type { Engine } from "../engine.js";
import { computeExactly } from "./exact.js";
import { exactFindings } from "./findings.js";
import { countsNeeded } from "./turnout-average.js";

/** The passes over K stages take about this times K² where errors are rare, and less where they are common. */
const SECONDS_A_STAGE_SQUARED = 4e-4;

function whyNot(scenario: FullScenario): string | undefined {
  if (typeof scenario.scheme !== "string") return "a scheme of one's own can only be simulated";
  if (scenario.access) return "contention can only be simulated, and access is set";
  if (typeof scenario.signal !== "string" && schemeOf(scenario).censors)
    return "censoring can only be simulated for a signal of one's own";
  const [key] = unevenKeys(scenario);
  if (key?.endsWith("snr")) return `it needs equal sensors, and ${key} differs between them`;
  if (key) return `it needs independent sensors, and ${key} is set`;
  if (scenario.actual?.llrBits !== undefined) return "it needs continuous LLRs, and actual.llrBits is set";
  return undefined;
}

export const exactEngine: Engine = {
  obstacle(scenario) {
    const reason = whyNot(scenario);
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
