/** Finds what names a row's slot and, in a table with a row for each reading, its receiver. */
import { quantile } from "../../quantiles.js";
import { nameKey, TABLE_LIMITS } from "../../readings.js";
import { secondsOfTimes } from "../../timing/clock.js";
import { groupByTime } from "../../timing/grouping.js";
import type { Clock } from "../../timing/track.js";
import { type Column, cellAt } from "./columns.js";
import { keepsRising, someRows, traitsOf } from "./traits.js";

export interface SlotKey {
  readonly columns: readonly Column[];
  /** By row, as written. */
  readonly texts: readonly (string | null)[];
  /** By row, if every row has a time or a number. */
  readonly clock?: Clock;
}

function keyOf(columns: readonly Column[], rows: number, countsSlots: boolean): SlotKey | undefined {
  if (columns.length === 0) return undefined;
  const textsOf = (parts: readonly Column[]): (string | null)[] =>
    Array.from(
      { length: rows },
      (_, row) =>
        (parts.length === 1
          ? cellAt(parts[0], row)
          : parts
              .map((part) => cellAt(part, row))
              .join(" ")
              .trim()) || null,
    );
  const texts = textsOf(columns);
  // A date and a time go together. Of two whole times, either will do.
  let seconds = secondsOfTimes(texts, columns[0].name);
  for (const column of columns.slice(1).reverse()) seconds ??= secondsOfTimes(textsOf([column]), column.name);
  return { columns, texts, clock: seconds && { seconds, start: 0, countsSlots } };
}

/** A column with no telling heading that counts or keeps time. */
function risingColumn(columns: readonly Column[], rows: number): Column | undefined {
  const some = someRows(rows);
  const rising = columns
    .filter(({ role, isText, name }) => !role && !isText && name !== "")
    .map((column) => ({ column, ...traitsOf(column.values, some) }))
    .filter((each) => each.low >= 0 && keepsRising(each));
  return columns.length > 1 ? rising.sort((a, b) => b.levels - a.levels)[0]?.column : undefined;
}

/** The rows' slots and their times. Either stands in for the other. */
export function findKeys(
  columns: readonly Column[],
  rows: number,
): { slot?: SlotKey; time?: SlotKey; rising?: Column } {
  // Receivers that are lettered from A include a T.
  const isLetter = ({ index, name, values, isText }: Column): boolean =>
    index > 1 && nameKey(name) === "t" && !isText && !keepsRising(traitsOf(values, someRows(rows)));
  const slot = keyOf(
    columns.filter(({ role }) => role === "slot"),
    rows,
    true,
  );
  const time = keyOf(
    columns.filter((column) => column.role === "time" && !isLetter(column)),
    rows,
    false,
  );
  if (slot || time) return { slot: slot ?? time, time: time ?? slot };
  const rising = risingColumn(columns, rows);
  const counter =
    rising ?? columns.find(({ role, name, index }) => role === "counter" || (index === 0 && name === ""));
  const countsSlots = !rising?.values.some((value) => value % 1 > 0 || value > 1e8);
  const key = keyOf(counter ? [counter] : [], rows, countsSlots);
  return { slot: key, time: key, rising };
}

/** Numbers things in the order in which they first come. */
export function numbered<Item>(items: readonly Item[]): { numbers: Int32Array; count: number } {
  const known = new Map<Item, number>();
  const numbers = new Int32Array(items.length).map(
    (_, i) => known.get(items[i]) ?? known.set(items[i], known.size).size - 1,
  );
  return { numbers, count: known.size };
}

/** The rows of the first slots, wherever they are in the table. */
export function earlyRows({ texts, clock }: SlotKey): number[] {
  const places = clock?.seconds ?? numbered(texts).numbers;
  const last = quantile(places, 4_000 / places.length);
  const rows: number[] = [];
  for (let row = 0; row < places.length && rows.length < 20_000; row++)
    if (places[row] <= last) rows.push(row);
  return rows;
}

/** Whether its cells could be names: there are a few of them, and each comes again. */
export function couldName(column: Column, rows: readonly number[]): boolean {
  if (column.role === "power" || column.role === "other") return false;
  if (!column.isText && rows.some((row) => column.values[row] < 0 || column.values[row] % 1 > 0))
    return false;
  const { count } = numbered(rows.map((row) => cellAt(column, row)));
  return count > 1 && count <= Math.min(TABLE_LIMITS.receivers, 0.75 * rows.length);
}

/** Whether the rows share slots, exactly or by clocks that nearly agree, and this column tells them apart. */
export function partsSlots(column: Column, { texts, clock }: SlotKey, rows: readonly number[]): boolean {
  const names = numbered(rows.map((row) => cellAt(column, row)));
  const slots = numbered(rows.map((row) => texts[row]));
  const pairs = new Set(rows.map((_, i) => slots.numbers[i] * names.count + names.numbers[i]));
  if (slots.count <= 0.8 * rows.length && pairs.size >= 0.95 * rows.length) return true;
  if (!clock || clock.countsSlots) return false;
  const grouping = groupByTime(
    Float64Array.from(rows, (row) => clock.seconds[row]),
    names.numbers,
  );
  return grouping.isClear && grouping.slots <= 0.8 * rows.length && grouping.slots > 2;
}
