import type { Row } from "../input/row.js";
import { type Cell, cellOf, checkRows, columnsOf } from "./rows.js";

const startsFormula = /^(?:[\t\r]|\s*[=+\-@＝＋－＠])/;
const plainNumber = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
// Spreadsheets in some locales split on semicolons and tabs too.
const needsQuotes = /[",;\t\r\n]|^\s|\s$/;

function csvField(value: Cell): string {
  if (typeof value !== "string") return String(value ?? "");
  const text = startsFormula.test(value) && !plainNumber.test(value) ? `'${value}` : value;
  return needsQuotes.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/**
 * Rows as CSV, ending in a newline. Numbers keep every digit, and a missing value is an empty field.
 * Text that a spreadsheet would run as a formula gets a leading apostrophe; negative numbers do not.
 */
export function toCsv(rows: readonly Row[]): string {
  checkRows(rows);
  const columns = columnsOf(rows);
  if (columns.length === 0) return "";
  // A lone empty field is quoted, or readers would skip its line as blank.
  const line = (cells: Cell[]): string => `${cells.map(csvField).join(",") || '""'}\n`;
  return line(columns) + rows.map((row) => line(columns.map((column) => cellOf(row, column)))).join("");
}
