import type { Row } from "../input/row.js";
import type { Goal } from "../model/goal.js";
import type { FullScenario } from "../model/scenario.js";
import type { Estimate } from "../numerics/intervals.js";
import { labelOf } from "../schemes/catalogue.js";
import type { LaterMetricName, MetricName } from "./metrics.js";
import type { Result } from "./result.js";

// biome-ignore lint/suspicious/noExplicitAny: a narrower type would refuse arithmetic, or rows that a user adds
type Cell = any;

/** A row of a sweep. Its cells can be used as they are, as in `1 - row.missProbability`. */
export interface ResultRow
  extends Partial<
    Record<`${MetricName | LaterMetricName}${"" | "Low" | "High"}` | "label" | "method", Cell>
  > {
  [column: string]: Cell;
}

/** An estimate as three columns: `name`, `nameLow` and `nameHigh`. */
function estimateColumns(name: string, { value, low, high }: Estimate): Row {
  return { [name]: value, [`${name}Low`]: low, [`${name}High`]: high };
}

/** What was found for a goal, as columns. */
export function tunedColumns(goal: Goal | undefined, { busyBias, votes }: FullScenario): Row {
  return { ...(goal?.target && { busyBias }), ...(goal?.votes && { votes: votes ?? null }) };
}

/** A result as a tidy row: the scheme's label, the method, and each metric with its interval. */
export function resultRow({ scenario, method, metrics, importanceSampling }: Result): Row {
  const columns = Object.entries(metrics).map(([name, estimate]) => estimateColumns(name, estimate));
  return Object.assign(
    { label: labelOf(scenario), method },
    ...columns,
    importanceSampling && { importanceSampling },
  );
}
