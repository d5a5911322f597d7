// The colours of a heat map's cells or of a map's sensors, and the bar that explains them.
import type { Row } from "../../input/row.js";
import type { Attributes } from "../figure.js";
import { type Cell, cellOf } from "../rows.js";
import { titleOf } from "./chart-options.js";
import { distinctNames } from "./levels.js";
import { type Label, numberMarkup } from "./markup.js";
import { checkNumbers } from "./read-series.js";
import { extent, logTicks, type Range, scaleFor } from "./scale.js";

interface ColorOptions {
  column: string;
  title?: Label;
  log?: boolean;
  range?: readonly number[];
}

/** Nuñez, Anderton and Renslow's cividis, which brightens evenly, also in grey and for colour-blind readers. */
const CIVIDIS = ["#00224e", "#2a3f6d", "#575d6d", "#7d7c78", "#a59c74", "#d2c060", "#fee838"];

/** The colour bar, and where on it a value falls. */
export function colorScale(
  name: "z" | "color",
  rows: Row[],
  { column, title, log = false, range }: ColorOptions,
): { coloraxis: Attributes; shade(value: Cell): number | null } {
  checkNumbers(name, column, rows);
  const values = rows.map((row) => cellOf(row, column));
  const scale = scaleFor(name, values, log, range as Range | undefined);
  const along = (value: unknown): number => (log ? Math.log10(Number(value)) : Number(value));
  const shade = (value: Cell): number | null => {
    const place = scale.place(value) ?? (value === 0 ? scale.floor : null);
    return place === null ? null : along(place);
  };
  const [least, most] = extent(values.flatMap((value) => shade(value) ?? []));
  const [cmin, cmax] = extent(
    range || most - least <= 1e-9 * Math.abs(most) ? scale.axis.range : [least, most],
  );
  const colorbar: Attributes = {
    title: { ...titleOf(`${name}Title`, title, [column]), side: "right" },
    ...{ thickness: 14, outlinewidth: 1, ticks: "outside", ticklen: 4, exponentformat: "power", ypad: 0 },
  };
  if (log) {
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

/** The key in the layout of the colour scale that a trace uses, if any. */
export function colorAxisOf(trace: Attributes | undefined): string | undefined {
  return trace?.coloraxis ?? trace?.marker?.coloraxis;
}
