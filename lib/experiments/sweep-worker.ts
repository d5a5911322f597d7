import { evaluate } from "../evaluation/evaluate.js";
import type { EvaluateOptions } from "../evaluation/options.js";
import { resultRow } from "../evaluation/result-row.js";
import type { Row } from "../input/row.js";
import type { FullScenario } from "../model/scenario.js";

/** One point of a sweep, on whichever thread calls it. */
export async function evaluatePoint(task: {
  scenario: FullScenario;
  options: EvaluateOptions;
}): Promise<Row> {
  return resultRow(await evaluate(task.scenario, task.options));
}
