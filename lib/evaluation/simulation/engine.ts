/** The Monte Carlo method, which draws slots and counts how they end. */
import { mustBe, quote } from "../../input/input-error.js";
import { LIMITS } from "../../model/limits.js";
import { Network } from "../../model/network.js";
import type { FullScenario } from "../../model/scenario.js";
import { participationOf } from "../../model/world/participation.js";
import { schemeOf } from "../../schemes/catalogue.js";
import { designSeconds } from "../design-time.js";
import type { Engine } from "../engine.js";
import { checkpoints, inSteps } from "../interrupt.js";
import { TILTED_COST, whyNoImportance } from "./importance/reach.js";
import { simulate } from "./rounds.js";
import { prepareSampler, samplerFor } from "./sources/choose.js";

const SECONDS_A_DRAW = 4e-8;

function tooManyDesigns(scenario: FullScenario): string | undefined {
  const { isProgramme, order, label } = schemeOf(scenario);
  if (!isProgramme || order !== "ranked" || participationOf(scenario) === 1) return undefined;
  const { sensors, map } = scenario;
  const counts = map?.area
    ? Array<number>(sensors).fill(1)
    : new Network(scenario).everyone.map(({ count }) => count);
  const designs = counts.reduce((product, count) => product * (count + 1), map?.placements ?? 1);
  if (counts.length === 1 || designs <= LIMITS.fadingDesigns) return undefined;
  const rule = `allow at most ${LIMITS.fadingDesigns} different sets of sensors, since ${quote(label)} is designed for each`;
  const over = map?.area ? " over all the placements" : "";
  return `snr and fading must ${rule} (got ${counts.length} different SNRs, ${designs} sets${over})`;
}

export const simulationEngine: Engine = {
  obstacle(scenario, options) {
    const { sampling, slots } = options;
    const reason = sampling === "importance" && whyNoImportance(scenario);
    if (reason) return `sampling must be "fast" or "literal" here (got "importance"): ${reason}`;
    if (sampling === "importance" && slots < 4)
      return mustBe("slots", 'at least 4 with sampling "importance"', slots).message;
    if (samplerFor(scenario, options) !== "equal" && scenario.sensors > LIMITS.separateSensors) {
      const rule = `at most ${LIMITS.separateSensors} when each must be drawn separately`;
      return mustBe("sensors", rule, scenario.sensors).message;
    }
    return tooManyDesigns(scenario);
  },

  seconds(scenario, options) {
    const { sampling, relativeError, slots } = options;
    const design = (schemeOf(scenario).hears === "everyone" ? 1e-3 : 0.02) + designSeconds(scenario);
    const separate = samplerFor(scenario, options) === "equal" ? 0 : scenario.sensors;
    const draws = separate * (sampling === "literal" ? scenario.samples : 1) + scenario.maxReports / 2;
    if (sampling === "importance")
      return design + 1 + (Math.min(slots, 1e5) * TILTED_COST * scenario.sensors * SECONDS_A_DRAW) / 4;
    // An error probability of 1% needs about 400/ε² slots.
    return design + Math.min(slots, 400 / (relativeError ?? 0) ** 2) * draws * SECONDS_A_DRAW;
  },

  async run(centre, options, signal) {
    const share = designSeconds(centre.scenario) / simulationEngine.seconds(centre.scenario, options);
    const rarest = Math.max(1e-7, 1 / options.slots);
    await centre.prepare(checkpoints(signal), (fraction) => options.onProgress?.(share * fraction), rarest);
    await inSteps(prepareSampler(centre, options), checkpoints(signal), () => options.onProgress?.(share));
    const onProgress = (fraction: number): void => options.onProgress?.(share + (1 - share) * fraction);
    const findings = await simulate(centre, { ...options, onProgress }, signal);
    options.onProgress?.(1);
    return findings;
  },
};
