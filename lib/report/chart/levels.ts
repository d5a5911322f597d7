// The different values of a column, which become panels, steps of a slider, or the cells along an axis.
import type { Row } from "../../input/row.js";
import { type Cell, cellOf } from "../rows.js";

/** Picks the rows of one panel or one step. */
export type Filter = (row: Row) => boolean;

/** A column's different values: numbers from the least, anything else in the order of the rows. */
export function levelsOf(rows: readonly Row[], column: string): Cell[] {
  const levels = [...new Set(rows.map((row) => cellOf(row, column)))];
  const numeric = levels.every((level) => level === null || typeof level === "number");
  return numeric ? levels.sort((a, b) => Number(a ?? -Infinity) - Number(b ?? -Infinity)) : levels;
}

/**
 * The rows at each value of a column. A series that has no value there, such as a bound that does not depend
 * on it, is at them all. Where a series has some rows with a value and some without, "none" is one more value.
 */
export function splitRows(rows: Row[], column: string, series: unknown): { value: Cell; filter: Filter }[] {
  const seriesOf = (row: Row): string =>
    JSON.stringify([series ?? "label"].flat().map((key) => cellOf(row, String(key))));
  const varied = new Set(rows.filter((row) => cellOf(row, column) !== null).map(seriesOf));
  const isEverywhere = (row: Row): boolean => cellOf(row, column) === null && !varied.has(seriesOf(row));
  const placed = rows.filter((row) => !isEverywhere(row));
  return levelsOf(placed.length > 0 ? placed : rows, column).map((value) => ({
    value,
    filter: (row) => cellOf(row, column) === value || isEverywhere(row),
  }));
}

/** A name for each item, with few digits unless two would then be the same. */
export function distinctNames<Item>(items: Item[], nameOf: (item: Item, digits: number) => string): string[] {
  let names: string[] = [];
  for (const digits of [4, 8, 15, 17]) {
    names = items.map((item) => nameOf(item, digits));
    if (new Set(names).size === names.length) break;
  }
  return names;
}
