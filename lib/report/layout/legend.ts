// Foresees the size of the legend.
import { sliderOf } from "../chart/slider.js";
import { hasInnerLegend } from "../chart/theme.js";
import type { Attributes, Figure } from "../figure.js";
import { LINE_SPACING, lineCount, widthOf, wrapped } from "./text.js";

const SYMBOL_WIDTH = 49;

/** The share of the plot's width that a legend may take over it or beside it. */
const [INNER_SHARE, SIDE_SHARE] = [0.8, 0.45];

/** The height that a legend adds to a figure, and the height of plot that it needs to lie over or beside. */
export interface LegendRoom {
  below: number;
  along: number;
}

/** Wraps the legend's names for a plot of this width, and finds its room at the slider's step that needs most. */
export function fitLegend(figure: Figure, plotWidth: number, font: number): LegendRoom {
  const { layout } = figure;
  const isAlong = layout.legend?.yref === "paper" && layout.legend.y >= 0 && layout.legend.y <= 1;
  if (!isAlong) return { below: legendHeight(figure, plotWidth, font), along: 0 };
  const share = hasInnerLegend(layout) ? INNER_SHARE : SIDE_SHARE;
  return { below: 0, along: legendHeight(figure, share * plotWidth, font) };
}

function legendHeight(figure: Figure, width: number, font: number): number {
  const entries = legendEntries(figure);
  if (entries.length === 0) return 0;
  const names = new Map(entries.map(({ name }) => [name, name]));
  for (const name of names.keys()) if (name) names.set(name, wrapped(name, width - SYMBOL_WIDTH, font));
  for (const trace of entries) trace.name &&= names.get(trace.name);
  const listed = sliderOf(figure) ? [...names.values()].map((name) => ({ name })) : entries;
  const lines = Math.max(1, ...listed.map((trace) => lineCount(trace.name)));
  const rows = Math.ceil(listed.length / legendColumns(figure, listed, width, font));
  return rows * (Math.max(lines * font * LINE_SPACING, 16) + 3) + 10;
}

/** The traces that the legend lists. */
export function legendEntries({ data, layout }: Figure): Attributes[] {
  const entries = data.filter((trace) => trace.showlegend ?? !/heatmap|contour/.test(trace.type));
  return (layout.showlegend ?? entries.length > 1) ? entries : [];
}

/** Entries that do not fit on one line are set in columns as wide as the widest. */
export function legendColumns(
  { layout }: Figure,
  entries: Attributes[],
  width: number,
  font: number,
): number {
  if (layout.legend?.orientation === "v") return 1;
  const widths = entries.map((trace) => SYMBOL_WIDTH + widthOf(trace.name ?? "trace 00", font));
  const total = widths.reduce((sum, each) => sum + each, 0);
  return Math.max(1, total < width ? entries.length : Math.floor(width / Math.max(...widths)));
}
