/** What `run` prints. */
import type { Result } from "../evaluation/result.js";
import { resultRow, tunedColumns } from "../evaluation/result-row.js";
import { written } from "../input/validation.js";
import type { Goal } from "../model/goal.js";
import { toCsv } from "../report/csv.js";
import { toTextTable } from "../report/text-table.js";
import { labelOf } from "../schemes/catalogue.js";

function methodLine({ method, slots = 0, seed, importanceSampling }: Result): string {
  if (method === "exact") return "Exact: low and high allow for the numerical error.";
  const name = importanceSampling ? "Monte Carlo with importance sampling" : "Monte Carlo";
  return `${name}, ${written(slots)} slots, seed ${seed}: low and high are a 95% interval.`;
}

function table(result: Result, goal: Goal | undefined): string {
  const { scenario, metrics } = result;
  // With every digit, so that a scenario given these values has this very result.
  const tuned = Object.entries(tunedColumns(goal, scenario)).map(([key, value]) => `${key} = ${value}`);
  const heading = [
    `${labelOf(scenario)}, M = ${scenario.sensors}, K = ${scenario.maxReports}, N = ${scenario.samples}`,
    ...(tuned.length > 0 ? [`Tuned to ${tuned.join(" and ")}.`] : []),
    methodLine(result),
    ...(result.warning ? [`Warning: ${result.warning}`] : []),
  ];
  const rows = Object.entries(metrics).map(([metric, estimate]) => ({ metric, ...estimate }));
  return `${heading.join("\n")}\n\n${toTextTable(rows)}${result.perSensor ? `\n${toTextTable(result.perSensor)}` : ""}`;
}

/** The ways in which `run` prints a result. `goal` is what its scenario asked to be tuned for. */
export const FORMATS = {
  table,
  json: (result: Result): string => `${JSON.stringify(result, null, 2)}\n`,
  csv: (result: Result, goal: Goal | undefined): string =>
    toCsv([{ ...resultRow(result), ...tunedColumns(goal, result.scenario) }]),
};

export type Format = keyof typeof FORMATS;
