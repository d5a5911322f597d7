// A slider over a column. Every step's traces are in the figure, and Plotly's own slider shows one step's.
import { InputError, mustBe, quote } from "../../input/input-error.js";
import type { Row } from "../../input/row.js";
import type { Attributes, Figure, FigureInput } from "../figure.js";
import { knownColumn } from "../known-column.js";
import { checkKeys } from "../options.js";
import { type Cell, columnsOf, isRecord } from "../rows.js";
import { distinctNames, type Filter, splitRows } from "./levels.js";
import { numberMarkup, plainText } from "./markup.js";
import { aroundValue } from "./quantities.js";
import { themed } from "./theme.js";

/** A checked `slider` option. `start` is the index of a step. */
export interface Slider {
  column: string;
  steps: { value: Cell; filter: Filter }[];
  start: number;
}

const MAX_STEPS = 100;
/** The step of the rows that have no value. */
const NONE = "none";

/** Checks the `slider` option against the rows. */
export function readSlider({ slider: option, series }: Attributes, rows: Row[]): Slider | undefined {
  if (option === undefined) return undefined;
  const given = (typeof option === "string" ? { column: option } : option) as Attributes;
  if (!isRecord(given)) throw mustBe("slider", "a column, or { column, start }", option);
  checkKeys("slider", given, ["column", "start"]);
  if (rows.length === 0) throw mustBe("rows", "a list with at least one row", rows);
  const column = knownColumn("slider", given.column, columnsOf(rows));
  const steps = splitRows(rows, column, series);
  const values = steps.map(({ value }) => value ?? NONE);
  if (values.length < 1 || values.length > MAX_STEPS) {
    throw mustBe("the slider's number of steps", `from 1 to ${MAX_STEPS}`, values.length);
  }
  const start = given.start === undefined ? 0 : stepAt("slider.start", given.start, values.map(String));
  return { column, steps, start };
}

/** The step that has a value. A number may be rounded, as 0.3 is for 0.1 + 0.2. */
function stepAt(field: string, value: unknown, values: string[]): number {
  const isNear = (text: string): boolean =>
    typeof value === "number" && text !== "" && Math.abs(Number(text) - value) <= 1e-9 * Math.abs(value);
  const exact = values.indexOf(String(value));
  const index = exact >= 0 ? exact : values.findIndex(isNear);
  if (index >= 0) return index;
  const choices = values.length > 12 ? [...values.slice(0, 10), "...", values.at(-1)] : values;
  throw mustBe(field, `one of the slider's values, ${choices.join(", ").replace(/\s+/g, " ")}`, value);
}

/** Plotly's slider for the traces of each step. It hides all but those of the first to show. */
export function sliderLayout({ column, steps, start }: Slider, traces: Attributes[][]): Attributes {
  const stepOfTrace = traces.flatMap((each, step) => each.map(() => step));
  traces.flat().forEach((trace, index) => {
    trace.visible = stepOfTrace[index] === start;
  });
  const labels = distinctNames(steps, ({ value }, digits) =>
    typeof value === "number" ? numberMarkup(value, digits) : plainText(String(value ?? NONE)),
  );
  const [prefix, suffix] = steps.some(({ value }) => typeof value === "string")
    ? ["", ""]
    : aroundValue(column);
  return {
    name: column,
    active: start,
    currentvalue: { prefix, suffix, xanchor: "center", offset: 6 },
    // Above the plot, where nothing else grows with the data.
    y: 1,
    yanchor: "bottom",
    pad: { t: 0, b: 8 },
    ticklen: 4,
    minorticklen: 2,
    transition: { duration: 0 },
    steps: steps.map(({ value }, step) => ({
      label: labels[step],
      value: String(value ?? NONE),
      method: "restyle",
      // With the indices given, a trace that is added later shows at every step.
      args: [{ visible: stepOfTrace.map((each) => each === step) }, stepOfTrace.map((_, index) => index)],
    })),
  };
}

/** A figure's slider, if one of our charts made it. */
export function sliderOf({ layout }: Figure): Attributes | undefined {
  const slider = layout.sliders?.[0];
  const showsTraces = (step: Attributes): boolean =>
    Array.isArray(step?.args?.[0]?.visible) && Array.isArray(step.args[1]);
  const isOurs = slider?.name !== undefined && Array.isArray(slider.steps) && slider.steps.every(showsTraces);
  return isOurs && slider.steps.length > 0 ? slider : undefined;
}

/** A figure with its slider at the step that has this value, or as it is without one. */
export function atFrame(input: FigureInput, frame: unknown): FigureInput {
  if (frame === undefined) return input;
  const figure = themed(input);
  const slider = sliderOf(figure);
  if (!slider) throw new InputError(`frame needs a chart with a slider (got ${quote(frame)})`);
  const values = slider.steps.map((step: Attributes) => String(step.value));
  slider.active = stepAt("frame", frame, values);
  const [{ visible }, indices] = slider.steps[slider.active].args;
  for (const index of indices) if (figure.data[index]) figure.data[index].visible = visible[index];
  return figure;
}

/** A themed figure for a picture: of a slider only the step that shows is left, and named in the title. */
export function stillFigure(input: FigureInput): Figure {
  const figure = themed(input);
  const slider = sliderOf(figure);
  if (!slider) return figure;
  const { layout } = figure;
  const { prefix = "", suffix = "" } = slider.currentvalue ?? {};
  const step = `${prefix}${(slider.steps[slider.active] ?? slider.steps[0]).label}${suffix}`;
  const unbroken = prefix ? step.replaceAll(" ", "\u00a0") : step;
  layout.title = { ...layout.title, text: layout.title?.text ? `${layout.title.text} (${unbroken})` : step };
  layout.sliders = layout.sliders.length > 1 ? layout.sliders.slice(1) : undefined;
  const shown = figure.data.filter((trace) => trace.visible !== false);
  // Plotly draws no axes for a panel without a trace, so a hidden one stays where this step has none.
  const empty = figure.data.filter(({ xaxis }) => !shown.some((trace) => trace.xaxis === xaxis));
  const holders = new Map(empty.map((trace) => [trace.xaxis, { ...trace, showlegend: false }]));
  return { data: [...shown, ...holders.values()], layout };
}
