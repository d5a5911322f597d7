import type { Row } from "../input/row.js";
import type { Goal } from "../model/goal.js";
import type { FullScenario } from "../model/scenario.js";
import type { Estimate } from "../numerics/intervals.js";
import { labelOf, schemeOf } from "../schemes/catalogue.js";
import type { ExtraMetricName, MetricName, Metrics } from "./metrics.js";
import type { Result } from "./result.js";

// biome-ignore lint/suspicious/noExplicitAny: a narrower type would refuse arithmetic, or rows that a user adds
type Cell = any;

/** A row of a sweep. Its cells can be used as they are, as in `1 - row.missProbability`. */
export interface ResultRow
  extends Partial<
    Record<`${MetricName | ExtraMetricName}${"" | "Low" | "High"}` | "label" | "method", Cell>
  > {
  [column: string]: Cell;
}

/** Each estimate as three columns: `name`, `nameLow` and `nameHigh`. */
export function metricColumns(metrics: Record<string, Estimate>): Row {
  const columns = Object.entries(metrics).flatMap(([name, { value, low, high }]) => [
    [name, value],
    [`${name}Low`, low],
    [`${name}High`, high],
  ]);
  return Object.fromEntries(columns);
}

/** The metrics that those columns hold. */
export function metricsIn(row: ResultRow): Metrics {
  const names = Object.keys(row).filter((name) => `${name}Low` in row);
  const estimateOf = (name: string): Estimate => ({
    value: row[name],
    low: row[`${name}Low`],
    high: row[`${name}High`],
  });
  return Object.fromEntries(names.map((name) => [name, estimateOf(name)])) as Metrics;
}

/** What was found for a goal, as columns. */
export function tunedColumns(goal: Goal | undefined, scenario: FullScenario): Row {
  const { busyBias, votes = null } = scenario;
  return {
    ...(goal?.target && { busyBias }),
    ...(goal?.votes && schemeOf(scenario).takesVotes && { votes }),
  };
}

/** A result as a tidy row: the scheme's label, the method, and each metric with its interval. */
export function resultRow({ scenario, method, metrics, importanceSampling, warning }: Result): Row {
  return {
    label: labelOf(scenario),
    method,
    ...metricColumns(metrics),
    ...(importanceSampling && { importanceSampling }),
    ...(warning && { warning }),
  };
}
