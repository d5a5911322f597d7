import type { Loose } from "../input/loose.js";
import type { ScenarioInput } from "../model/scenario.js";
import { interruptible } from "./interrupt.js";
import type { EvaluateOptions } from "./options.js";
import { planEvaluation, runPlan } from "./plan.js";
import type { Result } from "./result.js";

/**
 * Designs a scenario's scheme and measures it, exactly where it can and by simulation otherwise.
 *
 * @example
 * const { metrics } = await evaluate({ sensors: 100, scheme: "block-map" });
 * metrics.errorProbability.value; // 2.8e-7
 */
export async function evaluate(
  scenario: ScenarioInput = {},
  options: Loose<EvaluateOptions> = {},
): Promise<Result> {
  const plan = planEvaluation(scenario, options);
  return interruptible(plan.options.signal, (signal) => runPlan(plan, signal));
}
