/** Decides what each column is for: by the options first, then by its cells and its heading. */
import { InputError, quote } from "../../../input/input-error.js";
import { matchesAny } from "../../name-patterns.js";
import type { ReadSettings } from "../../read-options.js";
import { type Label, nameKey, someNames } from "../../readings.js";
import { type Column, cellAt, type Table } from "./columns.js";
import { inferLabels, isFlag, readLabels, statedLabels } from "./labels.js";
import { pickPower, type Remark } from "./power-columns.js";
import { couldName, earlyRows, findKeys, partsSlots, type SlotKey } from "./slot-keys.js";
import { someRows } from "./traits.js";

export interface Roles {
  readonly slot?: SlotKey;
  readonly time?: SlotKey;
  /** Each row's label, and where they come from. */
  readonly truth: readonly Label[];
  readonly truthSource: string | null;
  /** The long form has a column of receivers' names, and one of power. */
  readonly names?: Column;
  readonly power: readonly Column[];
  readonly skipped: readonly Remark[];
  readonly warnings: readonly string[];
}

type Sorted = Pick<Roles, "truth" | "truthSource" | "names" | "power" | "skipped"> & { doubted: Remark[] };

/** The columns that are neither keys nor stated labels, and those of them that --receivers names. */
interface Rest {
  readonly table: Table;
  readonly columns: readonly Column[];
  readonly chosen: readonly Column[];
  readonly labels?: Column;
}

const namesOf = (columns: readonly Column[]): string => someNames(columns.map(({ name }) => name));

/** Sets of rows that can be compared: in the long form, those of each of the busiest receivers. */
function viewsOf(rows: number, names: Column | undefined): number[][] {
  const views = new Map<string, number[]>();
  for (const row of someRows(rows)) {
    const name = names ? cellAt(names, row) : "";
    views.get(name)?.push(row) ?? views.set(name, [row]);
  }
  return [...views.values()].sort((a, b) => b.length - a.length).slice(0, 30);
}

function plainReason({ isText, role, name, index }: Column): string | undefined {
  if (isText) return "text";
  if (role === "counter" || (index === 0 && name === "")) return "it numbers the rows";
  return role === "other" || role === "truth" ? "by its heading" : undefined;
}

/** Sorts the columns into labels, power and the rest, given the column of names if there is one. */
function sortColumns({ table, labels, ...rest }: Rest, names?: Column): Sorted {
  const columns = rest.columns.filter((column) => column !== names);
  const chosen = rest.chosen.filter((column) => column !== names && !column.isText);
  const views = viewsOf(table.lines.length, names);
  const canBeFlag = (column: Column): boolean =>
    !chosen.includes(column) && !column.unit && column.role !== "power";
  const flags = columns.length > 1 ? columns.filter((column) => canBeFlag(column) && isFlag(column)) : [];
  const numeric = columns.filter((column) => !flags.includes(column) && !plainReason(column));
  const headed = names ? numeric.filter(({ role }) => role === "power") : [];
  const given = [chosen, headed].find(({ length }) => length > 0);

  const inferred = labels ? { skipped: [] } : inferLabels(flags, given ?? numeric, views);
  const source = labels ?? inferred.column;
  const truth = readLabels(source, table);
  const { power, skipped, doubted } = given
    ? { power: given, skipped: [], doubted: [] }
    : pickPower(numeric, views[0] ?? [], truth);
  const reasons = new Map([...inferred.skipped, ...skipped].map(({ column, reason }) => [column, reason]));
  const otherwise = chosen.length > 0 ? "not in --receivers" : "not the power";
  return {
    truth,
    truthSource: source ? quote(source.name) + (labels ? "" : ", since the readings rise with it") : null,
    names,
    power,
    doubted,
    skipped: columns
      .filter((column) => column !== source && !power.includes(column))
      .map((column) => ({
        column,
        reason: reasons.get(column) ?? plainReason(column) ?? (flags.includes(column) ? "a flag" : otherwise),
      })),
  };
}

