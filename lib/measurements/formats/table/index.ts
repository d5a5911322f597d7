/** From a CSV file to its numbers, labels and times. */
import { InputError } from "../../../input/input-error.js";
import type { PowerUnit } from "../../readings.js";
import type { RawTable } from "../grid.js";
import { isMissing, isMoment, isNumber, NumberReader, truthOf } from "./cells.js";
import { assignColumns, type Columns } from "./columns.js";
import { longForm, wideForm } from "./forms.js";
import { findLayout, type Layout } from "./layout.js";
import { filledWidth, isComment, type Line, linesOf } from "./lines.js";

/** Rows that deserve a word, and the word. */
const REMARKS = {
  note: "skipped as a note or a total",
  empty: "skipped as blank, though it may be a slot with no readings (a time column would tell)",
  short: "shorter than the header, so the last readings count as missing",
};

const TOTAL = /^(?:(?:grand |sub)?totals?|sum|mean|average|median|min|max|count|std):?$/i;

type Kind = "data" | "blank" | keyof typeof REMARKS;

function isNote([first]: readonly string[]): boolean {
  const isValue = isNumber(first) || isMissing(first) || truthOf(first) || /^\S*\d$/.test(first);
  return !isValue && !(isMoment(first) && /^\d/.test(first));
}

function kindOf({ cells, badQuote }: Line, { header }: Layout, { time, receiver }: Columns): Kind {
  const width = filledWidth(cells);
  if (width === 0) return time.length === 0 && cells.length > 1 ? "empty" : "blank";
  if (isComment(cells)) return "blank";
  if (badQuote)
    throw new InputError("a quoted cell must end with a quote, and a row within a million characters");
  // Logs that were joined end to end repeat their header.
  if (header.cells.every((heading, column) => heading === (cells[column] ?? ""))) return "blank";
  if (TOTAL.test(cells[0]) && receiver?.index !== 0) return "note";
  if (width === 1 && header.cells.length > 1 && isNote(cells)) return "note";
  if (width > header.cells.length) {
    const rule = `at most ${header.cells.length} cells, like the header (got ${width})`;
    throw new InputError(`a row must have ${rule}: with decimal commas, separate the cells by semicolons`);
  }
  return cells.length < filledWidth(header.cells) ? "short" : "data";
}

/** Runs a step, and says where an InputError from it arose. */
function within<Value>(place: () => string, step: () => Value): Value {
  try {
    return step();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${place()}: ${error.message}`) : error;
  }
}

export function readTable(
  bytes: Uint8Array,
  ignore: readonly string[],
): { table: RawTable; unit?: PowerUnit; warnings: string[] } {
  const layout = findLayout(bytes);
  const { header, units = header } = layout;
  let current = header.number;
  const place = (): string => `line ${current}`;
  const columns = within(place, () => assignColumns(layout, ignore));
  const numbers = new NumberReader(
    columns.power.flatMap(({ sample }) => sample),
    layout.delimiter,
  );
  const form = columns.receiver ? longForm(columns, columns.receiver, numbers) : wideForm(columns, numbers);
  const remarks = new Map<keyof typeof REMARKS, { first: number; count: number }>();
  within(place, () => {
    for (const line of linesOf(bytes, layout.delimiter)) {
      current = line.number;
      const kind = current > units.number ? kindOf(line, layout, columns) : "blank";
      if (kind === "data" || kind === "short") form.add(line);
      if (kind === "data" || kind === "blank") continue;
      const { first, count } = remarks.get(kind) ?? { first: current, count: 0 };
      remarks.set(kind, { first, count: count + 1 });
    }
  });

  const warnings = [...remarks].map(
    ([kind, { first, count }]) =>
      `line ${first}${count > 1 ? ` (and ${count - 1} more)` : ""}: ${REMARKS[kind]}`,
  );
  return { table: form.finish(), unit: columns.unit, warnings: [...columns.warnings, ...warnings] };
}
