import type { Row } from "../input/row.js";
import { cellOf, checkRows, columnsOf, formatCell, isNumeric } from "./rows.js";

/** Line breaks and terminal escape codes in users' text must not redraw the table. */
function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, " ");
}

/** Rows as aligned plain text for a terminal, ending in a newline. Numbers show six significant digits. */
export function toTextTable(rows: readonly Row[]): string {
  checkRows(rows);
  const columns = columnsOf(rows).map((column) => {
    const cells = [column, ...rows.map((row) => formatCell(cellOf(row, column)))].map(printable);
    const width = cells.reduce((widest, cell) => Math.max(widest, cell.length), 0);
    cells.splice(1, 0, "-".repeat(width));
    const numeric = isNumeric(rows, column);
    return cells.map((cell) => (numeric ? cell.padStart(width) : cell.padEnd(width)));
  });
  const lines = (columns[0] ?? []).map((_, line) => columns.map((cells) => cells[line]).join("  "));
  return lines.map((line) => `${line.trimEnd()}\n`).join("");
}
