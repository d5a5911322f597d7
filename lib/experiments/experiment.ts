/** An experiment, and the grid of scenarios that it stands for. */
import * as z from "zod";
import { InputError, mustBe, quote } from "../input/input-error.js";
import { keys, validated, written } from "../input/validation.js";
import type { Scenario } from "../model/scenario.js";
import { type Setting, settingsOf, withSettings } from "./experiment-settings.js";

/** What {@link sweep} runs: every case, at every combination of the varied values. */
export interface Experiment {
  /** What all points share. */
  base?: Scenario;
  /** Sets of keys that go together, such as a scheme and its objective. `label` names one in the rows. */
  cases?: readonly (Scenario & { label?: string })[];
  /** The values of each key, such as `sensors` or `"slot.report"`. The first key varies slowest. */
  vary?: Record<string, readonly unknown[]>;
  /** With true, a point whose keys do not go together, such as K above M, is left out. By default it is an error. */
  skipImpossible?: boolean;
}

/** One point of an experiment, whose scenario is not yet validated. */
export interface GridPoint {
  scenario: unknown;
  /** What sets the point apart: its case's keys, and the value of each varied key. */
  choices: Setting[];
  label?: string;
}

const MAX_POINTS = 100_000;
/** Each point holds its own copy of the lists that have a number for each sensor. */
const MAX_LISTED_NUMBERS = 20_000_000;

const object = z.custom<Record<string, unknown>>(z.util.isObject, { error: "an object" });
const caseList = { error: "a list of at least one partial scenario" };
const experimentSchema = keys({
  base: object,
  cases: z.array(object, caseList).min(1, caseList),
  vary: object,
  skipImpossible: z.boolean({ error: "true or false" }),
});

function checkAtMost(limit: number, what: string, count: number): void {
  if (count > limit) throw mustBe(what, `at most ${written(limit)}`, count);
}

function axesOf(vary: object): Setting[][] {
  return settingsOf(vary).map(([key, values]) => {
    if (!Array.isArray(values) || values.length === 0) {
      throw mustBe(`vary[${quote(key)}]`, "a list of at least one value", values);
    }
    return Array.from(values, (value): Setting => [key, value]);
  });
}

function readCase({ label, ...rest }: Record<string, unknown>, index: number): Omit<GridPoint, "scenario"> {
  if (label !== undefined && (typeof label !== "string" || label === "")) {
    throw mustBe(`cases[${index}].label`, "some text", label);
  }
  return { label, choices: settingsOf(rest) };
}

/** One value would silently win over the other, and the rows would show the loser too. */
function checkDistinct(settings: readonly Setting[]): void {
  for (const [index, [key, value]] of settings.entries()) {
    const clashes = ([other]: Setting, at: number): boolean =>
      at !== index && (other === key || (!z.util.isObject(value) && other.startsWith(`${key}.`)));
    if (settings.some(clashes)) {
      throw new InputError(`${quote(key)} is set twice for one point: give it once, in cases or in vary`);
    }
  }
}

/** The points of an experiment: case by case, and within a case with the first varied key slowest. */
export function gridOf(experiment: unknown): GridPoint[] {
  const { base = {}, cases = [{}], vary = {} } = validated(experimentSchema, experiment, "the experiment");
  const axes = axesOf(vary);
  const count = axes.reduce((product, axis) => product * axis.length, cases.length);
  checkAtMost(MAX_POINTS, "the number of points in a sweep", count);

  const shared = settingsOf(base);
  const grid = axes.reduce(
    (points, axis) =>
      points.flatMap((point) => axis.map((choice) => ({ ...point, choices: [...point.choices, choice] }))),
    cases.map(readCase),
  );
  let listed = 0;
  const points = grid.map((point) => {
    const settings = point.choices.flatMap(([key, value]) => settingsOf({ [key]: value }));
    checkDistinct(settings);
    for (const [, value] of [...shared, ...settings]) listed += Array.isArray(value) ? value.length : 0;
    return { ...point, scenario: withSettings(shared, settings) };
  });
  checkAtMost(MAX_LISTED_NUMBERS, "a sweep's points times the sensors listed in each", listed);
  return points;
}
