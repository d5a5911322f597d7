// The options of a table for people to read: which columns it has, and how each is headed and shown.
import { mustBe } from "../../input/input-error.js";
import type { Loose } from "../../input/loose.js";
import type { Row } from "../../input/row.js";
import { stated } from "../../input/stated.js";
import { type Label, markupOf, plainText } from "../chart/markup.js";
import { axisTitle } from "../chart/quantities.js";
import { knownColumn } from "../known-column.js";
import { checkKeys } from "../options.js";
import { cellOf, columnsOf, isNumeric, isRecord } from "../rows.js";

/** How numbers are shown. A CSV always keeps every digit. */
interface NumberOptions {
  /** Significant digits, from 1 to 17. The default is 4. */
  digits?: number;
  /** Places after the point, from 0 to 20, instead of `digits`. */
  decimals?: number;
  /** Whether 0.73 to three digits is 0.730. By default it is, in a table that has `columns`. */
  trailingZeros?: boolean;
}

/** How one column of a table is headed and shown. */
export interface TableColumn extends NumberOptions {
  /** By default, the title that the column has on an axis. */
  title?: Label;
  /** Whether a value shows ± the distance to the further of `<column>Low` and `<column>High`. */
  interval?: boolean;
  /** Which value is set in bold. */
  best?: Loose<"min" | "max">;
  /** Whether the column's text is TeX, with its mathematics between dollar signs. */
  texCells?: boolean;
}

/** Which columns a table has, and how it shows its numbers. */
export interface TableOptions extends NumberOptions {
  /** The columns in order: a list, or a record that gives each one its title or its options. By default, all. */
  columns?: readonly (string | (TableColumn & { column: string }))[] | Record<string, Label | TableColumn>;
  /** The column, or columns, at each value of which there is a `best`. */
  bestBy?: string | readonly string[];
  /** Whether the columns that have a `best` compete with each other in each row. */
  bestInRow?: boolean;
}

/** A checked column. Its heading is Plotly's markup. */
export interface Column extends TableColumn {
  key: string;
  heading: string;
  numeric: boolean;
  digits: number;
}

const NUMBER_KEYS = ["digits", "decimals", "trailingZeros"];

/** The columns that a table shows. */
export function readColumns(rows: Row[], options: TableOptions): Column[] {
  checkKeys("the table's options", options, [...NUMBER_KEYS, "columns", "bestBy", "bestInRow"]);
  checkValues("", options);
  const { columns: chosen, digits = 4, decimals, trailingZeros = chosen !== undefined } = options;
  const keys = columnsOf(rows);
  if (keys.length === 0) throw mustBe("rows", "a table with at least one column", rows);
  for (const key of [options.bestBy ?? []].flat()) knownColumn("bestBy", key, keys);

  const entries = chosen === undefined ? keys.map((key): Entry => [key, { title: key }]) : entriesOf(chosen);
  if (entries.length === 0) throw mustBe("columns", "at least one column", chosen);
  return entries.map(([name, own]) => {
    const key = knownColumn("each of columns", name, keys);
    const field = `columns.${plainText(key)}`;
    checkKeys(field, own, [...NUMBER_KEYS, "title", "interval", "best", "texCells"]);
    checkValues(`${field}.`, own);
    const numeric = isNumeric(rows, key);
    if (own.best || own.interval) checkCells(field, rows, key, own);
    const heading = own.title === undefined ? axisTitle([key]) : markupOf(`${field}.title`, own.title);
    // Counts and other whole numbers have no digits to round, unless the column itself asks.
    const counts =
      !own.interval && rows.every((row) => !Number.isFinite(row[key]) || Number.isSafeInteger(row[key]));
    const shared = counts ? {} : { trailingZeros, decimals: own.digits === undefined ? decimals : undefined };
    return { digits, ...shared, ...stated(own), key, heading, numeric };
  });
}

type Entry = [column: unknown, options: TableColumn];

function entriesOf(columns: NonNullable<TableOptions["columns"]>): Entry[] {
  if (Array.isArray(columns)) {
    return columns.map((entry): Entry => {
      if (!isRecord(entry)) return [entry, {}];
      const { column, ...options } = entry;
      return [column, options];
    });
  }
  if (!isRecord(columns)) throw mustBe("columns", "a list of columns, or a record of their titles", columns);
  return Object.entries(columns).map(([column, value]): Entry => {
    const isOptions =
      isRecord(value) && (Object.keys(value).length !== 1 || !("tex" in value || "markup" in value));
    return [column, isOptions ? (value as TableColumn) : { title: value as Label }];
  });
}

function checkValues(prefix: string, options: TableColumn & TableOptions): void {
  for (const [key, least, most] of [
    ["digits", 1, 17],
    ["decimals", 0, 20],
  ] as const) {
    const value = options[key];
    if (value !== undefined && !(Number.isInteger(value) && value >= least && value <= most)) {
      throw mustBe(prefix + key, `a whole number from ${least} to ${most}`, value);
    }
  }
  for (const key of ["trailingZeros", "interval", "texCells", "bestInRow"] as const) {
    if (typeof (options[key] ?? false) !== "boolean")
      throw mustBe(prefix + key, "true or false", options[key]);
  }
  if (![undefined, "min", "max"].includes(options.best))
    throw mustBe(`${prefix}best`, '"min" or "max"', options.best);
}

function checkCells(field: string, rows: Row[], key: string, { interval }: TableColumn): void {
  const text = rows.find((row) => typeof (cellOf(row, key) ?? 0) !== "number");
  if (text) throw mustBe(field, "numbers, to have a best or an interval", text[key]);
  if (interval && !["Low", "High"].every((end) => isNumeric(rows, key + end))) {
    throw mustBe(`${field}.interval`, `false for rows without ${key}Low and ${key}High`, interval);
  }
}
