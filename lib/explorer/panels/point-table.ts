/** The metrics of the current point, with a column for each curve. */
import type { Estimate } from "../../core.js";
import { written } from "../../input/validation.js";
import { axisTitle } from "../../report/chart/quantities.js";
import type { Answers } from "../compute/answers.js";
import type { Answer } from "../compute/jobs.js";
import { byId, element, fromMarkup, setBusy } from "../dom.js";
import { settingName } from "../question.js";
import { numberAt } from "../settings.js";
import type { Panel } from "./panel.js";

type Metrics = Partial<Record<string, Estimate>>;

const DIGITS = 6;

function digitsOf(value: number): string {
  return value !== 0 && Math.abs(value) < 1e-4 ? value.toExponential(DIGITS - 1) : value.toPrecision(DIGITS);
}

/** An end of an interval, rounded away from its middle, so that what is printed still holds the truth. */
function outwards(end: number, direction: 1 | -1): string {
  const nearest = Number(digitsOf(end));
  const lastPlace = 10 ** (Math.floor(Math.log10(Math.abs(end))) - DIGITS + 1);
  return digitsOf((nearest - end) * direction < 0 ? nearest + direction * lastPlace : nearest);
}

function estimateCell(estimate: Estimate | undefined): HTMLElement {
  if (!estimate) return element("td", {}, "–");
  const interval = element("small", {}, `${outwards(estimate.low, -1)} to ${outwards(estimate.high, 1)}`);
  return element("td", {}, element("b", {}, digitsOf(estimate.value)), " ", interval);
}

function methodOf({ value, fault = "computing…" }: Answer<"point"> = {}): string {
  if (!value) return fault;
  return value.method === "exact" ? "exact" : `${written(value.slots ?? 0)} simulated slots`;
}

/** The values that the chart has at the current point, for the line under it. */
function readoutOf({ question: { view, curves }, current }: Answers): HTMLElement[] {
  const values = curves.map(({ label }, index) => {
    const metrics: Metrics = current[index]?.value?.metrics ?? {};
    const texts = view.metrics.map((metric) => metrics[metric]?.value?.toPrecision(4) ?? "…");
    return element("span", {}, `${label}: `, element("b", {}, texts.join(" and ")));
  });
  const x = numberAt(view.scenario, view.x);
  return [
    element("span", {}, x === undefined ? "At the current point" : `At ${settingName(view.x, x)}`),
    ...values,
  ];
}

export function pointTable(): Panel {
  let shown: unknown[] = [];
  return (answers) => {
    const { question, current } = answers;
    for (const id of ["point-table", "readout"]) setBusy(id, !current[0]);
    const showing = [question, ...current];
    if (!current[0] || showing.every((part, index) => part === shown[index])) return;
    shown = showing;
    byId("readout").replaceChildren(...readoutOf(answers));
    const columns = current.map((answer): Metrics => answer?.value?.metrics ?? {});
    const heads = question.curves.map(({ label }, index) =>
      element("th", { scope: "col" }, label, " ", element("small", {}, methodOf(current[index]))),
    );
    const rows = [...new Set(columns.flatMap(Object.keys))].map((metric) =>
      element(
        "tr",
        { id: `metric-${metric}`, className: question.view.metrics.includes(metric) ? "drawn" : "" },
        element("th", { scope: "row", title: metric }, fromMarkup(axisTitle([metric]))),
        ...columns.map((metrics) => estimateCell(metrics[metric])),
      ),
    );
    byId("point-table").replaceChildren(
      element("thead", {}, element("tr", {}, element("th", { scope: "col" }, "Metric"), ...heads)),
      element("tbody", {}, ...rows),
    );
  };
}
