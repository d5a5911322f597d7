// What line charts, bar charts, heat maps and maps share: one plot of each panel, at each step of the slider.
import { mustBe } from "../../input/input-error.js";
import type { Row } from "../../input/row.js";
import { rowsOf, type Table } from "../dataframe.js";
import type { Attributes, Figure } from "../figure.js";
import { checkKeys } from "../options.js";
import type { ChartOptions } from "./chart-options.js";
import { type Legend, sharedLegend } from "./legend.js";
import type { Filter } from "./levels.js";
import { markupOf } from "./markup.js";
import { gridLayout, onPanel, type Panel, readPanels, suffix } from "./panels.js";
import { readSlider, sliderLayout } from "./slider.js";
import { themed } from "./theme.js";

/** Axes that suit some rows, and the traces of any part of those rows. */
export interface Plot {
  xaxis: Attributes;
  yaxis: Attributes;
  coloraxis?: Attributes;
  traces(filter: Filter): Attributes[];
  shapes(traces: Attributes[]): Attributes[];
}

/** A kind of chart. */
export interface ChartKind<Options> {
  name: string;
  /** Its own options, but for those that are true or false. */
  keys: string[];
  switches: string[];
  /** Whether even a lone plot is laid out as a panel, for its categories or its colour bar. */
  alwaysPanel?: boolean;
  /** `splitBy` are the columns that the panels and the slider already tell apart. */
  plot(rows: Row[], options: Options, context: { legend: Legend; splitBy: string[] }): Plot;
}

const MAX_TRACES = 3000;

/** A figure of one kind of chart. The axes suit all the slider's steps, so they hold still. */
export function chartOf<Options extends ChartOptions<Options>>(
  kind: ChartKind<Options>,
  table: Table,
  options: Partial<Options>,
): Figure {
  const keys = [...kind.keys, ...kind.switches, "title", "xTitle", "yTitle"];
  checkKeys(`${kind.name}'s options`, options, [...keys, "panels", "panelColumns", "slider"]);
  const groups = readPanels(rowsOf(table), options, keys);
  const slider = readSlider(
    options,
    groups.flatMap((group) => group.rows),
  );
  const splitBy = [options.panels, slider?.column].filter((column) => typeof column === "string") as string[];
  const legend = sharedLegend();
  const panels = groups.flatMap((group, index): (Panel & { plot: Plot; group: number })[] => {
    for (const key of kind.switches) {
      const value = group.options[key] ?? false;
      if (typeof value !== "boolean") throw mustBe(key, "true or false", value);
    }
    const plot = kind.plot(group.rows, group.options as Options, { legend, splitBy });
    return group.panels.map((panel) => ({ ...panel, plot, group: index }));
  });

  const filters = slider?.steps.map((step) => step.filter) ?? [() => true];
  // For each step, the traces of each panel.
  const drawn = filters.map((inStep) =>
    panels.map(({ plot, filter }) => plot.traces((row) => filter(row) && inStep(row))),
  );
  const count = drawn.flat(2).length;
  if (count > MAX_TRACES) throw mustBe("the curves of all panels and steps", `at most ${MAX_TRACES}`, count);

  const layout: Attributes = { showlegend: legend.isNeeded(drawn.flat(2)), shapes: [] };
  if (options.title !== undefined) layout.title = { text: markupOf("title", options.title) };
  panels.forEach(({ plot, group }, index) => {
    const traces = drawn.flatMap((step) => step[index]);
    const shapes = plot.shapes(traces);
    if (panels.length > 1) onPanel(index, traces, shapes);
    layout.shapes.push(...shapes);
    layout[`xaxis${suffix(index)}`] = plot.xaxis;
    layout[`yaxis${suffix(index)}`] = plot.yaxis;
    if (!plot.coloraxis) return;
    layout[`coloraxis${suffix(group)}`] = plot.coloraxis;
    for (const trace of traces) if (trace.z) trace.coloraxis = `coloraxis${suffix(group)}`;
  });
  if (options.panels !== undefined || kind.alwaysPanel) {
    Object.assign(layout, gridLayout(panels, options.panelColumns));
  }
  const steps = drawn.map((step) => step.flat());
  for (const traces of steps) legend.listOnce(traces);
  if (slider) layout.sliders = [sliderLayout(slider, steps)];
  return themed({ data: steps.flat(), layout });
}
