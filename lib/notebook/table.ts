import type { Row } from "../input/row.js";
import { htmlText } from "../report/html/page.js";
import { cellOf, columnsOf, formatCell, isNumeric } from "../report/rows.js";
import { toTextTable } from "../report/text-table.js";
import { type Display, NOT_MATHEMATICS } from "./display.js";

const MAX_ROWS = 60;

/** Rows as an HTML table and as plain text, with any notes under them. A long table shows its ends and its length. */
export function tableDisplay(rows: readonly Row[], notes: readonly string[] = []): Display {
  const isCut = rows.length > MAX_ROWS;
  const shown = isCut ? [...rows.slice(0, MAX_ROWS / 2), ...rows.slice(-MAX_ROWS / 2)] : rows;
  const cutNote = isCut ? `The first and last ${MAX_ROWS / 2} of ${rows.length} rows` : "";
  const lines = [rows.length === 0 ? "No rows" : cutNote, ...notes].filter(Boolean);
  const paragraphs = lines.map((line) => `<p class="${NOT_MATHEMATICS}">${htmlText(line)}</p>`);
  const data = {
    "text/html": [htmlTable(shown), ...paragraphs].join("\n"),
    "text/plain": (toTextTable(shown) + lines.join("\n")).trimEnd(),
  };
  return { data, metadata: {} };
}

function htmlTable(rows: readonly Row[]): string {
  const columns = columnsOf(rows);
  const styles = columns.map((column) => (isNumeric(rows, column) ? "" : ' style="text-align:left"'));
  const line = (tag: string, texts: string[]) =>
    `<tr>${texts.map((text, i) => `<${tag}${styles[i]}>${htmlText(text)}</${tag}>`).join("")}</tr>`;
  const texts = (row: Row) => columns.map((column) => formatCell(cellOf(row, column)));
  const body = rows.map((row) => line("td", texts(row)));
  return [
    `<table class="${NOT_MATHEMATICS}">`,
    `<thead>${line("th", columns)}</thead>`,
    "<tbody>",
    ...body,
    "</tbody>",
    "</table>",
  ].join("\n");
}
