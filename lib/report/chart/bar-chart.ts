// A bar chart of tidy rows, such as the distribution of the number of reports.
import { mustBe } from "../../input/input-error.js";
import type { Row } from "../../input/row.js";
import type { Table } from "../dataframe.js";
import type { Attributes, Figure } from "../figure.js";
import { type Cell, cellOf } from "../rows.js";
import { type ChartKind, chartOf } from "./chart.js";
import { type ChartOptions, type OrByPanel, titleOf } from "./chart-options.js";
import { type Guide, guideShapes, headroom, readGuides } from "./guides.js";
import { barMarker } from "./line-styles.js";
import { checkOneValue, readSeries, type SeriesOptions } from "./read-series.js";
import { type Range, type Scale, scaleFor } from "./scale.js";
import type { Series } from "./series.js";
import { barScale } from "./slots.js";
import { errorBars, limitKey, limitTrace } from "./traces.js";

/** What {@link barChart} draws. */
export interface BarChartOptions extends SeriesOptions, ChartOptions<BarChartOptions> {
  /** Whether the series stand on each other, rather than side by side. */
  stacked?: boolean;
  /** Reference lines, such as `{ y: 0.1, label: "Target" }`. */
  guides?: readonly Guide[];
  /** Whether the vertical axis is logarithmic. By default it is not. */
  logY?: boolean;
  /** The ends of the axis, in the units of the data, also on a log axis. */
  yRange?: readonly number[];
}

/**
 * A bar chart of tidy rows in the house style. Simulated rows have error bars from `<y>Low` to `<y>High`.
 * @example barChart(rows, { x: "reports", y: "probability", series: "state" })
 */
export function barChart(table: Table, options: OrByPanel<BarChartOptions>): Figure {
  return chartOf(bars, table, options);
}

/** The share of the space between two values of x that their bars fill. */
const FILL = 0.8;
const INK = "#1a1a1a";

const bars: ChartKind<BarChartOptions> = {
  name: "barChart",
  keys: ["x", "y", "series", "guides", "yRange"],
  switches: ["stacked", "logY"],
  alwaysPanel: true,
  plot(rows, options, { legend, splitBy }) {
    const { x: xColumn, stacked = false, logY = false } = options;
    if (stacked && logY) throw mustBe("logY", "false for stacked bars", logY);
    // With a bar for each scheme, each has that scheme's colour, and its name under it.
    const bySchemes = xColumn === "label" && options.series === undefined && typeof options.y === "string";
    const found = readSeries(rows, [], bySchemes ? { ...options, series: xColumn } : options, splitBy);
    const series = legend.enter(bySchemes ? found.map((each) => ({ ...each, namedByAxis: true })) : found);
    const guides = readGuides(options.guides ?? []);
    const x = barScale(
      rows,
      xColumn,
      guides.flatMap((guide) => guide.x),
    );
    const placeOf = (row: Row): string =>
      JSON.stringify([xColumn, ...splitBy].map((key) => cellOf(row, key)));
    const heights = stacked ? stackHeights(series, placeOf) : series.flatMap(heightsOf);
    const levels = [...guides.flatMap((guide) => guide.y), ...headroom(guides, heights, logY)];
    const y = heightScale(heights.concat(levels), logY, options.yRange as Range | undefined);
    // Series that never meet at one x, such as a bar for each scheme, need no room beside each other.
    const places = series.flatMap(({ curve }) => curve.map(placeOf));
    const abreast = stacked || new Set(places).size === places.length ? 1 : series.length;
    const width = (FILL * x.spacing) / abreast;
    const yColumns = [...new Set(series.map((each) => each.column))];
    return {
      xaxis: { title: titleOf("xTitle", options.xTitle, [xColumn]), showgrid: false, ...x.axis },
      yaxis: { title: titleOf("yTitle", options.yTitle, yColumns), hoverformat: ".6~g", ...y.axis },
      traces(filter) {
        const stack = stacker();
        const drawn = series.flatMap((each, index) => {
          const curve = each.curve.filter((row) => filter(row) && x.place(cellOf(row, xColumn)) !== null);
          if (curve.length === 0) return [];
          checkOneValue({ ...each, curve }, xColumn, "bars");
          const once = [...new Map(curve.map((row) => [cellOf(row, xColumn), row])).values()];
          const trace = barTrace({ ...each, curve: once }, xColumn, x, y, stacked ? stack : undefined);
          const offset = ((index % abreast) - abreast / 2) * width;
          const limits = logY ? limitTrace({ ...each, curve: once }, { x, xColumn }) : [];
          return [
            { ...trace, width, offset },
            ...limits.flatMap((limit) => shifted(limit, offset + width / 2)),
          ];
        });
        return [...drawn, ...limitKey(drawn.filter(({ type }) => type === "scatter"))];
      },
      shapes: (traces) => guideShapes(guides, traces, x, y),
    };
  },
};

