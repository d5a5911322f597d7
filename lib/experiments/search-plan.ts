/** The checks that come before a search that moves a scheme along its ROC curve by itself. */
import { type Plan, planEvaluation } from "../evaluation/plan.js";
import { withDefaultProgress } from "../evaluation/with-default-progress.js";
import { mustBe } from "../input/input-error.js";

/** The plan that the search starts from. `name` is the search's, for messages. */
export function planSearch(name: string, scenario: unknown, options: unknown): Plan {
  const plan = planEvaluation(scenario, withDefaultProgress(options));
  if (plan.goal?.target)
    throw mustBe("target", `left out, since ${name} sets the bias itself`, plan.goal.target);
  if (plan.options.relativeError !== undefined) {
    const rule = `left out, since ${name} compares equal numbers of slots`;
    throw mustBe("relativeError", rule, plan.options.relativeError);
  }
  return plan;
}
