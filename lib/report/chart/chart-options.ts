// The options that every kind of chart takes, and the checks that they share.
import { InputError, mustBe, quote } from "../../input/input-error.js";
import { didYouMean } from "../../input/suggestion.js";
import type { Table } from "../dataframe.js";
import type { Cell } from "../rows.js";
import { type Label, markupOf } from "./markup.js";
import { axisTitle } from "./quantities.js";

/** What every kind of chart takes. */
export interface ChartOptions<Options> {
  title?: Label;
  xTitle?: Label;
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

/** A chart's options, of which a list of panels may give the ones that are needed. */
export type OrByPanel<Options> = Options | (Partial<Options> & { panels: readonly PanelOptions<Options>[] });

/** The name of a column that the rows have. */
export function knownColumn(field: string, column: unknown, columns: string[]): string {
  if (typeof column !== "string") throw mustBe(field, "the name of a column", column);
  if (columns.includes(column)) return column;
  const hint = didYouMean(column, columns);
  throw new InputError(`${field} must be a column of the rows (got ${quote(column)}): ${hint}`);
}

/** The title that the user gave an axis, or else that of the columns on it. */
export function titleOf(field: string, label: Label | undefined, columns: string[]): { text: string } {
  return { text: label === undefined ? axisTitle(columns) : markupOf(field, label) };
}
