import { evaluate } from "../evaluation/evaluate.js";
import type { EvaluateOptions } from "../evaluation/options.js";
import { resultRow, tunedColumns } from "../evaluation/result-row.js";
import type { Row } from "../input/row.js";
import type { Goal } from "../model/goal.js";
import type { FullScenario } from "../model/scenario.js";

/** One point of a sweep, on whichever thread calls it. */
export async function evaluatePoint(task: {
  scenario: FullScenario;
  goal?: Goal;
  options: EvaluateOptions;
}): Promise<Row> {
  const result = await evaluate({ ...task.scenario, ...task.goal }, task.options);
  return { ...tunedColumns(task.goal, result.scenario), ...resultRow(result) };
}
