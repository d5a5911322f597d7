// Reads the `panels` option, and puts each panel on a pair of axes of its own.

import { mustBe } from "../../input/input-error.js";
import type { Row } from "../../input/row.js";
import { stated } from "../../input/stated.js";
import { rowsOf } from "../dataframe.js";
import type { Attributes } from "../figure.js";
import { knownColumn } from "../known-column.js";
import { checkKeys } from "../options.js";
import { columnsOf } from "../rows.js";
import { distinctNames, type Filter, splitRows } from "./levels.js";
import { markupOf } from "./markup.js";
import { valueName } from "./quantities.js";

/** One pair of axes: its title, in Plotly's markup, and which rows it shows. */
export interface Panel {
  title: string;
  filter: Filter;
}

/** Panels that have the same options and scales. */
export interface PanelGroup {
  rows: Row[];
  options: Attributes;
  panels: Panel[];
}

/** The name of the annotations that head panels. */
export const PANEL_TITLE = "panel title";

const MAX_PANELS = 12;
const everyRow: Filter = () => true;

/** A chart's panels. `keys` are the options that a panel may have for itself. */
export function readPanels(rows: Row[], options: Attributes, keys: string[]): PanelGroup[] {
  const { panels, panelColumns = 1 } = options;
  if (!Number.isInteger(panelColumns) || panelColumns < 1) {
    throw mustBe("panelColumns", "a whole number, at least 1", panelColumns);
  }
  if (panels === undefined) return [{ rows, options, panels: [{ title: "", filter: everyRow }] }];
  if (typeof panels === "string") return [{ rows, options, panels: panelsByColumn(rows, options) }];
  if (!Array.isArray(panels)) throw mustBe("panels", "a column, or a list of each panel's options", panels);
  checkCount(panels.length);
  return panels.map((panel: Attributes, index) => {
    const field = `panels[${index}]`;
    checkKeys(field, panel, [...keys, "rows"]);
    return {
      rows: panel.rows === undefined ? rows : rowsOf(panel.rows, `${field}.rows`),
      options: { ...options, ...stated(panel) },
      panels: [{ title: markupOf(`${field}.title`, panel.title ?? ""), filter: everyRow }],
    };
  });
}

function panelsByColumn(rows: Row[], { panels: column, points = [], series }: Attributes): Panel[] {
  const all = rows.concat(rowsOf(points, "points"));
  if (all.length === 0) throw mustBe("rows", "a list with at least one row", rows);
  const levels = splitRows(all, knownColumn("panels", column, columnsOf(all)), series);
  checkCount(levels.length);
  const titles = distinctNames(levels, ({ value }, digits) => valueName(column, value, digits));
  return levels.map(({ filter }, index) => ({ title: titles[index], filter }));
}

function checkCount(count: number): void {
  if (count < 1 || count > MAX_PANELS) throw mustBe("the number of panels", `from 1 to ${MAX_PANELS}`, count);
}

/** What ends the names of a panel's axes, which Plotly calls `x`, `x2`, `x3` and so on. */
export function suffix(index: number): string {
  return index === 0 ? "" : String(index + 1);
}

/** Moves traces and shapes to a panel's axes. */
export function onPanel(index: number, traces: Attributes[], shapes: Attributes[]): void {
  for (const name of ["x", "y"]) {
    const axis = name + suffix(index);
    for (const trace of traces) trace[`${name}axis`] = axis;
    for (const shape of shapes) shape[`${name}ref`] = shape[`${name}ref`] === name ? axis : `${axis} domain`;
  }
}

/** How many panels go side by side where there is room: up to 3, and 4 as a square. */
export function usualColumns(count: number): number {
  return count === 4 ? 2 : Math.min(count, 3);
}

/** Panels' titles and a rough grid. `meta.panels` has layout/panel-grid.ts replace it once the width is known. */
export function gridLayout(panels: Panel[], panelColumns: number | undefined): Attributes {
  const count = panels.length;
  const columns = Math.min(count, panelColumns ?? usualColumns(count));
  const annotations = panels.map(({ title }, index) => ({
    name: PANEL_TITLE,
    text: title,
    xref: `x${suffix(index)} domain`,
    yref: `y${suffix(index)} domain`,
    x: 0.5,
    y: 1,
    xanchor: "center",
    yanchor: "bottom",
    showarrow: false,
  }));
  const grid = { rows: Math.ceil(count / columns), columns, pattern: "independent", xgap: 0.25, ygap: 0.4 };
  return {
    meta: { panels: { count, columns: panelColumns } },
    annotations: annotations.filter(({ text }) => text),
    ...(count > 1 && { grid }),
  };
}
