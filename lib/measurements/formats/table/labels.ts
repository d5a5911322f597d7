/** Finds the column that says whether each slot was free or busy. */
import { InputError, mustBe, quote } from "../../../input/input-error.js";
import { matches } from "../../name-patterns.js";
import { type Label, someNames } from "../../readings.js";
import { placed } from "../source.js";
import { truthOf } from "./cells.js";
import { type Column, cellAt, type Table } from "./columns.js";
import type { Remark } from "./power-columns.js";
import { CLEAR_RESPONSE, response, someRows } from "./traits.js";

/** The column that the option, its heading or the words free and busy mark as the truth. */
export function statedLabels(columns: readonly Column[], option: string | undefined): Column | undefined {
  const choices: ((column: Column) => boolean)[] = [
    ({ name, role }) => role === "truth" && /truth/i.test(name),
    ({ role, sample }) =>
      role === "truth" ||
      2 * sample.filter((cell) => /^(?:free|busy|h[01])$/i.test(cell)).length > sample.length,
  ];
  if (option !== undefined) choices.unshift(({ name }) => matches(option, name));
  const found = choices.map((test) => columns.filter(test)).find(({ length }) => length > 0) ?? [];
  if (found.length <= 1) return found[0];
  const names = someNames(found.map(({ name }) => name));
  throw new InputError(`one column must hold the truth (got ${names}): name it with --truth`);
}

/** Whether it holds nothing but 0 and 1, ±1, or words such as on and off. */
export function isFlag(column: Column): boolean {
  const { isText, texts, values, fault } = column;
  if (isText)
    return texts !== undefined && someRows(texts.length).every((row) => truthOf(texts[row]) !== undefined);
  const isLevel = (value: number): boolean => value === 0 || Math.abs(value) === 1;
  return (
    !fault &&
    values.length > 3 &&
    values.every((value) => isLevel(value) || Number.isNaN(value)) &&
    values.some(isLevel)
  );
}

/**
 * The one flag with which the readings rise, and why the others are not the truth. Each of the `views` lists
 * rows that can be compared, being of one receiver.
 */
export function inferLabels(
  flags: readonly Column[],
  readings: readonly Column[],
  views: readonly (readonly number[])[],
): { column?: Column; skipped: Remark[] } {
  const isFollowed = (flag: Column): boolean => {
    const labels = new Map(views.flat().map((row) => [row, truthOf(cellAt(flag, row)) ?? null]));
    const scores = readings
      .slice(0, 30)
      .flatMap(({ values }) => views.map((rows) => response(values, rows, (row) => labels.get(row) ?? null)));
    const together = scores.reduce((sum, score) => sum + score, 0) / Math.sqrt(scores.length);
    return together > CLEAR_RESPONSE || (together > 0 && Math.max(...scores) > 2 * CLEAR_RESPONSE);
  };
  const followed = flags.slice(0, 30).filter(isFollowed);
  const column = followed.length === 1 ? followed[0] : undefined;
  const reasonFor = (flag: Column): string =>
    `${followed.includes(flag) ? "one of several flags that the readings follow" : "a flag that the readings do not rise with"}: if it is the truth, name it with --truth`;
  return {
    column,
    skipped: flags
      .filter((flag) => flag !== column)
      .map((flag) => ({ column: flag, reason: reasonFor(flag) })),
  };
}

/** Each row's label. */
export function readLabels(column: Column | undefined, { lines }: Table): Label[] {
  if (!column) return new Array(lines.length).fill(null);
  if (column.fault && !column.texts) throw column.fault;
  const known = new Map<string, Label | undefined>();
  // Beside 0 and 1, −1 could mean unknown as well as free.
  const isMixed = column.values.includes(0) && column.values.includes(-1);
  return Array.from(lines, (line, row) => {
    const cell = cellAt(column, row);
    if (!known.has(cell)) known.set(cell, truthOf(cell));
    const label = known.get(cell);
    if (label !== undefined && !(isMixed && column.values[row] === -1)) return label;
    throw placed(
      `line ${line}`,
      mustBe(quote(column.name), "free or busy, 0 or 1, −1 or 1, H0 or H1, or empty", cell),
    );
  });
}
