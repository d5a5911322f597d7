import { InputError, mustBe, quote } from "../../input/input-error.js";
import type { Row } from "../../input/row.js";
import { didYouMean } from "../../input/suggestion.js";
import { rowsOf, type Table } from "../dataframe.js";
import type { Figure } from "../figure.js";
import { checkKeys } from "../options.js";
import { type Cell, cellOf, columnsOf, isRecord } from "../rows.js";
import { type Guide, guideShapes, headroom, readGuides } from "./guides.js";
import { type Label, markupOf, visibleText } from "./markup.js";
import { axisTitle, quantityName } from "./quantities.js";
import { type Range, scaleFor } from "./scale.js";
import { type Measure, type Series, splitSeries } from "./series.js";
import { themed } from "./theme.js";
import { tracesOf, upperLimit } from "./traces.js";

/** What {@link lineChart} draws. */
export interface LineChartOptions {
  /** The column along the horizontal axis. */
  x: string;
  /** The column to draw, a list of them, or a record that gives each column its name in the legend. */
  y: string | readonly string[] | Record<string, Label>;
  /** The column, or columns, whose values tell curves apart. By default `label`, if the rows have one. */
  series?: string | readonly string[];
  /** Monte Carlo rows, drawn on top as markers with error bars from `<y>Low` to `<y>High`. */
  points?: Table;
  guides?: readonly Guide[];
  title?: Label;
  xTitle?: Label;
  yTitle?: Label;
  logX?: boolean;
  logY?: boolean;
  /** The ends of the axis, in the units of the data, also on a log axis. */
  xRange?: readonly number[];
  yRange?: readonly number[];
  /** Whether curves carry markers. By default they do, unless there are `points`. */
  markers?: boolean;
}

const SWITCHES = ["logX", "logY", "markers"] as const;
const KEYS = ["x", "y", "series", "points", "guides", "title", "xTitle", "yTitle", "xRange", "yRange"];
const MAX_POINTS = 200_000;

/**
 * A line chart of tidy rows in the house style, with a curve for each series.
 * @example lineChart(rows, { x: "sensors", y: "errorProbability", logY: true })
 */
export function lineChart(table: Table, options: LineChartOptions): Figure {
  checkKeys("lineChart's options", options, [...KEYS, ...SWITCHES]);
  for (const key of SWITCHES) {
    if (typeof (options[key] ?? false) !== "boolean") throw mustBe(key, "true or false", options[key]);
  }
  const { x: xColumn, logX = false, logY = false, markers } = options;
  const { series, measures } = readSeries(rowsOf(table), rowsOf(options.points ?? [], "points"), options);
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
  const data = tracesOf(series, { xColumn, x, y, markers });

  const title = (key: "title" | "xTitle" | "yTitle", columns: string[] = []): { text: string } => ({
    text: options[key] === undefined ? axisTitle(columns) : markupOf(key, options[key] as Label),
  });
  const yColumns = measures.map((measure) => measure.column);
  return themed({
    data,
    layout: {
      ...(options.title !== undefined && { title: title("title") }),
      xaxis: { title: title("xTitle", [xColumn]), ...x.axis },
      yaxis: { title: title("yTitle", yColumns), hoverformat: ".6~g", ...y.axis },
      showlegend: data.length > 1 || series[0].name !== measures[0].name,
      shapes: guideShapes(guides, data, x, y),
    },
  });
}

function readSeries(
  rows: Row[],
  points: Row[],
  options: LineChartOptions,
): { series: Series[]; measures: Measure[] } {
  const all = rows.concat(points);
  if (all.length === 0) throw mustBe("rows", "a list with at least one row", rows);
  const columns = columnsOf(all);
  const known = (field: string, column: unknown): string => {
    if (typeof column !== "string") throw mustBe(field, "the name of a column", column);
    if (columns.includes(column)) return column;
    const hint = didYouMean(column, columns);
    throw new InputError(`${field} must be a column of the rows (got ${quote(column)}): ${hint}`);
  };
  known("x", options.x);
  const measures = readMeasures(options.y, columns, known);
  const count = all.length * measures.length;
  if (count > MAX_POINTS) throw mustBe("a chart's number of points", `at most ${MAX_POINTS}`, count);
  for (const { column } of measures) {
    const text = all.find((row) => typeof (cellOf(row, column) ?? 0) !== "number");
    if (text) throw mustBe(`y column ${quote(column)}`, "numbers", text[column]);
  }

  const labels = new Set(all.map((row) => cellOf(row, "label")));
  const byLabel =
    columns.includes("label") && options.x !== "label" && (labels.size > 1 || measures.length === 1);
  const by = [options.series ?? (byLabel ? "label" : [])].flat().map((column) => known("series", column));
  const series = splitSeries(rows, points, by, measures);
  for (const each of series) checkOneCurve(each, options.x);
  return { series, measures };
}

function readMeasures(
  y: LineChartOptions["y"],
  columns: string[],
  known: (field: string, column: unknown) => string,
): Measure[] {
  const measures = isRecord(y)
    ? Object.entries(y as Record<string, Label>).map(([key, value]) =>
        // { "Primary": "primaryThroughput" } can mean only one thing, so it is read too.
        !columns.includes(key) && columns.includes(value as string)
          ? { column: value as string, name: markupOf("y", key) }
          : { column: known("y", key), name: markupOf(`y.${key}`, value) },
      )
    : [y].flat().map((column) => ({ column: known("y", column), name: quantityName(column as string) }));
  if (measures.length === 0) throw mustBe("y", "at least one column", y);
  return measures;
}

/** Several curves taken for one would be joined in a zigzag that looks like a result. */
function checkOneCurve({ curve, column, name }: Series, xColumn: string): void {
  const firstAt = new Map<Cell, Row>();
  const clashes = new Map<Cell, Row>();
  for (const row of curve) {
    const x = cellOf(row, xColumn);
    const first = firstAt.get(x) ?? row;
    firstAt.set(x, first);
    if (first[column] !== row[column]) clashes.set(x, row);
  }
  if (clashes.size < 2 || clashes.size < 0.75 * firstAt.size) return;
  const [[x, row]] = clashes;
  const culprit = Object.keys(row).find((key) => key !== column && row[key] !== firstAt.get(x)?.[key]);
  const hint = culprit === undefined ? "" : `: add ${quote(culprit)} to series`;
  const clash = `${quote(visibleText(name))} has several values at ${xColumn} = ${quote(x)}`;
  throw new InputError(`series must tell the curves apart, but ${clash}${hint}`);
}

/** Every height that the vertical axis must show. */
function heightsOf({ curve, points, column }: Series, log: boolean): Cell[] {
  const values = [...curve, ...points].map((row) => (log && upperLimit(row, column)) || cellOf(row, column));
  const bounds = points.flatMap((row) => [cellOf(row, `${column}Low`), cellOf(row, `${column}High`)]);
  return values.concat(bounds.filter((bound) => typeof bound === "number" && (!log || bound > 0)));
}
