import type { Row } from "../input/row.js";
import type { FullScenario } from "../model/scenario.js";
import { evaluate } from "./evaluate.js";
import type { EvaluateOptions } from "./options.js";
import { resultRow } from "./result-row.js";

/** One point of a sweep, on whichever thread calls it. */
export async function evaluatePoint(task: {
  scenario: FullScenario;
  options: EvaluateOptions;
}): Promise<Row> {
  return resultRow(await evaluate(task.scenario, task.options));
}
