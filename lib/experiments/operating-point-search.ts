/** Moving a scheme along its ROC curve by the scenario's `busyBias`. */

import type { EvaluateOptions } from "../evaluation/options.js";
import { type Plan, planEvaluation } from "../evaluation/plan.js";
import { InputError, mustBe, quote } from "../input/input-error.js";
import type { FullScenario } from "../model/scenario.js";

const LARGEST_BIAS = 1e12;

/** Distances from the middle of the dial at which to look for a bracket. The last reaches the largest bias. */
export const STRIDES = [1, 2, 3, 4, 6, 8, 12, 16, 24, 48] as const;

/** Positions closer than this count as one, which ends the search at a jump of the curve. */
export const FINEST_STEP = 2 ** -26;

/** The validated scenario and the method, or an InputError if the scheme cannot be moved along a curve. */
export function planSearch(scenario: unknown, options: EvaluateOptions): Plan {
  const plan = planEvaluation(scenario, options);
  const { scheme } = plan.scenario;
  if (typeof scheme !== "string") {
    const advice = "sweep a rule of one's own over its own parameter";
    throw new InputError(
      `scheme must be a built-in one, which busyBias moves (got ${quote(scheme.label)}): ${advice}`,
    );
  }
  if (options.relativeError !== undefined) {
    const rule = "left out of a search for operating points, which compares equal numbers of slots";
    throw mustBe("relativeError", rule, options.relativeError);
  }
  return plan;
}

/** The standard deviation of the best sensor's LLR on a free channel. */
function llrSpread({ snr, samples, signal }: FullScenario): number {
  const best = Math.max(...[snr].flat());
  return signal === "mean-shift" ? Math.sqrt(samples * best) : (Math.sqrt(samples / 2) * best) / (1 + best);
}

/**
 * The bias at a position on a dial that suits every SNR. Position 0 cancels the prior. Near it, a unit is
 * the spread of one LLR, and further out each unit multiplies the distance by e.
 */
export function biasAt(scenario: FullScenario, position: number): number {
  const { priorFree } = scenario;
  const bias = Math.log(priorFree / (1 - priorFree)) + llrSpread(scenario) * Math.sinh(position);
  return Math.max(-LARGEST_BIAS, Math.min(LARGEST_BIAS, bias));
}