/** The table as one with a row for each reading, if it is one. */
function asLong(rest: Rest, slot: SlotKey | undefined): Sorted | undefined {
  const { columns, chosen } = rest;
  const hasPower = columns.some(({ role }) => role === "power");
  const isNames = (column: Column): boolean =>
    column.isText ||
    (hasPower && chosen.length === 1 && couldName(column, someRows(rest.table.lines.length)));
  const stated =
    (chosen.length <= 2 ? chosen.find(isNames) : undefined) ??
    columns.find(
      ({ role, isText, values }) =>
        role === "receiver" && (isText || (hasPower && !values.some((value) => value < 0))),
    );
  if (stated) {
    const sorted = sortColumns(rest, stated);
    if (sorted.power.length > 1) {
      const rule = `one column must hold the power, as ${quote(stated.name)} names the receivers`;
      throw new InputError(`${rule} (got ${namesOf(sorted.power)}): name it with --receivers`);
    }
    if (!slot && sorted.power.length > 0)
      throw new InputError('a table with a row for each reading must have a "time" or "slot" column');
    return sorted;
  }
  if (!slot || columns.length > 30) return undefined;
  const rows = earlyRows(slot);
  const candidates = columns
    .filter((column) => couldName(column, rows))
    .sort((a, b) => Number(b.isText) - Number(a.isText));
  const names = candidates.find((column) => partsSlots(column, slot, rows));
  const sorted = names && sortColumns(rest, names);
  return sorted?.power.length === 1 ? sorted : undefined;
}

function checkPower({ power, skipped }: Sorted): void {
  if (power.length === 0) {
    const others =
      skipped.length > 0
        ? `: if it is among ${namesOf(skipped.map(({ column }) => column))}, name it with --receivers`
        : "";
    throw new InputError(`there must be a column of readings, and none was found${others}`);
  }
  const seen = new Set<string>();
  for (const { name, index } of power) {
    if (name === "") throw new InputError(`column ${index + 1} holds readings, so it must have a heading`);
    if (seen.has(nameKey(name))) throw new InputError(`two columns are called ${quote(name)}: rename one`);
    seen.add(nameKey(name));
  }
}

function warningsOf({ skipped, doubted, power, names }: Sorted, { chosen, table }: Rest): string[] {
  const unasked =
    chosen.length > 0 ? [] : skipped.filter(({ column }) => column.name !== "").map(({ column }) => column);
  const rows = someRows(table.lines.length);
  const takesTurns = (column: Column): boolean =>
    rows.filter((row) => row > 0 && cellAt(column, row) === cellAt(column, row - 1)).length <
    0.2 * rows.length;
  const mayName =
    !names &&
    power.length === 1 &&
    unasked.find(
      (column) =>
        !isFlag(column) &&
        couldName(column, rows) &&
        (column.isText || (power[0].role === "power" && takesTurns(column))),
    );
  return [
    unasked.length > 0 &&
      `these columns are not read as receivers (--receivers chooses otherwise): ${namesOf(unasked)}`,
    mayName &&
      `every row is taken as a slot of one receiver: if ${quote(mayName.name)} names receivers, give it to --receivers`,
    ...doubted
      .slice(0, 20)
      .map(
        ({ column, reason }) =>
          `${quote(column.name)} is read as a receiver, though ${reason}: settle it with --ignore or --receivers`,
      ),
  ].filter((warning) => typeof warning === "string");
}

export function assignRoles(table: Table, { receivers = [], truth }: ReadSettings): Roles {
  const exact = receivers.filter((pattern) => !/[*?]/.test(pattern));
  const labels = statedLabels(
    table.columns.filter(({ name }) => !matchesAny(exact, name)),
    truth,
  );
  const others = table.columns.filter((column) => column !== labels);
  const { slot, time, rising } = findKeys(
    others.filter(({ name }) => !matchesAny(exact, name)),
    table.lines.length,
  );
  const columns = others.filter(
    (column) => !slot?.columns.includes(column) && !time?.columns.includes(column),
  );
  const rest = { table, columns, labels, chosen: columns.filter(({ name }) => matchesAny(receivers, name)) };
  const sorted = asLong(rest, slot) ?? sortColumns(rest);
  checkPower(sorted);
  const timed = rising
    ? [`column ${quote(rising.name)} only rises, so it is taken for time, not a receiver`]
    : [];
  return { ...sorted, slot, time, warnings: [...timed, ...warningsOf(sorted, rest)] };
}
