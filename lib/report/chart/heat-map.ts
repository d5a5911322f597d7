// A heat map of one column of tidy rows over two others.
import { InputError, mustBe, quote } from "../../input/input-error.js";
import type { Row } from "../../input/row.js";
import type { Table } from "../dataframe.js";
import type { Attributes, Figure } from "../figure.js";
import { knownColumn } from "../known-column.js";
import { type Cell, cellOf } from "../rows.js";
import { type ChartKind, chartOf } from "./chart.js";
import { type ChartOptions, type OrByPanel, titleOf } from "./chart-options.js";
import { colorScale } from "./color-scale.js";
import type { Label } from "./markup.js";
import { checkedColumns, columnThatDiffers } from "./read-series.js";
import type { Scale } from "./scale.js";
import { slotScale } from "./slots.js";

/** What {@link heatMap} draws. */
export interface HeatMapOptions extends ChartOptions<HeatMapOptions> {
  /** The column along the horizontal axis. Each of its values has a cell of the same size. */
  x: string;
  /** The column along the vertical axis. */
  y: string;
  /** The column that colours the cells. */
  z: string;
  /** The title of the colour bar. */
  zTitle?: Label;
  /** Whether the colours are on a log scale. By default they are not. */
  logZ?: boolean;
  /** The values at the ends of the colour bar, in the units of the data. */
  zRange?: readonly number[];
}

/**
 * A heat map of tidy rows in the house style. A cell that has no row is left white.
 * @example heatMap(rows, { x: "sensors", y: "snrDb", z: "errorProbability", logZ: true })
 */
export function heatMap(table: Table, options: OrByPanel<HeatMapOptions>): Figure {
  return chartOf(cells, table, options);
}

const MAX_CELLS = 250_000;

const cells: ChartKind<HeatMapOptions> = {
  name: "heatMap",
  keys: ["x", "y", "z", "zTitle", "zRange"],
  switches: ["logZ"],
  alwaysPanel: true,
  plot(rows, options) {
    const columns = checkedColumns(rows);
    for (const key of ["x", "y", "z"] as const) knownColumn(key, options[key], columns);
    const [x, y] = (["x", "y"] as const).map((key) => slotScale(key, rows, options[key]));
    const count = x.axis.categoryarray.length * y.axis.categoryarray.length;
    if (count > MAX_CELLS) throw mustBe("a heat map's number of cells", `at most ${MAX_CELLS}`, count);
    const { coloraxis, shade } = colorScale("z", rows, {
      column: options.z,
      title: options.zTitle,
      log: options.logZ,
      range: options.zRange,
    });
    const axis = (key: "x" | "y", scale: Scale): Attributes => ({
      title: titleOf(`${key}Title`, options[`${key}Title`], [options[key]]),
      showgrid: false,
      ...scale.axis,
    });
    return {
      xaxis: axis("x", x),
      yaxis: axis("y", y),
      coloraxis,
      traces(filter) {
        const values = gridOf(rows.filter(filter), x, y, options);
        const trace = {
          type: "heatmap",
          x: x.axis.categoryarray,
          y: y.axis.categoryarray,
          hoverongaps: false,
        };
        // Plotly has no log colour scale, so the cells hold logarithms and the values ride along for hovering.
        const hovertemplate = `(%{x}, %{y}): %{${options.logZ ? "customdata" : "z"}:.6~g}<extra></extra>`;
        const z = values.map((line) => line.map(shade));
        return [{ ...trace, z, hovertemplate, ...(options.logZ && { customdata: values }) }];
      },
      shapes: () => [],
    };
  },
};

/** The value in each cell, a line for each y. */
function gridOf(rows: Row[], x: Scale, y: Scale, options: HeatMapOptions): Cell[][] {
  const keyOf = (across: unknown, up: unknown): string => JSON.stringify([across, up]);
  const rowAt = new Map<string, Row>();
  for (const row of rows) {
    const key = keyOf(x.place(cellOf(row, options.x)), y.place(cellOf(row, options.y)));
    const first = rowAt.get(key) ?? row;
    rowAt.set(key, first);
    if (first[options.z] === row[options.z]) continue;
    const culprit = columnThatDiffers(row, first, options.z);
    const hint = culprit === undefined ? "" : `: give ${quote(culprit)} as panels or slider`;
    const place = [options.x, options.y].map((column) => `${column} = ${quote(cellOf(row, column))}`);
    throw new InputError(`a cell must have one value, but there are several at ${place.join(", ")}${hint}`);
  }
  return y.axis.categoryarray.map((up: string) =>
    x.axis.categoryarray.map((across: string) => cellOf(rowAt.get(keyOf(across, up)) ?? {}, options.z)),
  );
}