/**
 * Markers moved along x, to the middle of their bars. Between two categories there is no coordinate, so there a
 * marker is the second point of a trace that starts at its category and steps by the shift.
 */
function shifted({ x, y, ...trace }: Attributes, shift: number): Attributes[] {
  if (typeof x[0] === "number") return [{ ...trace, x: x.map((place: number) => place + shift), y }];
  if (Math.abs(shift) < 1e-9) return [{ ...trace, x, y }];
  return x.map((x0: string, index: number) => ({
    ...trace,
    x0,
    dx: shift,
    y: [null, y[index]],
    hoverinfo: "y+name",
  }));
}

/** Puts a bar on the pile at a place, and returns its foot. Negative bars hang in a pile of their own. */
type Stack = (place: unknown, height: Cell) => number;

function stacker(): Stack {
  const tops = new Map<string, number>();
  return (place, height) => {
    const pile = `${Number(height) < 0} ${place}`;
    const foot = tops.get(pile) ?? 0;
    if (Number.isFinite(height)) tops.set(pile, foot + Number(height));
    return foot;
  };
}

function stackHeights(series: Series[], placeOf: (row: Row) => string): Cell[] {
  const stack = stacker();
  return series.flatMap(({ curve, column }) =>
    curve.map((row) => stack(placeOf(row), cellOf(row, column)) + Number(cellOf(row, column))),
  );
}

function heightsOf({ curve, column }: Series): Cell[] {
  return curve.flatMap((row) => [
    cellOf(row, column),
    isSimulated(row) ? cellOf(row, `${column}High`) : null,
  ]);
}

function isSimulated(row: Row): boolean {
  return row.method !== "exact";
}

/** Bars stand on 0, or on a log axis on a power of ten below the shortest. There a zero has no bar. */
function heightScale(heights: Cell[], log: boolean, range: Range | undefined): Scale {
  const numbers = heights.filter(Number.isFinite) as number[];
  const least = numbers.reduce((a, b) => (b > 0 ? Math.min(a, b) : a), Infinity);
  const foot = log ? 10 ** Math.floor(Math.log10(least < Infinity ? least / 1.5 : 1)) : 0;
  const shown = numbers.length === 0 ? [] : [...numbers.filter((height) => height !== 0), foot];
  const scale = scaleFor("y", shown, log, range);
  if (range || numbers.some((height) => height < 0)) return scale;
  const top = scale.axis.range[1];
  const grounded = scaleFor("y", shown, log, [foot, log ? 10 ** top : top]);
  return { ...grounded, axis: { ...scale.axis, range: grounded.axis.range } };
}

function barTrace(series: Series, xColumn: string, x: Scale, y: Scale, stack: Stack | undefined): Attributes {
  const { name, curve, column, style, rank } = series;
  const across = curve.map((row) => x.place(cellOf(row, xColumn)));
  const heights = curve.map((row) => y.place(cellOf(row, column)));
  const error = !stack && curve.some(isSimulated) && errorBars(curve, column, heights, y);
  return {
    type: "bar",
    name,
    legendgroup: name,
    legendrank: rank,
    x: across,
    y: heights,
    marker: barMarker(style, series.namedByAxis ? 1 : rank),
    // Plotly's own stacking is one switch for all panels.
    base: stack ? heights.map((height, index) => stack(across[index], height)) : 0,
    ...(stack && { hovertemplate: "(%{x}, %{value:.6~g})" }),
    ...(error && { error_y: { ...error, color: INK } }),
  };
}
