// Reads the options `x`, `y` and `series` of a line or bar chart, and refuses rows that they do not suit.
import { InputError, mustBe, quote } from "../../input/input-error.js";
import type { Row } from "../../input/row.js";
import { knownColumn } from "../known-column.js";
import { type Cell, cellOf, columnsOf, isRecord } from "../rows.js";
import { type Label, markupOf, visibleText } from "./markup.js";
import { quantityName } from "./quantities.js";
import { type Measure, type Series, splitSeries } from "./series.js";

/** Which columns a line or bar chart draws. */
export interface SeriesOptions {
  /** The column along the horizontal axis. */
  x: string;
  /** The column to draw, a list of them, or a record that gives each column its name in the legend. */
  y: string | readonly string[] | Record<string, Label>;
  /** The column, or columns, whose values tell series apart. By default `label`, if the rows have one. */
  series?: string | readonly string[];
}

const MAX_POINTS = 200_000;

/** The series of some rows and Monte Carlo points. `splitBy` are columns that are told apart in other ways. */
export function readSeries(rows: Row[], points: Row[], options: SeriesOptions, splitBy: string[]): Series[] {
  const all = rows.concat(points);
  const columns = checkedColumns(all);
  knownColumn("x", options.x, columns);
  const measures = readMeasures(options.y, columns);
  const count = all.length * measures.length;
  if (count > MAX_POINTS) throw mustBe("a chart's number of points", `at most ${MAX_POINTS}`, count);
  for (const { column } of measures) checkNumbers("y", column, all);

  const labels = new Set(all.map((row) => cellOf(row, "label")));
  const byLabel =
    columns.includes("label") &&
    ![options.x, ...splitBy].includes("label") &&
    (labels.size > 1 || measures.length === 1);
  const by = [options.series ?? (byLabel ? "label" : [])].flat();
  for (const column of by) knownColumn("series", column, columns);
  return splitSeries(rows, points, by, measures);
}

/** The columns of rows, of which there must be some. */
export function checkedColumns(rows: Row[]): string[] {
  if (rows.length === 0) throw mustBe("rows", "a list with at least one row", rows);
  return columnsOf(rows);
}

/** Refuses a column that holds anything but numbers and gaps. */
export function checkNumbers(field: string, column: string, rows: Row[]): void {
  const text = rows.find((row) => typeof (cellOf(row, column) ?? 0) !== "number");
  if (text) throw mustBe(`${field} column ${quote(column)}`, "numbers", text[column]);
}

function readMeasures(y: SeriesOptions["y"], columns: string[]): Measure[] {
  const known = (column: unknown): string => knownColumn("y", column, columns);
  const measures = isRecord(y)
    ? Object.entries(y as Record<string, Label>).map(([key, value]) =>
        // { "Primary": "primaryThroughput" } can mean only one thing, so it is read too.
        !columns.includes(key) && columns.includes(value as string)
          ? { column: value as string, name: markupOf("y", key) }
          : { column: known(key), name: markupOf(`y.${key}`, value) },
      )
    : [y].flat().map((column) => ({ column: known(column), name: quantityName(column as string) }));
  if (measures.length === 0) throw mustBe("y", "at least one column", y);
  return measures;
}

/**
 * Refuses a series with several values at one x: they would hide each other, or be joined in a zigzag that
 * looks like a result. A line may have a few, where it jumps.
 */
export function checkOneValue(
  { curve, column, name }: Series,
  xColumn: string,
  kind: "curves" | "bars",
): void {
  const firstAt = new Map<Cell, Row>();
  const clashes = new Map<Cell, Row>();
  for (const row of curve) {
    const x = cellOf(row, xColumn);
    const first = firstAt.get(x) ?? row;
    firstAt.set(x, first);
    if (first[column] !== row[column]) clashes.set(x, row);
  }
  if (clashes.size < (kind === "bars" ? 1 : Math.max(2, 0.75 * firstAt.size))) return;
  const [[x, row]] = clashes;
  const culprit = columnThatDiffers(row, firstAt.get(x) ?? row, column);
  const hint = culprit === undefined ? "" : `: add ${quote(culprit)} to series`;
  const clash = `${quote(visibleText(name))} has several values at ${xColumn} = ${quote(x)}`;
  throw new InputError(`series must tell the ${kind} apart, but ${clash}${hint}`);
}

/** The first column in which two rows differ, other than the one drawn. */
export function columnThatDiffers(row: Row, other: Row, drawn: string): string | undefined {
  return Object.keys(row).find((key) => key !== drawn && row[key] !== other[key]);
}
