/** The keys that have a slider, and the values that a key takes along the x axis. */
import type { Scenario } from "../core.js";
import { settingsOf } from "../experiments/experiment-settings.js";
import { changed, numberAt, resolved } from "./settings.js";

export interface Knob {
  readonly key: keyof Scenario;
  /** Where the slider can stop. The number field takes any value. */
  stops(scenario: Scenario): readonly number[];
  /** The usual values along the x axis, if they are not the stops. */
  readonly axis?: readonly number[];
}

function steps(first: number, last: number, step = 1): number[] {
  const length = Math.round((last - first) / step) + 1;
  return Array.from({ length }, (_, index) => Number((first + index * step).toFixed(6)));
}

/** The most reports that the sensors and the slot allow. */
export function reportsAllowed(scenario: Scenario): number | undefined {
  return resolved(changed(scenario, ["maxReports", null]))?.maxReports;
}

const COSTS = steps(-6, -1).flatMap((power) => [1, 2, 5].map((digit) => Number(`${digit}e${power}`)));

export const KNOBS: readonly Knob[] = [
  { key: "sensors", stops: () => steps(1, 100), axis: [2, 4, 6, 8, 10, 14, 20, 30, 50, 100] },
  { key: "maxReports", stops: (scenario) => steps(1, reportsAllowed(scenario) ?? 100) },
  { key: "samples", stops: () => steps(1, 50), axis: [1, 2, 3, 4, 6, 8, 11, 15, 20] },
  { key: "snrDb", stops: () => steps(-15, 15, 0.5), axis: steps(-10, 10, 2.5) },
  { key: "priorFree", stops: () => steps(0.01, 0.99, 0.01), axis: steps(0.1, 0.9, 0.1) },
  {
    key: "reportCost",
    stops: () => [0, ...COSTS, 1],
    axis: [1e-6, 1e-5, 1e-4, 1e-3, 0.003, 0.01, 0.03, 0.1],
  },
];

/** The keys that can lie along the x axis: the sliders', and every other that has a number. */
export function axisKeys(scenario: Scenario): string[] {
  const numeric = [scenario, resolved(scenario) ?? {}]
    .flatMap((each) => settingsOf(each))
    .flatMap(([key, value]) => (typeof value === "number" ? [key] : []));
  // A list with an entry for each sensor fixes their number.
  const canAddSensor = resolved(changed(scenario, ["sensors", Number(numberAt(scenario, "sensors")) + 1]));
  const all = new Set([...KNOBS.map(({ key }) => key), ...numeric]);
  return [...all].filter((key) => key !== "sensors" || canAddSensor);
}

const MOST_USUAL = 12;

/** Values of a key to start from. Some may be out of its range, and are then left out of the curve. */
export function usualValues(scenario: Scenario, key: string): readonly number[] {
  const knob = KNOBS.find((each) => each.key === key);
  if (knob) {
    const values = knob.axis ?? knob.stops(scenario);
    const stride = Math.ceil(values.length / MOST_USUAL);
    return values.filter((_, index) => index % stride === 0 || index === values.length - 1);
  }
  const now = numberAt(scenario, key);
  if (!now) return steps(0, 1, 0.1);
  return [0.25, 0.5, 0.75, 1, 1.25, 1.5, 2, 3, 4].map((factor) => Number((factor * now).toPrecision(12)));
}
