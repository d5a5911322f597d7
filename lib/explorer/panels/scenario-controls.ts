/** The sliders with their number fields, and the scenario as JSON. */
import type { Scenario } from "../../core.js";
import { mustBe } from "../../input/input-error.js";
import { parseJsonObject } from "../../input/parse-json.js";
import { resolveScenario } from "../../model/resolve-scenario.js";
import { axisTitle } from "../../report/chart/quantities.js";
import { byId, element, fromMarkup, onTyped } from "../dom.js";
import { axisKeys, KNOBS, type Knob, reportsAllowed } from "../knobs.js";
import { changed, numberAt } from "../settings.js";
import type { View } from "../view.js";
import type { Change } from "./panel.js";

type Sync = (scenario: Scenario, typedIn?: HTMLElement) => void;

/** Fewer sensors take the limit on reports down with them. */
function withKnob(scenario: Scenario, key: Knob["key"], value: number): Scenario {
  const next = changed(scenario, [key, value]);
  const isOver = key !== "maxReports" && Number(next.maxReports) > Number(reportsAllowed(next));
  return isOver ? changed(next, ["maxReports", null]) : next;
}

function knobControl({ key, stops: stopsFor }: Knob, change: Change): Sync {
  const label = element(
    "label",
    { id: `${key}-label`, htmlFor: `${key}-number` },
    fromMarkup(axisTitle([key])),
  );
  const field = element("input", { type: "number", id: `${key}-number`, step: "any", placeholder: "varies" });
  const slider = element("input", { type: "range", id: `${key}-slider`, min: "1" });
  slider.setAttribute("aria-labelledby", label.id);
  byId("knobs").append(element("div", { className: "knob" }, label, field, slider));

  let stops: readonly number[] = [];
  const slid = (view: View): Partial<View> => ({
    scenario: withKnob(view.scenario, key, stops[slider.valueAsNumber - 1]),
  });
  slider.addEventListener("input", () => change(slid, { recording: "none" }));
  slider.addEventListener("change", () => change(slid));
  const typed = (view: View): Partial<View> => {
    if (field.value === "") throw mustBe(key, "a number", field.value);
    return { scenario: withKnob(view.scenario, key, field.valueAsNumber) };
  };
  let shown = "";
  onTyped(field, () => change(field.value === shown ? () => ({}) : typed, { typedIn: field }));

  return (scenario, typedIn) => {
    const value = numberAt(scenario, key);
    const text = value === undefined ? "" : String(key in scenario ? value : Number(value.toPrecision(5)));
    if (field !== typedIn) field.value = text;
    shown = field.value;
    stops = stopsFor(scenario);
    const gaps = stops.map((stop) => Math.abs(stop - (value ?? 0)));
    slider.max = String(stops.length);
    slider.valueAsNumber = 1 + gaps.indexOf(Math.min(...gaps));
    slider.ariaValueText = text || field.placeholder;
  };
}

function jsonControl(change: Change): Sync {
  const field = byId<HTMLTextAreaElement>("json");
  const typed = (view: View): Partial<View> => {
    const scenario: Scenario = parseJsonObject(field.value);
    resolveScenario(scenario);
    return axisKeys(scenario).includes(view.x) ? { scenario } : { scenario, x: undefined, values: undefined };
  };
  onTyped(field, () => change(typed, { typedIn: field, faultIn: "json-fault" }));
  return (scenario, typedIn) => {
    if (field === typedIn) return;
    const lines = Object.entries(scenario).map(([key, value]) => `  "${key}": ${JSON.stringify(value)}`);
    field.value = `{\n${lines.join(",\n")}\n}`;
  };
}

export function scenarioControls(change: Change): Sync {
  const controls = [...KNOBS.map((knob) => knobControl(knob, change)), jsonControl(change)];
  return (scenario, typedIn) => {
    for (const sync of controls) sync(scenario, typedIn);
  };
}
