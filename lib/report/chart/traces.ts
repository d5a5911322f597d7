// The Plotly traces of a line chart: curves, Monte Carlo points, upper limits, and their key.
import type { Row } from "../../input/row.js";
import type { Attributes } from "../figure.js";
import { type Cell, cellOf } from "../rows.js";
import { traceStyle } from "./line-styles.js";
import type { Scale } from "./scale.js";
import type { Series } from "./series.js";

/** What every trace of a chart shares. */
export interface Frame {
  xColumn: string;
  x: Scale;
  y: Scale;
  markers: boolean | undefined;
}

const MOST_MARKERS = 16;
const KEY_COLOR = "#444444";
const LIMIT_SYMBOL = "triangle-down";

/** The upper limit to draw in place of a simulated zero, which a log axis cannot show. */
export function upperLimit(row: Row, column: string): number | undefined {
  const high = cellOf(row, `${column}High`);
  const simulatedZero = cellOf(row, column) === 0 && row.method !== "exact";
  return simulatedZero && typeof high === "number" && high > 0 ? high : undefined;
}

/** The traces of a chart: curves first, then what is drawn on top of them, then the legend's key. */
export function tracesOf(all: Series[], frame: Frame): Attributes[] {
  const simulated = all.some((series) => series.points.length > 0);
  const curves = all
    .filter((series) => series.curve.length > 0)
    .sort((a, b) => layerOf(a) - layerOf(b))
    .map((series) => ({
      ...curveTrace(series, frame, frame.markers ?? !simulated),
      legendrank: series.rank,
    }));
  const points = all.filter((series) => series.points.length > 0).map((series) => pointTrace(series, frame));
  const limits = frame.y.floor === undefined ? [] : all.flatMap((series) => limitTrace(series, frame));
  const intervals = points.some((trace) => trace.error_y);
  return [
    ...curves,
    ...points,
    ...limits,
    ...(simulated ? [keyTrace(`Monte Carlo${intervals ? ", 95%" : ""}`, "circle-open")] : []),
    ...limitKey(limits),
  ];
}

/** Solid lines go under dashed ones, and a band under both, so that coinciding curves all show. */
function layerOf({ style }: Series): number {
  return style.band ? 0 : style.dash === "solid" ? 1 : 2;
}

function baseTrace(series: Series): Attributes {
  return { type: "scatter", name: series.name, legendgroup: series.name, ...traceStyle(series.style) };
}

function heightOf(row: Row, column: string, y: Scale): Cell {
  return y.floor !== undefined && upperLimit(row, column) ? null : y.place(cellOf(row, column));
}

function curveTrace(series: Series, frame: Frame, marked: boolean): Attributes {
  const across = (row: Row): Cell => cellOf(row, frame.xColumn);
  const rows = series.curve.filter((row) => frame.x.place(across(row)) !== null);
  const along = (row: Row): number => frame.x.fraction(frame.x.place(across(row)) ?? 0);
  rows.sort((a, b) => along(a) - along(b));

  // A zero on a log axis is off the scale, so no line joins it to the values that are on it.
  const offScale = (row: Row): string =>
    `${frame.x.floor !== undefined && across(row) === 0} ${frame.y.floor !== undefined && row[series.column] === 0}`;
  const x: Cell[] = [];
  const y: Cell[] = [];
  rows.forEach((row, index) => {
    if (index > 0 && offScale(row) !== offScale(rows[index - 1])) {
      x.push(null);
      y.push(null);
    }
    x.push(frame.x.place(across(row)));
    y.push(heightOf(row, series.column, frame.y));
  });

  const trace = { ...baseTrace(series), x, y, mode: marked ? "lines+markers" : "lines" } as Attributes;
  const alone = y.map((value, index) => value !== null && (y[index - 1] ?? y[index + 1] ?? null) === null);
  if (alone.includes(true)) {
    // A point with no neighbour has no line, and would vanish without its marker.
    trace.mode = "lines+markers";
    if (!marked || y.length > 2 * MOST_MARKERS) trace.marker.opacity = alone.map(Number);
  } else if (marked && y.length > (frame.markers ? 4 : 1) * MOST_MARKERS) {
    trace.marker.maxdisplayed = MOST_MARKERS / 2;
  }
  return trace;
}

function pointTrace(series: Series, frame: Frame): Attributes {
  const { points, column, style } = series;
  const y = points.map((row) => heightOf(row, column, frame.y));
  const bars = errorBars(points, column, y, frame.y);
  return {
    ...baseTrace(series),
    mode: "markers",
    showlegend: series.curve.length === 0,
    x: points.map((row) => frame.x.place(cellOf(row, frame.xColumn))),
    y,
    ...(bars && { error_y: { ...bars, color: style.color } }),
  };
}

/** Error bars from `<column>Low` to `<column>High` around rows drawn at these heights, if the rows have any. */
export function errorBars(rows: Row[], column: string, heights: Cell[], y: Scale): Attributes | undefined {
  if (rows.every((row) => cellOf(row, `${column}High`) === null)) return undefined;
  const reach = (end: "Low" | "High"): number[] =>
    rows.map((row, index) => {
      const bound = cellOf(row, column + end);
      if (typeof bound !== "number" || !Number.isFinite(bound) || heights[index] === null) return 0;
      const distance = Math.max(bound, y.floor ?? -Infinity) - Number(heights[index]);
      return Math.max(0, end === "High" ? distance : -distance);
    });
  return {
    type: "data",
    symmetric: false,
    array: reach("High"),
    arrayminus: reach("Low"),
    thickness: 1.2,
    width: 3,
  };
}

/** Triangles at the upper limits of a series' simulated zeros, if it has any. */
export function limitTrace(series: Series, frame: Pick<Frame, "x" | "xColumn">): Attributes[] {
  const rows = [...series.curve, ...series.points].filter((row) => upperLimit(row, series.column));
  if (rows.length === 0) return [];
  const x = rows.map((row) => frame.x.place(cellOf(row, frame.xColumn)));
  const y = rows.map((row) => upperLimit(row, series.column));
  const marker = { color: series.style.color, symbol: LIMIT_SYMBOL, size: series.style.band ? 14 : 8 };
  return [{ ...baseTrace(series), mode: "markers", showlegend: false, x, y, marker }];
}

/** The legend's entry for upper limits, if there are any. */
export function limitKey(limits: Attributes[]): Attributes[] {
  return limits.length > 0 ? [keyTrace("Upper limit (0 seen)", LIMIT_SYMBOL)] : [];
}

/** A legend entry that explains a kind of marker, and draws nothing. */
function keyTrace(name: string, symbol: string): Attributes {
  const marker = { color: KEY_COLOR, symbol, size: 7.5, line: { width: 1.4 } };
  return { type: "scatter", mode: "markers", name, x: [null], y: [null], marker };
}
