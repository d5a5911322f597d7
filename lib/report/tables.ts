// Rows as a table in LaTeX, Markdown or CSV.
import { extname } from "node:path";
import { mustBe } from "../input/input-error.js";
import { writeAtomically } from "./atomic-write.js";
import { markupOf, parseMarkup } from "./chart/markup.js";
import { toCsv } from "./csv.js";
import { rowsOf, type Table } from "./dataframe.js";
import { fontNeeds, warnOfNeeds } from "./latex/needs.js";
import { latexMarkup, latexText } from "./latex/text.js";
import { markdownGrid, markdownText } from "./markdown.js";
import { cellOf } from "./rows.js";
import { readColumns, type TableOptions } from "./table/columns.js";
import { bestCells, type Shown, shownNumber } from "./table/numbers.js";

/** How a format writes a cell. */
interface Notation {
  text(text: string): string;
  markup(markup: string): string;
  number(shown: Shown, bold: boolean): string;
}

const writers: Record<string, (table: Table, options: TableOptions) => string> = {
  ".csv": toCsvTable,
  ".tex": toLatexTable,
  ".md": toMarkdownTable,
};

const latex: Notation = {
  text: latexText,
  // A line break would end the row.
  markup: (markup) => latexMarkup(markup.replace(/<br[^<>]*>/gi, " ")),
  number({ digits, margin, exponent, isLimit }, bold) {
    const value = margin === undefined ? digits : `${digits}\\pm${margin}`;
    const scaled = exponent === undefined ? value : `${margin ? `(${value})` : value}\\times10^{${exponent}}`;
    const formula = `${isLimit ? "{<}" : ""}${scaled}`.replaceAll("Infinity", "\\infty");
    return bold ? `$\\mathbf{${formula}}$` : `$${formula}$`;
  },
};

const markdown: Notation = {
  text: markdownText,
  markup: (markup) =>
    parseMarkup(markup)
      .map((token) => {
        if ("text" in token) return markdownText(token.text);
        return /^\/?(sub|sup|br|b|i|em)$/.test(token.tag) ? `<${token.tag}>` : "";
      })
      .join(""),
  number({ digits, margin, exponent, isLimit }, bold) {
    const power = exponent === undefined ? "" : `e${exponent > 0 ? "+" : ""}${exponent}`;
    const text = `${isLimit ? "&lt; " : ""}${digits}${power}${margin ? ` ± ${margin}${power}` : ""}`;
    return bold ? `**${text}**` : text;
  },
};

/** The cells of each line in a notation, with the headings first, and which columns hold numbers. */
function gridOf(
  table: Table,
  options: TableOptions,
  notation: Notation,
): { lines: string[][]; numeric: boolean[] } {
  const rows = rowsOf(table);
  const columns = readColumns(rows, options);
  const best = bestCells(rows, columns, options);
  const body = rows.map((row, line) =>
    columns.map((column, place) => {
      const cell = cellOf(row, column.key);
      if (typeof cell === "number") return notation.number(shownNumber(row, column), best[line][place]);
      const text = String(cell ?? "");
      if (!column.texCells) return notation.text(text);
      return notation.markup(markupOf(`rows[${line}].${column.key}`, { tex: text }));
    }),
  );
  const headings = columns.map(({ title, heading }) =>
    typeof title === "string" ? notation.text(title) : notation.markup(heading),
  );
  return { lines: [headings, ...body], numeric: columns.map(({ numeric }) => numeric) };
}

/** Rows or a dataframe as a Markdown table. */
export function toMarkdownTable(table: Table, options: TableOptions = {}): string {
  const { lines, numeric } = gridOf(table, options, markdown);
  return markdownGrid(lines, numeric);
}

/**
 * Rows or a dataframe as a LaTeX `tabular`, for a document that loads the booktabs package.
 * @example toLatexTable(rows, { columns: { label: "Scheme", meanReports: { best: "min" } } })
 */
export function toLatexTable(table: Table, options: TableOptions = {}): string {
  const { lines, numeric } = gridOf(table, options, latex);
  const [headings, ...body] = lines.map((cells) => `  ${cells.join(" & ")} \\\\`);
  const tex = [
    `\\begin{tabular}{${numeric.map((right) => (right ? "r" : "l")).join("")}}`,
    "  \\toprule",
    headings,
    "  \\midrule",
    ...body,
    "  \\bottomrule",
    "\\end{tabular}\n",
  ].join("\n");
  return warnOfNeeds("table", fontNeeds(tex)) + tex;
}

/** A CSV is for programs, so the chosen columns keep their keys, their digits and the ends of their intervals. */
function toCsvTable(table: Table, options: TableOptions): string {
  const rows = rowsOf(table);
  if (options?.columns === undefined) return toCsv(rows);
  const keys = readColumns(rows, options).flatMap(({ key, interval }) =>
    interval ? [key, `${key}Low`, `${key}High`] : [key],
  );
  return toCsv(rows.map((row) => Object.fromEntries(keys.map((key) => [key, cellOf(row, key)]))));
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
