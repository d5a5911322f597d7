import type { EvaluateOptions } from "../evaluation/options.js";
import type { ResultRow } from "../evaluation/result-row.js";
import { withDefaultProgress } from "../evaluation/with-default-progress.js";
import type { Loose } from "../input/loose.js";
import type { Row } from "../input/row.js";
import type { Experiment } from "./experiment.js";
import { withOrigin } from "./row-origin.js";
import { planSweep } from "./sweep-plan.js";
import { runPoints } from "./sweep-runner.js";

/**
 * Evaluates every point of an experiment, and returns a row for each: the keys that change or are tuned,
 * `label`, `method`, and each metric with `<metric>Low` and `<metric>High`. A column that a point lacks is null.
 * All points are validated before any is run, and all use the same seed. Threads do not change the rows.
 *
 * @example
 * const rows = await sweep({ vary: { sensors: [10, 20], scheme: ["dp", "ordered-map"] } });
 * rows[1]; // { sensors: 10, scheme: "ordered-map", label: "Modified B&S", method: "exact", … }
 */
export async function sweep(
  experiment: Loose<Experiment>,
  options: Loose<EvaluateOptions> = {},
): Promise<ResultRow[]> {
  const points = planSweep(experiment, options);
  const rows = new Array<Row>(points.length);
  await runPoints(points, withDefaultProgress(options) as EvaluateOptions, (index, row) => {
    rows[index] = row;
  });
  const blank = Object.fromEntries([...new Set(rows.flatMap(Object.keys))].map((column) => [column, null]));
  return rows.map((row, index) => withOrigin({ ...blank, ...row }, points[index]));
}
