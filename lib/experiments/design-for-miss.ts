import { interruptible } from "../evaluation/interrupt.js";
import type { EvaluateOptions } from "../evaluation/options.js";
import type { Result } from "../evaluation/result.js";
import { type Thresholds, thresholds } from "../evaluation/thresholds.js";
import { runTuned } from "../evaluation/tuning/tune.js";
import type { Loose } from "../input/loose.js";
import { strictlyBetween, validated } from "../input/validation.js";
import type { FullScenario, ScenarioInput } from "../model/scenario.js";
import { schemeOf } from "../schemes/catalogue.js";
import { FusionCentre } from "../schemes/fusion-centre.js";
import { planSearch } from "./search-plan.js";

/** A scheme tuned to a miss probability, and what it achieves. Its `scenario` holds the tuning. */
export interface OperatingPoint extends Result {
  /** What is added to the prior log-odds of busy that the scheme starts from. */
  busyBias: number;
  /** For `dp` and `unordered`: the stop thresholds, on the posterior that starts from the biased prior. */
  thresholds?: Thresholds;
  /** For the votes: a sensor votes busy from this LLR up. */
  localThreshold?: number;
  /** For the schemes that fuse LLRs in one test: the channel is declared busy from this joint LLR up. */
  blockThreshold?: number;
}

async function parametersOf(scenario: FullScenario): Promise<Partial<OperatingPoint>> {
  const { hasThresholds, isProgramme, isCustom, sendsVotes } = schemeOf(scenario);
  // Each placement of an area has thresholds of its own.
  if (hasThresholds && !scenario.map?.area) return { thresholds: await thresholds(scenario) };
  if (isProgramme || isCustom) return {};
  const { threshold } = new FusionCentre(scenario);
  return sendsVotes ? { localThreshold: threshold } : { blockThreshold: threshold };
}

/**
 * Tunes a scheme's `busyBias` so that it misses at most the given share of busy slots, with as few false
 * alarms as that allows. It is the search of `target: { miss }`, but here the upper end of the miss
 * probability's interval meets the target. A target out of reach is an InputError that names the nearest one within it.
 *
 * @example
 * const { busyBias, metrics } = await designForMiss({ scheme: "dp", snrDb: -3 }, 0.1);
 * metrics.falseAlarmProbability.value; // the price of detecting 90% of busy slots
 */
export async function designForMiss(
  scenario: ScenarioInput,
  missProbability: number,
  options: Loose<EvaluateOptions> = {},
): Promise<OperatingPoint> {
  const plan = planSearch("designForMiss", scenario, options);
  const field = "missProbability";
  const most = validated(strictlyBetween(0, 1), missProbability, field);
  const result = await interruptible(plan.options.signal, (signal) =>
    runTuned(plan, signal, { rate: field, most, end: "high", field }),
  );
  return { busyBias: result.scenario.busyBias, ...(await parametersOf(result.scenario)), ...result };
}
