/** Tells a table's rows of data from its comments, totals and blank rows. */
import { InputError } from "../../../input/input-error.js";
import { placed } from "../source.js";
import { isMissing, isMoment, isNumber, truthOf } from "./cells.js";
import type { Heading } from "./headings.js";
import { isFullRow, type Layout } from "./layout.js";
import { filledWidth, isComment, type Line, linesOf, SPACES } from "./lines.js";

/** Rows that deserve a word, and the word. */
const REMARKS = {
  note: "skipped as a note or a total",
  title: "skipped as a title: a header must have a name for every column",
  comment: "skipped as a comment, though it looks like data",
  empty: "skipped as blank, though it may be a slot with no readings (a time column would tell)",
  short: "shorter than the header, so the last readings count as missing",
};

const TOTAL = /^(?:(?:grand |sub)?totals?|sum|mean|average|median|min|max|count|std):?$/i;

type Kind = "data" | "blank" | keyof typeof REMARKS;

function isNote([first]: readonly string[]): boolean {
  const isValue = isNumber(first) || isMissing(first) || truthOf(first) || /^\S*\d$/.test(first);
  return !isValue && !(isMoment(first) && /^\d/.test(first));
}

function kindOf(line: Line, layout: Layout, columns: readonly Heading[]): Kind {
  const [{ cells, badQuote }, { header, units = header, delimiter, startsWithNames }] = [line, layout];
  const width = filledWidth(cells);
  if (line.number <= units.number)
    return layout.hasHeader || width === 0 || isComment(cells) ? "blank" : "title";
  if (width === 0) {
    const isTimed = columns.some(({ role }) => role === "time" || role === "slot" || role === "counter");
    return !isTimed && cells.length > 1 ? "empty" : "blank";
  }
  // Logs that were joined end to end repeat their header.
  if (header.cells.every((heading, column) => heading === (cells[column] ?? ""))) return "blank";
  if (isComment(cells) && !isFullRow(line, header)) return "blank";
  if (isComment(cells) && !startsWithNames) return "comment";
  if (badQuote)
    throw new InputError("a quoted cell must end with a quote, and a row within a million characters");
  if (TOTAL.test(cells[0]) && columns[0].role !== "receiver") return "note";
  const isAlone = width === 1 ? header.cells.length > 1 : delimiter === SPACES && !startsWithNames;
  if (isAlone && isNote(cells)) return "note";
  const isShort = cells.length < filledWidth(header.cells);
  if (width > header.cells.length) {
    const rule = `at most ${header.cells.length} cells, like the ${layout.hasHeader ? "header" : "first"} (got ${width})`;
    throw new InputError(`a row must have ${rule}: with decimal commas, separate the cells by semicolons`);
  }
  return isShort ? "short" : "data";
}

/** Passes each row of data to `take`, and returns the warnings about the others. */
export function forEachRow(
  bytes: Uint8Array,
  layout: Layout,
  columns: readonly Heading[],
  take: (line: Line) => void,
): string[] {
  const remarks = new Map<keyof typeof REMARKS, { first: number; count: number }>();
  let current = 0;
  try {
    for (const line of linesOf(bytes, layout.delimiter)) {
      const short = remarks.get("short");
      if (short && layout.delimiter === SPACES && line.cells[0] !== "") {
        current = short.first;
        throw new InputError(
          "a row must have every cell, as spaces do not show which is missing: write NaN for it",
        );
      }
      current = line.number;
      const kind = kindOf(line, layout, columns);
      if (kind === "data" || kind === "short") take(line);
      if (kind === "data" || kind === "blank") continue;
      const { first, count } = remarks.get(kind) ?? { first: current, count: 0 };
      remarks.set(kind, { first, count: count + 1 });
    }
  } catch (error) {
    throw placed(`line ${current}`, error);
  }
  return [...remarks].map(
    ([kind, { first, count }]) =>
      `line ${first}${count > 1 ? ` (and ${count - 1} more)` : ""}: ${REMARKS[kind]}`,
  );
}
