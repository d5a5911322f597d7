/** The two forms of a table: a row for each slot, or a row for each reading. */
import { InputError, mustBe, quote } from "../../../input/input-error.js";
import { nameKey } from "../../readings.js";
import { Grid, type RawTable } from "../grid.js";
import { type NumberReader, truthOf } from "./cells.js";
import type { Column, Columns } from "./columns.js";
import type { Line } from "./lines.js";

export interface Form {
  add(line: Line): void;
  finish(): RawTable;
}

/** A cell is a view of its piece of the file, so keeping it uncopied would keep the whole file. */
const copyOf = (cell: string | null): string | null => cell && Buffer.from(cell).toString();

function timeIn({ cells }: Line, { time }: Columns): string | null {
  if (time.length === 1) return cells[time[0].index] || null;
  return (
    time
      .map(({ index }) => cells[index] ?? "")
      .join(" ")
      .trim() || null
  );
}

function truthIn({ cells }: Line, { truth }: Columns): "free" | "busy" | null {
  if (!truth) return null;
  const label = truthOf(cells[truth.index] ?? "");
  if (label !== undefined) return label;
  throw mustBe(quote(truth.name), "free or busy, 0 or 1, H0 or H1, or empty", cells[truth.index]);
}

function readingIn({ cells }: Line, { index, name }: Column, numbers: NumberReader): number {
  const value = numbers.read(cells[index] ?? "");
  if (value !== undefined) return value;
  throw mustBe(quote(name), "a number, or empty for a missing reading", cells[index]);
}

export function wideForm(columns: Columns, numbers: NumberReader): Form {
  const grid = new Grid();
  for (const { name } of columns.power) grid.addReceiver(name);
  return {
    add(line) {
      const slot = grid.addSlot(copyOf(timeIn(line, columns)));
      grid.truth[slot] = truthIn(line, columns);
      columns.power.forEach((column, receiver) => {
        grid.set(receiver, slot, readingIn(line, column, numbers), line.number);
      });
    },
    finish: () => grid.finish(),
  };
}

/** Slots in the order of their times, if those are numbers or ISO dates. Otherwise the file's order stands. */
function chronological(times: readonly string[]): number[] {
  const order = [...times.keys()];
  const numbers = times.map((time) => Number(time.replace(",", ".")));
  if (numbers.every(Number.isFinite)) return order.sort((a, b) => numbers[a] - numbers[b]);
  if (!times.every((time) => /^\d{4}-\d\d-\d\d(?:$|.\d\d:[^m]*$)/i.test(time))) return order;
  return order.sort((a, b) => (times[a] < times[b] ? -1 : 1));
}

export function longForm(columns: Columns, names: Column, numbers: NumberReader): Form {
  const grid = new Grid();
  const [slots, receivers] = [new Map<string, number>(), new Map<string, number>()];
  const indexIn = (known: Map<string, number>, key: string, add: () => number): number => {
    const found = known.get(key);
    if (found !== undefined) return found;
    const index = add();
    known.set(key, index);
    return index;
  };
  return {
    add(line) {
      const time = copyOf(timeIn(line, columns));
      if (time === null) throw mustBe(quote(columns.time[0].name), "given in every row", "");
      const slot = indexIn(slots, time, () => grid.addSlot(time));
      const [label, earlier] = [truthIn(line, columns), grid.truth[slot]];
      if (label && earlier && label !== earlier) {
        throw new InputError(`slot ${quote(time)} is ${label} here, but ${earlier} on an earlier line`);
      }
      grid.truth[slot] = label ?? earlier;

      const name = line.cells[names.index] ?? "";
      const value = readingIn(line, columns.power[0], numbers);
      if (Number.isNaN(value) && name === "") return;
      if (name === "") throw mustBe(quote(names.name), "given for every reading", name);
      const receiver = indexIn(receivers, nameKey(name), () => grid.addReceiver(name));
      if (grid.has(receiver, slot) && !Number.isNaN(value)) {
        throw new InputError(`${quote(name)} has a second reading in slot ${quote(time)}: keep one`);
      }
      grid.set(receiver, slot, value, line.number);
    },
    finish: () => grid.finish(chronological([...slots.keys()])),
  };
}
