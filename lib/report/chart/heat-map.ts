// A heat map of one column of tidy rows over two others.
import { InputError, mustBe, quote } from "../../input/input-error.js";
import type { Row } from "../../input/row.js";
import type { Table } from "../dataframe.js";
import type { Attributes, Figure } from "../figure.js";
import { type Cell, cellOf } from "../rows.js";
import { type ChartKind, chartOf } from "./chart.js";
import { type ChartOptions, knownColumn, type OrByPanel, titleOf } from "./chart-options.js";
import { distinctNames } from "./levels.js";
import { type Label, numberMarkup } from "./markup.js";
import { checkedColumns, checkNumbers, columnThatDiffers } from "./read-series.js";
import { extent, logTicks, type Range, type Scale, scaleFor } from "./scale.js";
import { slotScale } from "./slots.js";

/** What {@link heatMap} draws. */
export interface HeatMapOptions extends ChartOptions<HeatMapOptions> {
  /** The columns along the axes. Each of their values has a cell of the same size. */
  x: string;
  y: string;
  /** The column that colours the cells. */
  z: string;
  zTitle?: Label;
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

/** Nuñez, Anderton and Renslow's cividis, which brightens evenly, also in grey and for colour-blind readers. */
const CIVIDIS = ["#00224e", "#2a3f6d", "#575d6d", "#7d7c78", "#a59c74", "#d2c060", "#fee838"];

const cells: ChartKind<HeatMapOptions> = {
  name: "heatMap",
  keys: ["x", "y", "z", "zTitle", "zRange"],
  switches: ["logZ"],
  alwaysPanel: true,
  plot(rows, options) {
    const columns = checkedColumns(rows);
    for (const key of ["x", "y", "z"] as const) knownColumn(key, options[key], columns);
    checkNumbers("z", options.z, rows);
    const [x, y] = (["x", "y"] as const).map((key) => slotScale(key, rows, options[key]));
    const count = x.axis.categoryarray.length * y.axis.categoryarray.length;
    if (count > MAX_CELLS) throw mustBe("a heat map's number of cells", `at most ${MAX_CELLS}`, count);
    const { coloraxis, shade } = colorScale(
      rows.map((row) => cellOf(row, options.z)),
      options,
    );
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

/** The colour bar, and where on it a value falls. */
function colorScale(
  values: Cell[],
  { z: column, zTitle, logZ = false, zRange }: HeatMapOptions,
): { coloraxis: Attributes; shade(value: Cell): number | null } {
  const scale = scaleFor("z", values, logZ, zRange as Range | undefined);
  const along = (value: unknown): number => (logZ ? Math.log10(Number(value)) : Number(value));
  const shade = (value: Cell): number | null => {
    const place = scale.place(value) ?? (value === 0 ? scale.floor : null);
    return place === null ? null : along(place);
  };
  const [least, most] = extent(values.flatMap((value) => shade(value) ?? []));
  const [cmin, cmax] = extent(
    zRange || most - least <= 1e-9 * Math.abs(most) ? scale.axis.range : [least, most],
  );
  const colorbar: Attributes = {
    title: { ...titleOf("zTitle", zTitle, [column]), side: "right" },
    ...{ thickness: 14, outlinewidth: 1, ticks: "outside", ticklen: 4, exponentformat: "power", ypad: 0 },
  };
  if (logZ) {
    const { tickvals, ticktext } = scale.axis.tickvals ? scale.axis : logTicks(cmin, cmax, 1, false);
    const ticks = (tickvals as number[])
      .map((value, index) => ({ at: along(value), text: ticktext[index] }))
      .filter(({ at }) => at >= cmin - 1e-9 && at <= cmax + 1e-9);
    const even = [cmin, (cmin + cmax) / 2, cmax];
    const evenText = distinctNames(even, (at, digits) => numberMarkup(10 ** at, digits - 1));
    colorbar.tickvals = ticks.length > 1 ? ticks.map(({ at }) => at) : even;
    colorbar.ticktext = ticks.length > 1 ? ticks.map(({ text }) => text) : evenText;
  }
  const colorscale = CIVIDIS.map((color, index) => [index / (CIVIDIS.length - 1), color]);
  return { coloraxis: { cmin, cmax, colorscale, colorbar }, shade };
}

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
