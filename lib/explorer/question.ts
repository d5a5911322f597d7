/** The experiment that a view asks for, and the chart of its rows. */
import {
  type Experiment,
  type Figure,
  type Guide,
  type LineChartOptions,
  lineChart,
  type Row,
  type Scenario,
} from "../core.js";
import { settingsOf } from "../experiments/experiment-settings.js";
import { mustBe, quote } from "../input/input-error.js";
import { didYouMean } from "../input/suggestion.js";
import { resolveScenario } from "../model/resolve-scenario.js";
import { visibleText } from "../report/chart/markup.js";
import { aroundValue } from "../report/chart/quantities.js";
import { isRecord } from "../report/rows.js";
import { labelOf } from "../schemes/catalogue.js";
import { axisKeys, usualValues } from "./knobs.js";
import { checkPoint, PAGE_LIMITS, tooLarge } from "./limits.js";
import { choosesScheme } from "./scheme-choices.js";
import { attempt, changed, numberAt, resolved, valueIn } from "./settings.js";
import type { View } from "./view.js";

export interface Curve {
  readonly label: string;
  /** Where it differs from the view's scenario. */
  readonly keys: Scenario;
  /** Its current point. */
  readonly scenario: Scenario;
}

export interface Question {
  readonly view: View;
  /** The scenario's own comes first. */
  readonly curves: readonly Curve[];
  /** Along the x axis, rising. The current point's is among them. */
  readonly values: readonly number[];
  /** Why something that was asked for is not there. */
  readonly omissions: readonly string[];
}

/** The keys that tell curves apart, beyond what a scheme's label says. */
function keysToName({ compare }: View): string[] {
  const settings = compare.flatMap((keys) => settingsOf(keys)).filter((setting) => !choosesScheme(setting));
  return [...new Set(settings.map(([key]) => key))];
}

/** A key's value as plain text, as in "c = 0.01". A group of keys is known by its name. */
export function settingName(key: string, value: unknown): string {
  if (typeof value === "string") return value;
  if (isRecord(value)) return key;
  const [prefix, suffix] = aroundValue(key).map(visibleText);
  return prefix + quote(typeof value === "number" ? Number(value.toPrecision(6)) : value) + suffix;
}

function curveOf(view: View, keys: Scenario): Curve {
  const scenario = changed(view.scenario, ...settingsOf(keys));
  const scheme = labelOf(resolveScenario(scenario));
  checkPoint(scenario);
  const names = keysToName(view).flatMap((key) => {
    const value = valueIn(scenario, key);
    return value === undefined ? [] : settingName(key, value);
  });
  return { label: [scheme, ...names].join(", "), keys, scenario };
}

/** Throws an InputError if the view's own scenario cannot be run. Other curves and points are left out instead. */
export function questionOf(view: View): Question {
  const { scenario, x } = view;
  const linear = (key: string): string => key.replace(/Db$/, "");
  // A curve cannot fix the key that the axis varies.
  const compare = view.compare.filter((keys) => !settingsOf(keys).some(([key]) => linear(key) === linear(x)));
  const curves = [curveOf({ ...view, compare }, {})];
  const known = axisKeys(scenario);
  if (!known.includes(x)) throw mustBe("x", `a key that has a number: ${didYouMean(x, known)}`, x);

  const omissions: string[] = [];
  for (const keys of compare) {
    const { value: curve, fault } = attempt(() => curveOf({ ...view, compare }, keys));
    if (!curve) omissions.push(`The curve for ${JSON.stringify(keys)} is left out: ${fault}`);
    else if (!curves.some(({ label }) => label === curve.label)) curves.push(curve);
  }

  const asked = view.values ?? usualValues(scenario, x);
  const points = curves.length * asked.length;
  if (points > PAGE_LIMITS.points) throw tooLarge("curves × values", PAGE_LIMITS.points, points);
  const current = numberAt(scenario, x);
  const suitsAll = (value: number): boolean => curves.every((curve) => resolved(pointOf(curve, x, value)));
  const values = [...new Set(current === undefined ? asked : [...asked, current])].filter(suitsAll);
  const unsuited = asked.filter((value) => !values.includes(value));
  if (unsuited.length > 0 && (view.values || values.length < 2)) {
    const { fault } = attempt(() => curves.map((curve) => resolveScenario(pointOf(curve, x, unsuited[0]))));
    omissions.push(`${x} = ${unsuited.join(", ")} is left out: ${fault}`);
  }
  return { view, curves, values: values.sort((a, b) => a - b), omissions };
}

export function pointOf({ scenario }: Curve, x: string, value: number): Scenario {
  return changed(scenario, [x, value]);
}

/** What `sweep` needs to give the very points of the page. */
export function experimentOf({ view, curves, values }: Question): Experiment {
  const cases = curves.map(({ label, keys }) => ({ label, ...keys }));
  return { base: view.scenario, cases, vary: { [view.x]: values } };
}

/** An axis is logarithmic if its values crowd towards its start. */
function isCrowded(values: readonly number[]): boolean {
  const [first, middle, last] = [0, values.length >> 1, values.length - 1].map((index) => values[index]);
  return first >= 0 && values.length > 2 && middle - first < (last - first) / 5;
}

export function chartOptionsOf({ view: { x, metrics }, values }: Question): LineChartOptions {
  const canBeRare = (metric: string): boolean => /^(?!detection).*Probability$/.test(metric);
  const y = metrics.length === 1 ? metrics[0] : metrics;
  return { x, y, logX: isCrowded(values), logY: metrics.every(canBeRare) };
}

/** Simulated points carry their intervals. */
export function figureOf(question: Question, rows: Row[], guides: Guide[] = []): Figure {
  const points = rows.filter(({ method }) => method !== "exact");
  return lineChart(rows, { ...chartOptionsOf(question), points, markers: true, guides });
}
