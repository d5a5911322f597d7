/** Validates every point of an experiment, and works out the columns that tell its rows apart. */
import { z } from "zod";
import { resolveOptions } from "../evaluation/options.js";
import { planEvaluation } from "../evaluation/plan.js";
import { InputError, quote } from "../input/input-error.js";
import type { Row } from "../input/row.js";
import { validated } from "../input/validation.js";
import type { FullScenario } from "../model/scenario.js";
import { scenarioSchema } from "../model/scenario-schema.js";
import { labelOf } from "../schemes/catalogue.js";
import { type GridPoint, gridOf } from "./experiment.js";
import { objectOf, settingsOf, valueAt } from "./experiment-settings.js";

/** A point that is ready to run. */
export interface SweepPoint {
  /** Its place among the rows. */
  index: number;
  scenario: FullScenario;
  method: "exact" | "monte-carlo";
  /** A rough guess at its time on one thread. */
  seconds: number;
  /** The start of its row: the keys that the experiment changes, and the label. */
  columns: Row;
  /** The point as a message names it. */
  name: string;
}

/** Lists and groups of keys are written as JSON, and a scheme of one's own as its label. */
function cellOf(value: unknown): Row[string] {
  if (typeof value !== "object" || value === null) return (value ?? null) as Row[string];
  return z.util.isObject(value) && typeof value.label === "string" ? value.label : JSON.stringify(value);
}

/** Each key that some point sets. A varied group such as `slot` brings its inner keys too. */
function changedKeys(grid: readonly GridPoint[]): string[] {
  const keys = new Set<string>();
  for (const [key, value] of grid.flatMap((point) => point.choices)) {
    keys.add(key);
    for (const [inner] of settingsOf({ [key]: value })) keys.add(inner);
  }
  return [...keys];
}

function nameOf({ choices, label }: GridPoint): string {
  const parts = choices.map(([key, value]) => `${key.replace(/\s/g, " ")} = ${quote(value)}`);
  return [...(label === undefined ? [] : [quote(label)]), ...parts].join(", ");
}

/** The same error, saying at which point it arose if it is about the input. */
export function atPoint(name: string, error: unknown): unknown {
  if (!(error instanceof InputError) || name === "") return error;
  return new InputError(`${error.message}, at the point ${name}`);
}

/** The points of an experiment, or an InputError for the first that cannot be run. */
export function planSweep(experiment: unknown, options: unknown): SweepPoint[] {
  resolveOptions(options);
  const grid = gridOf(experiment);
  const keys = changedKeys(grid);
  // A key that is only ever null reaches no scenario, so its spelling is checked here.
  for (const key of keys) validated(scenarioSchema, objectOf([[key, undefined]]), "the scenario");
  return grid.map((point, index) => {
    const name = nameOf(point);
    try {
      const { scenario, method, seconds } = planEvaluation(point.scenario, options);
      const cells = keys.map((key) => [key, cellOf(valueAt(point.scenario, key) ?? valueAt(scenario, key))]);
      const columns = { ...Object.fromEntries(cells), label: point.label ?? labelOf(scenario) };
      return { index, scenario, method, seconds, columns, name };
    } catch (error) {
      throw atPoint(name, error);
    }
  });
}
