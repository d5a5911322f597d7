import { METRIC_NAMES } from "../evaluation/metrics.js";
import type { Result } from "../evaluation/result.js";
import { resultRow } from "../evaluation/result-row.js";
import { written } from "../input/validation.js";
import { toCsv } from "../report/csv.js";
import { toTextTable } from "../report/text-table.js";
import { labelOf } from "../schemes/catalogue.js";

function table({ scenario, method, metrics, slots, seed }: Result): string {
  const how =
    method === "exact"
      ? "Exact: low and high allow for the numerical error."
      : `Monte Carlo, ${written(slots ?? 0)} slots, seed ${seed}: low and high are a 95% interval.`;
  const rows = METRIC_NAMES.map((metric) => ({ metric, ...metrics[metric] }));
  const size = `M = ${scenario.sensors}, K = ${scenario.maxReports}, N = ${scenario.samples}`;
  return `${labelOf(scenario)}, ${size}\n${how}\n\n${toTextTable(rows)}`;
}

/** The ways in which `run` prints a result. */
export const FORMATS = {
  table,
  json: (result: Result): string => `${JSON.stringify(result, null, 2)}\n`,
  csv: (result: Result): string => toCsv([resultRow(result)]),
};

export type Format = keyof typeof FORMATS;
