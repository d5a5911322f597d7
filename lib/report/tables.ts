import { extname } from "node:path";
import { mustBe } from "../input/input-error.js";
import { writeAtomically } from "./atomic-write.js";
import { toCsv } from "./csv.js";
import { rowsOf, type Table } from "./dataframe.js";
import { fontNeeds, warnOfNeeds } from "./latex/needs.js";
import { latexText } from "./latex/text.js";
import { markdownGrid, markdownText } from "./markdown.js";
import { checkKeys } from "./options.js";
import { type Cell, cellOf, columnsOf, formatCell, isNumeric } from "./rows.js";

/** How a table for people to read shows its numbers. A CSV always keeps every digit. */
export interface TableOptions {
  /** Significant digits, from 1 to 17. The default is 4. */
  digits?: number;
}

interface Grid {
  columns: string[];
  numeric: boolean[];
  body: Cell[][];
  digits: number;
}

const writers: Record<string, (table: Table, options: TableOptions) => string> = {
  ".csv": (table) => toCsv(rowsOf(table)),
  ".tex": toLatexTable,
  ".md": toMarkdownTable,
};

function gridOf(table: Table, options: TableOptions): Grid {
  checkKeys("the table's options", options, ["digits"]);
  const { digits = 4 } = options;
  if (!Number.isInteger(digits) || digits < 1 || digits > 17) {
    throw mustBe("digits", "a whole number from 1 to 17", digits);
  }
  const rows = rowsOf(table);
  const columns = columnsOf(rows);
  if (columns.length === 0) throw mustBe("rows", "a table with at least one column", rows);
  const body = rows.map((row) => columns.map((column) => cellOf(row, column)));
  return { columns, numeric: columns.map((column) => isNumeric(rows, column)), body, digits };
}

/** Rows or a dataframe as a Markdown table. */
export function toMarkdownTable(table: Table, options: TableOptions = {}): string {
  const { columns, numeric, body, digits } = gridOf(table, options);
  const lines = [columns, ...body].map((cells) =>
    cells.map((cell) => markdownText(formatCell(cell, digits))),
  );
  return markdownGrid(lines, numeric);
}

/** Rows or a dataframe as a LaTeX `tabular`, for a document that loads the booktabs package. */
export function toLatexTable(table: Table, options: TableOptions = {}): string {
  const { columns, numeric, body, digits } = gridOf(table, options);
  const line = (cells: Cell[]): string =>
    `  ${cells.map((cell) => latexCell(cell, digits)).join(" & ")} \\\\`;
  const tex = [
    `\\begin{tabular}{${numeric.map((right) => (right ? "r" : "l")).join("")}}`,
    "  \\toprule",
    line(columns),
    "  \\midrule",
    ...body.map(line),
    "  \\bottomrule",
    "\\end{tabular}\n",
  ].join("\n");
  return warnOfNeeds("table", fontNeeds(tex)) + tex;
}

function latexCell(cell: Cell, digits: number): string {
  const text = formatCell(cell, digits);
  if (typeof cell !== "number") return latexText(text);
  return `$${text.replace(/e\+?(-?\d+)/, "\\times10^{$1}").replace("Infinity", "\\infty")}$`;
}

/**
 * Writes rows or a dataframe as `.csv`, `.tex` (booktabs) or `.md`, by the path's extension.
 * @example await exportTable(rows, "errors.tex", { digits: 3 })
 */
export async function exportTable(table: Table, path: string, options: TableOptions = {}): Promise<void> {
  const write = typeof path === "string" ? writers[extname(path).toLowerCase()] : undefined;
  if (!write) throw mustBe("path", "a file name that ends in .csv, .tex or .md", path);
  await writeAtomically(path, write(table, options));
}
