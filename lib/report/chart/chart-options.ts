// The options that every kind of chart takes.
import type { Table } from "../dataframe.js";
import type { Cell } from "../rows.js";
import { type Label, markupOf } from "./markup.js";
import { axisTitle } from "./quantities.js";

/** What every kind of chart takes. */
export interface ChartOptions<Options> {
  /** The title above the chart. */
  title?: Label;
  /** The title of the horizontal axis. Metrics and scenario keys have one by default. */
  xTitle?: Label;
  /** The title of the vertical axis. Metrics and scenario keys have one by default. */
  yTitle?: Label;
  /** A column, for a panel at each of its values. Or each panel's own options, which go over the shared ones. */
  panels?: string | readonly PanelOptions<Options>[];
  /** The most panels side by side: 1 stacks them. By default up to 3, or as many as fit. */
  panelColumns?: number;
  /** A column, for a slider with a step at each of its values. It starts at the first, or at `start`. */
  slider?: string | { column: string; start?: Cell };
}

/** One panel's options, and its own rows if it has any. */
export type PanelOptions<Options> = Partial<Omit<Options, "panels" | "panelColumns" | "slider">> & {
  rows?: Table;
};

/**
 * A chart's options, of which a list of panels may give the ones that are needed. The compiler explains a mistake by
 * the type that it made last, so with `Readonly` it names a missing `x`, and not `panels`.
 */
export type OrByPanel<Options> =
  (Partial<Options> & { panels: readonly PanelOptions<Options>[] }) | Readonly<Options>;

/** The title that the user gave an axis, or else that of the columns on it. */
export function titleOf(field: string, label: Label | undefined, columns: string[]): { text: string } {
  return { text: label === undefined ? axisTitle(columns) : markupOf(field, label) };
}
