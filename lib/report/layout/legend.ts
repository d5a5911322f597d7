// Foresees the size of the legend under a plot.
import { sliderOf } from "../chart/slider.js";
import type { Attributes, Figure } from "../figure.js";
import { LINE_SPACING, lineCount, widthOf, wrapped } from "./text.js";

const SYMBOL_WIDTH = 49;

/** Wraps the legend's names to a width, and returns its height, at the slider's step that needs most. */
export function fitLegend(figure: Figure, width: number, font: number): number {
  const entries = legendEntries(figure);
  if (entries.length === 0) return 0;
  const names = new Map(entries.map(({ name }) => [name, name]));
  for (const name of names.keys()) if (name) names.set(name, wrapped(name, width - SYMBOL_WIDTH, font));
  for (const trace of entries) trace.name &&= names.get(trace.name);
  const listed = sliderOf(figure) ? [...names.values()].map((name) => ({ name })) : entries;
  const lines = Math.max(1, ...listed.map((trace) => lineCount(trace.name)));
  const rows = Math.ceil(listed.length / legendColumns(listed, width, font));
  return rows * (Math.max(lines * font * LINE_SPACING, 16) + 3) + 10;
}

/** The traces that the legend lists. */
export function legendEntries({ data, layout }: Figure): Attributes[] {
  const entries = data.filter((trace) => trace.showlegend ?? !/heatmap|contour/.test(trace.type));
  return (layout.showlegend ?? entries.length > 1) ? entries : [];
}

/** Entries that do not fit on one line are set in columns as wide as the widest. */
export function legendColumns(entries: Attributes[], width: number, font: number): number {
  const widths = entries.map((trace) => SYMBOL_WIDTH + widthOf(trace.name ?? "trace 00", font));
  const total = widths.reduce((sum, each) => sum + each, 0);
  return Math.max(1, total < width ? entries.length : Math.floor(width / Math.max(...widths)));
}
