/** Decides what each column is for, from its heading or else from its first cells. */
import { InputError, quote } from "../../../input/input-error.js";
import { didYouMean } from "../../../input/suggestion.js";
import { nameKey, naming, type PowerUnit, someNames } from "../../readings.js";
import { endsInDecibels, isMissing, isMoment, isNumber } from "./cells.js";
import { type Heading, readHeading, unitNamed } from "./headings.js";
import type { Layout } from "./layout.js";

export interface Column extends Heading {
  readonly index: number;
  /** Its cells among the first rows, less the missing ones. */
  readonly sample: readonly string[];
}

export interface Columns {
  /** Together these name a slot. */
  readonly time: readonly Column[];
  readonly truth?: Column;
  /** The long form has this, and one column of power. */
  readonly receiver?: Column;
  readonly power: readonly Column[];
  readonly unit?: PowerUnit;
  readonly warnings: readonly string[];
}

/** Noise rises twelve times running once in half a billion tries. */
const LONG_RISE = 12;

const mostly = ({ sample }: Column, test: (cell: string) => boolean): boolean =>
  2 * sample.filter(test).length > sample.length;
/** A number in a form that we cannot read, such as (84.1), is not text: it must be refused, not skipped. */
const isText = (column: Column): boolean =>
  mostly(column, (cell) => !isNumber(cell) && !/^[^\p{L}\p{N}]*\p{N}[\p{N}.,]*\P{N}{0,5}$/u.test(cell));
const repeats = ({ sample }: Column): boolean => new Set(sample).size < sample.length;

function rises({ sample }: Column): boolean {
  const values = sample.map((cell) => Number(cell.replace(",", ".")));
  return values.length >= LONG_RISE && values.every((value, i) => i === 0 || value > values[i - 1]);
}

/** A role for a column whose heading gives none. */
function withRole(column: Column): Column {
  // Receivers that are lettered from A include a T.
  if (column.index > 1 && nameKey(column.name) === "t" && !rises(column))
    return { ...column, role: undefined };
  if (column.role) return column;
  if (mostly(column, isMoment)) return { ...column, role: "time" };
  if (mostly(column, (cell) => /^(?:free|busy|h[01])$/i.test(cell))) return { ...column, role: "truth" };
  return column.index === 0 && (column.name === "" || rises(column))
    ? { ...column, role: "counter" }
    : column;
}

function describeColumns({ header, units, sample }: Layout, ignore: readonly string[]): Column[] {
  const columns = header.cells.map((text, index): Column => {
    const heading = readHeading(text);
    const cells = sample.map((line) => line.cells[index] ?? "").filter((cell) => !isMissing(cell));
    const unit = heading.unit ?? unitNamed(units?.cells[index] ?? "");
    return { ...heading, unit: cells.some(endsInDecibels) ? "dB" : unit, index, sample: cells };
  });
  const names = columns.map(({ name }) => name);
  const unknown = ignore.find((name) => !names.map(nameKey).includes(nameKey(readHeading(name).name)));
  if (unknown !== undefined) {
    throw new InputError(`there is no column ${quote(unknown)} to ignore: ${didYouMean(unknown, names)}`);
  }
  const ignored = new Set(ignore.map((name) => nameKey(readHeading(name).name)));
  return columns.filter(({ name }) => !ignored.has(nameKey(name))).map(withRole);
}

function onlyOne(columns: readonly Column[], what: string): Column | undefined {
  if (columns.length <= 1) return columns[0];
  const names = someNames(columns.map(({ name }) => name));
  throw new InputError(`one column must hold ${what} (got ${names}): ignore the others with --ignore`);
}

/** The column of receivers' names and the column of power, if the table is in the long form. */
function longForm(rest: readonly Column[], time: readonly Column[]): [Column, Column] | undefined {
  const named = rest.filter(({ role }) => role === "power");
  const texts = rest.filter(isText);
  const receiver =
    rest.find((column) => column.role === "receiver" && (isText(column) || named.length > 0)) ??
    (texts.length === 1 && rest.length === 2 && time.length > 0 && time.every(repeats)
      ? texts[0]
      : undefined);
  if (!receiver) return undefined;
  const numeric = rest.filter((column) => column !== receiver && !isText(column));
  const power = onlyOne(named.length > 0 ? named : numeric, "the power, as there is a column of receivers");
  if (power && time.length === 0) {
    throw new InputError('a table with a row for each reading must have a "time" or "slot" column');
  }
  return power && [receiver, power];
}

function checkReceivers(power: readonly Column[]): void {
  if (power.length === 0) throw new InputError("there must be a column of readings, and none holds numbers");
  const seen = new Set<string>();
  for (const { name, index } of power) {
    if (name === "") throw new InputError(`column ${index + 1} holds readings, so it must have a heading`);
    if (seen.has(nameKey(name))) throw new InputError(`two columns are called ${quote(name)}: rename one`);
    seen.add(nameKey(name));
  }
}

function statedUnit(power: readonly Column[]): PowerUnit | undefined {
  const [decibels, linear] = ["dB", "linear"].map((unit) => power.find((column) => column.unit === unit));
  if (!decibels || !linear) return (decibels ?? linear)?.unit;
  const got = `${quote(decibels.name)} in dB and ${quote(linear.name)} linear`;
  throw new InputError(`the readings must all be in dB or all be linear (got ${got})`);
}

export function assignColumns(layout: Layout, ignore: readonly string[]): Columns {
  const columns = describeColumns(layout, ignore);
  const having = (...roles: Column["role"][]): Column[] => columns.filter(({ role }) => roles.includes(role));
  const used = ({ name, sample }: Column): boolean => name !== "" || sample.length > 0;
  const [slots, times, counters] = [having("slot"), having("time"), having("counter").filter(used)];
  const labels = having("truth");
  const certain = labels.filter(({ name }) => /truth/i.test(name));
  const truth = onlyOne(certain.length > 0 ? certain : labels, "the truth");
  const rest = having(undefined, "receiver", "power").filter(used);

  // In the long form the receivers of one slot may each have their own time.
  const slotKey = [slots, times, counters].find(({ length }) => length > 0) ?? [];
  const long = longForm(rest, slotKey);
  const power = long ? [long[1]] : rest.filter((column) => !isText(column));
  checkReceivers(power);
  const time = long || times.length === 0 ? slotKey : times;

  const taken = [...slots, ...times, ...counters, ...power, truth, long?.[0]];
  const skipped = columns.filter((column) => used(column) && !taken.includes(column)).map(({ name }) => name);
  const rising = counters.filter(({ name }) => name !== "" && !readHeading(name).role);
  const warnings = [
    ...rising.map(({ name }) => `column ${quote(name)} only rises, so it is taken for time, not a receiver`),
    ...naming(skipped, "these columns are not read as receivers"),
  ];
  return { time, truth, receiver: long?.[0], power, unit: statedUnit(power), warnings };
}
