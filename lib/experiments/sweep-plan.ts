/** Validates every point of an experiment, and works out the columns that tell its rows apart. */
import * as z from "zod";
import { resolveOptions } from "../evaluation/options.js";
import { type Plan, planEvaluation } from "../evaluation/plan.js";
import { checkCountable, evaluationsFor, limitOf } from "../evaluation/tuning/tune.js";
import { InputError, mustBe, quote } from "../input/input-error.js";
import type { Row } from "../input/row.js";
import { validated } from "../input/validation.js";
import type { Goal } from "../model/goal.js";
import type { FullScenario } from "../model/scenario.js";
import { scenarioSchema } from "../model/scenario-schema.js";
import { labelOf } from "../schemes/catalogue.js";
import { type Experiment, type GridPoint, gridOf } from "./experiment.js";
import { objectOf, settingsOf, valueAt } from "./experiment-settings.js";

/** A point that is ready to run. */
export interface SweepPoint {
  /** Its place among the rows. */
  index: number;
  scenario: FullScenario;
  /** What the scenario must still be tuned for. */
  goal?: Goal;
  method: "exact" | "monte-carlo";
  /** A rough guess at its time on one thread. */
  seconds: number;
  /** The start of its row: the keys that the experiment changes or tunes, and the label. */
  columns: Row;
  /** The point as a message names it. */
  name: string;
}

/** Lists and groups of keys are written as JSON, and a scheme of one's own as its label. */
function cellOf(value: unknown): Row[string] {
  if (typeof value === "function") return value.name || "a function";
  if (typeof value !== "object" || value === null) return (value ?? null) as Row[string];
  return z.util.isObject(value) && typeof value.label === "string" ? value.label : JSON.stringify(value);
}

/** Each key that some point sets. A varied group such as `slot` brings its inner keys too. */
function changedKeys(grid: readonly GridPoint[]): Set<string> {
  const keys = new Set<string>();
  for (const [key, value] of grid.flatMap((point) => point.choices)) {
    keys.add(key);
    for (const [inner] of settingsOf({ [key]: value })) keys.add(inner);
  }
  return keys;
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

function planPoint(point: GridPoint, options: unknown): Plan {
  try {
    const plan = planEvaluation(point.scenario, options);
    checkCountable(plan, limitOf(plan.goal));
    return plan;
  } catch (error) {
    throw atPoint(nameOf(point), error);
  }
}

/** The points whose keys go together. A key that is wrong by itself is still an error, and so is a grid with no point. */
function possiblePoints(grid: readonly GridPoint[], options: unknown): readonly GridPoint[] {
  const possible = grid.filter((point) => {
    if (!scenarioSchema.safeParse(point.scenario).success) return true;
    try {
      planEvaluation(point.scenario, options);
      return true;
    } catch (error) {
      if (error instanceof InputError) return false;
      throw error;
    }
  });
  return possible.length > 0 ? possible : grid;
}

/** The points of an experiment, or an InputError for the first that cannot be run. */
export function planSweep(experiment: unknown, options: unknown): SweepPoint[] {
  const { perSensor } = resolveOptions(options);
  if (perSensor)
    throw mustBe("perSensor", "left out of a sweep, which has one row a point: use evaluate", perSensor);
  const whole = gridOf(experiment);
  const grid = (experiment as Experiment).skipImpossible ? possiblePoints(whole, options) : whole;
  const keys = changedKeys(grid);
  const plans = grid.map((point) => planPoint(point, options));
  // A key that is only ever null reaches no scenario, so its spelling is checked here.
  for (const key of keys) {
    if (grid.some(({ scenario }) => valueAt(scenario, key) !== undefined)) continue;
    validated(
      scenarioSchema,
      objectOf([...settingsOf(grid[0].scenario as object), [key, undefined]]),
      "the scenario",
    );
  }
  if (plans.some(({ goal }) => goal?.target)) keys.add("busyBias");
  if (plans.some(({ goal }) => goal?.votes)) keys.add("votes");
  return plans.map(({ scenario, goal, method, seconds }, index) => {
    const point = grid[index];
    const cellAt = (key: string): Row[string] => {
      const given = valueAt(point.scenario, key);
      // The search fills in the best votes, where a scheme has any.
      return key === "votes" && given === "best" ? null : cellOf(given ?? valueAt(scenario, key));
    };
    const cells = Object.fromEntries([...keys].map((key) => [key, cellAt(key)]));
    const columns = { ...cells, label: point.label ?? labelOf(scenario) };
    const guess = seconds * evaluationsFor(goal);
    return { index, scenario, goal, method, seconds: guess, columns, name: nameOf(point) };
  });
}
