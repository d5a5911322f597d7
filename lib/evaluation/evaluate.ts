import type { Loose } from "../input/loose.js";
import type { ScenarioInput } from "../model/scenario.js";
import { interruptible } from "./interrupt.js";
import type { EvaluateOptions } from "./options.js";
import { planEvaluation } from "./plan.js";
import type { Result } from "./result.js";
import { runTuned } from "./tuning/tune.js";
import { withDefaultProgress } from "./with-default-progress.js";

/**
 * Designs a scenario's scheme and measures it, exactly where it can and by simulation otherwise. With a `target`
 * or `votes: "best"` it tunes the scheme first, and the result's scenario holds the bias and the votes that it found.
 *
 * @example
 * const { metrics } = await evaluate({ sensors: 100, scheme: "block-map" });
 * metrics.errorProbability.value; // 2.8e-7
 */
export async function evaluate(
  scenario: ScenarioInput = {},
  options: Loose<EvaluateOptions> = {},
): Promise<Result> {
  const plan = planEvaluation(scenario, withDefaultProgress(options));
  return interruptible(plan.options.signal, (signal) => runTuned(plan, signal));
}
