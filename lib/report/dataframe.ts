// The rows of a table, which may be a danfo.js dataframe. Reading one needs nothing of danfo.
import type { Row } from "../input/row.js";
import { checkRows, isRecord } from "./rows.js";

/**
 * A danfo.js DataFrame, with every method of https://danfo.jsdata.org/api-reference/dataframe.
 * It is typed loosely because danfo's declarations bring TensorFlow's into every notebook cell.
 */
export interface DataFrame {
  readonly columns: string[];
  readonly values: unknown[];
  readonly shape: number[];
  // biome-ignore lint/suspicious/noExplicitAny: danfo declares the same index signature.
  [member: string]: any;
}

/** Tidy rows, or a dataframe of them. */
export type Table = readonly Row[] | DataFrame;

/**
 * The rows of a dataframe, or of a danfo Series. An index of names, as `describe()` makes, becomes
 * the first column, and NaN, danfo's mark for a missing value, becomes null.
 */
export function toRows(table: Table): Row[] {
  return rowsOf(table);
}

/** Checked rows from either kind of table, with the name to blame in an error. */
export function rowsOf(table: Table, field = "rows"): Row[] {
  const isFrame = isRecord(table) && Array.isArray(table.columns) && Array.isArray(table.values);
  const rows: unknown = isFrame ? frameRows(table as DataFrame) : table;
  checkRows(rows, field);
  return rows;
}

function frameRows({ columns, values, index = [] }: DataFrame): unknown[] {
  const named = index.some((label: unknown) => typeof label === "string");
  const indexColumn = columns.includes("index") ? "(index)" : "index";
  // Danfo calls the one column of an unnamed Series "0".
  const names = columns.join() === "0" ? ["value"] : columns;
  return values.map((entry, line) => {
    const cells = [entry].flat().map((cell, column) => [names[column], Number.isNaN(cell) ? null : cell]);
    return Object.fromEntries(named ? [[indexColumn, index[line]], ...cells] : cells);
  });
}
