import { mustBe } from "../input/input-error.js";
import type { Row } from "../input/row.js";

/** One value of a row. */
export type Cell = Row[string];

/** Whether a value is an object with named fields, rather than a list or null. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Refuses anything but a list of flat rows. A missing value is null or absent, never NaN. */
export function checkRows(rows: unknown, field = "rows"): asserts rows is Row[] {
  if (rows instanceof Promise) throw mustBe(field, "awaited first", "a promise");
  if (!Array.isArray(rows)) throw mustBe(field, "a list of rows", rows);
  for (let index = 0; index < rows.length; index++) {
    const row: unknown = rows[index];
    if (!isRecord(row)) throw mustBe(`${field}[${index}]`, "an object with a value for each column", row);
    for (const column in row) {
      const value = row[column];
      if (value == null || typeof value === "string" || typeof value === "boolean") continue;
      if (typeof value === "number" && !Number.isNaN(value)) continue;
      const name = column.replace(/\s+/g, " ");
      throw mustBe(`${field}[${index}].${name}`, "a number, text, true, false or null", value);
    }
  }
}

/** Every column that some row has, in order of first appearance. */
export function columnsOf(rows: readonly Row[]): string[] {
  const columns = new Set<string>();
  for (const row of rows) for (const column in row) columns.add(column);
  return [...columns];
}

/** A row's value in a column, null where it has none. */
export function cellOf(row: Row, column: string): Cell {
  return Object.hasOwn(row, column) ? (row[column] ?? null) : null;
}

/** Whether a column holds numbers and nothing else but gaps. */
export function isNumeric(rows: readonly Row[], column: string): boolean {
  return (
    rows.some((row) => typeof cellOf(row, column) === "number") &&
    rows.every((row) => typeof (cellOf(row, column) ?? 0) === "number")
  );
}

/** A value for people to read: whole numbers in full, others to so many significant digits. */
export function formatCell(value: Cell, digits = 6): string {
  if (typeof value !== "number") return String(value ?? "");
  if (Number.isSafeInteger(value) || !Number.isFinite(value)) return String(value);
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size < 1e-4 || size >= 1e15 ? rounded.toExponential() : String(rounded);
}
