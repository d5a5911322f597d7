// A line chart of tidy rows.
import { rowsOf, type Table } from "../dataframe.js";
import type { Figure } from "../figure.js";
import { type Cell, cellOf } from "../rows.js";
import { type ChartKind, chartOf } from "./chart.js";
import { type ChartOptions, type OrByPanel, titleOf } from "./chart-options.js";
import { type Guide, guideShapes, headroom, readGuides } from "./guides.js";
import { checkOneValue, readSeries, type SeriesOptions } from "./read-series.js";
import { type Range, scaleFor } from "./scale.js";
import type { Series } from "./series.js";
import { tracesOf, upperLimit } from "./traces.js";

/** What {@link lineChart} draws. */
export interface LineChartOptions extends SeriesOptions, ChartOptions<LineChartOptions> {
  /** Monte Carlo rows, drawn on top as markers with error bars from `<y>Low` to `<y>High`. */
  points?: Table;
  /** Reference lines, such as `{ y: 0.1, label: "Target" }`. */
  guides?: readonly Guide[];
  /** Whether the horizontal axis is logarithmic. By default it is not. */
  logX?: boolean;
  /** Whether the vertical axis is logarithmic. By default it is not. */
  logY?: boolean;
  /** The ends of the horizontal axis, in the units of the data, also on a log axis. */
  xRange?: readonly number[];
  /** The ends of the vertical axis, in the units of the data. */
  yRange?: readonly number[];
  /** Whether curves carry markers. By default they do, unless there are `points`. */
  markers?: boolean;
}

/**
 * A line chart of tidy rows in the house style, with a curve for each series.
 * @example lineChart(rows, { x: "sensors", y: "errorProbability", logY: true })
 */
export function lineChart(table: Table, options: OrByPanel<LineChartOptions>): Figure {
  return chartOf(lines, table, options);
}

const lines: ChartKind<LineChartOptions> = {
  name: "lineChart",
  keys: ["x", "y", "series", "points", "guides", "xRange", "yRange"],
  switches: ["logX", "logY", "markers"],
  plot(rows, options, { legend, splitBy }) {
    const { x: xColumn, logX = false, logY = false, markers } = options;
    const simulated = rowsOf(options.points ?? [], "points");
    const marked = markers ?? simulated.length === 0;
    const series = legend.enter(readSeries(rows, simulated, options, splitBy), !marked);
    const guides = readGuides(options.guides ?? []);
    const across = series.flatMap(({ curve, points }) =>
      [...curve, ...points].map((row) => cellOf(row, xColumn)),
    );
    const heights = series.flatMap((each) => heightsOf(each, logY));
    const xValues = across.concat(guides.flatMap((guide) => guide.x));
    const yValues = heights.concat(
      guides.flatMap((guide) => guide.y),
      headroom(guides, heights, logY),
    );
    const x = scaleFor("x", xValues, logX, options.xRange as Range | undefined);
    const y = scaleFor("y", yValues, logY, options.yRange as Range | undefined);
    const yColumns = [...new Set(series.map((each) => each.column))];
    return {
      xaxis: { title: titleOf("xTitle", options.xTitle, [xColumn]), ...x.axis },
      yaxis: { title: titleOf("yTitle", options.yTitle, yColumns), hoverformat: ".6~g", ...y.axis },
      traces(filter) {
        const part = series.map((each) => ({
          ...each,
          curve: each.curve.filter(filter),
          points: each.points.filter(filter),
        }));
        for (const each of part) checkOneValue(each, xColumn, "curves");
        return tracesOf(part, { xColumn, x, y, markers });
      },
      shapes: (traces) => guideShapes(guides, traces, x, y),
    };
  },
};

/** Every height that the vertical axis must show. */
function heightsOf({ curve, points, column }: Series, log: boolean): Cell[] {
  const values = [...curve, ...points].map((row) => (log && upperLimit(row, column)) || cellOf(row, column));
  const bounds = points.flatMap((row) => [cellOf(row, `${column}Low`), cellOf(row, `${column}High`)]);
  return values.concat(bounds.filter((bound) => typeof bound === "number" && (!log || bound > 0)));
}
