/** The two forms of a table: a row for each slot, or a row for each reading. */
import { InputError, mustBe, quote } from "../../../input/input-error.js";
import { quantile } from "../../quantiles.js";
import type { ReadSettings } from "../../read-options.js";
import { checkTableSize, type Label, nameKey } from "../../readings.js";
import type { Clock, Track } from "../../timing/track.js";
import { placed } from "../source.js";
import { type Column, cellAt, type Table } from "./columns.js";
import type { Roles } from "./roles.js";
import { earlyRows, numbered, type SlotKey } from "./slot-keys.js";
import { someRows } from "./traits.js";

/** The readings, still in the file's unit. */
export interface Form {
  readonly tracks: Track[];
  /** What makes a slot, in words. */
  readonly slots: string;
  readonly warnings: string[];
}

const keyName = ({ columns }: SlotKey): string => quote(columns.map(({ name }) => name).join(" "));

/** Whether most gaps between rows are tiny beside the longer ones, as they are not even if times are random. */
function comeInBunches({ clock }: SlotKey): boolean {
  if (!clock || clock.countsSlots || clock.seconds.length < 20) return false;
  const times = clock.seconds.slice(0, 4_000).sort();
  const gaps = times.slice(1).map((time, i) => time - times[i]);
  return quantile(gaps, 0.4) < 0.07 * quantile(gaps, 0.95);
}

/** Signs that the rows of a wide table are not its slots. */
function doubtsOfWide({ slot, power }: Roles, rows: number): string[] {
  if (/^(?:i,q|re(?:al)?,im(?:ag)?)$/i.test(power.map(({ name }) => name).join()))
    return [
      "I and Q are read as two receivers' power: if they are samples, save them as raw IQ, such as .cf32",
    ];
  if (!slot)
    return power.length > 2 * rows
      ? ["a row is taken as a slot: if it is a receiver, transpose the table"]
      : [];
  const keys = earlyRows(slot).flatMap((row) => slot.texts[row] ?? []);
  if (numbered(keys).count < 0.8 * keys.length) {
    const fix = "add such a column, or average the rows with --slot-width";
    return [
      `slots repeat in ${keyName(slot)} and no column names the receiver, so each row is a slot: ${fix}`,
    ];
  }
  if (power.length === 1 && comeInBunches(slot)) {
    const fix = "if these are several receivers, add a column that names them";
    return [`the times in ${keyName(slot)} come in bunches, and each row is taken as a slot: ${fix}`];
  }
  const isLone = (row: number): boolean =>
    power.filter(({ values }) => !Number.isNaN(values[row])).length === 1;
  return power.length > 1 && rows > 20 && someRows(rows).every(isLone)
    ? ["each row holds one reading: if the receivers' clocks differ, group the rows with --slot-width"]
    : [];
}

export function wideForm(roles: Roles, { lines }: Table, { slotWidth }: ReadSettings): Form {
  const { power, truth, time } = roles;
  checkTableSize(lines.length, power.length);
  const track = {
    receivers: power.map(({ name }) => name),
    power: power.map(({ values }) => values),
    truth,
    times: time?.texts ?? new Array(lines.length).fill(null),
    clock: time?.clock,
  };
  return {
    tracks: [track],
    slots: "a row each",
    warnings: slotWidth ? [] : doubtsOfWide(roles, lines.length),
  };
}

const clockAt = (clock: Clock | undefined, rows: readonly number[]): Clock | undefined =>
  clock && { ...clock, seconds: Float64Array.from(rows, (row) => clock.seconds[row]) };

/** Each receiver's rows, under the name that it first has. */
function rowsByReceiver(names: Column, { values }: Column, { lines }: Table): Map<string, number[]> {
  const [byCell, byKey, byName] = [0, 1, 2].map(() => new Map<string, number[]>());
  lines.forEach((line, row) => {
    const name = cellAt(names, row);
    if (name === "" && Number.isNaN(values[row])) return;
    if (name === "") throw placed(`line ${line}`, mustBe(quote(names.name), "given for every reading", name));
    const rows = byCell.get(name) ?? byKey.get(nameKey(name)) ?? [];
    if (rows.length === 0) checkTableSize(1, byName.set(name, rows).size);
    if (!byCell.has(name)) byKey.set(nameKey(name), rows);
    byCell.set(name, rows);
    rows.push(row);
  });
  return byName;
}

/** One track, in which the rows with the same key make a slot. Slots are in order of time, if that can be told. */
function bySlot(roles: Roles, slot: SlotKey, receivers: Map<string, number[]>, { lines }: Table): Track {
  const { numbers, count } = numbered(slot.texts);
  checkTableSize(count, receivers.size);
  const firstRows: number[] = [];
  const labels: Label[] = new Array(count).fill(null);
  const fault = (row: number, message: string): InputError =>
    new InputError(`line ${lines[row]}: ${message}`);
  numbers.forEach((number, row) => {
    const [label, earlier] = [roles.truth[row], labels[number]];
    if (label && earlier && label !== earlier)
      throw fault(row, `slot ${quote(slot.texts[row])} is ${label} here, but ${earlier} on an earlier line`);
    labels[number] = label ?? earlier;
    firstRows[number] ??= row;
  });
  const seconds = slot.clock?.seconds;
  if (seconds) firstRows.sort((a, b) => seconds[a] - seconds[b]);
  const { values } = roles.power[0];
  const power = [...receivers.values()].map((rows) => {
    const column = new Float64Array(count).fill(Number.NaN);
    for (const row of rows.filter((each) => !Number.isNaN(values[each]))) {
      if (!Number.isNaN(column[numbers[row]])) {
        const second = `${quote(cellAt(roles.names as Column, row))} has a second reading in slot ${quote(slot.texts[row])}`;
        throw fault(row, `${second}: keep one, or average them with --slot-width`);
      }
      column[numbers[row]] = values[row];
    }
    return Float64Array.from(firstRows, (row) => column[numbers[row]]);
  });
  return {
    receivers: [...receivers.keys()],
    power,
    truth: firstRows.map((row) => labels[numbers[row]]),
    times: firstRows.map((row) => slot.texts[row]),
    clock: clockAt(roles.time?.clock ?? slot.clock, firstRows),
  };
}

export function longForm(roles: Roles, table: Table, { slotWidth }: ReadSettings): Form {
  const [names, slot, time] = [roles.names as Column, roles.slot as SlotKey, roles.time as SlotKey];
  const untimed = slot.texts.indexOf(null);
  if (untimed >= 0)
    throw placed(`line ${table.lines[untimed]}`, mustBe(keyName(slot), "given in every row", ""));
  const receivers = rowsByReceiver(names, roles.power[0], table);
  const slots = `${quote(names.name)} names each row's receiver, and ${keyName(slot)} its slot`;
  const early = earlyRows(slot);
  const shareTimes =
    numbered(early.map((row) => slot.texts[row])).count * receivers.size <= 1.1 * early.length;
  const hasOwnClocks = slot.clock && !slot.clock.countsSlots && !shareTimes;
  if (!hasOwnClocks && !(slotWidth && time.clock))
    return { tracks: [bySlot(roles, slot, receivers, table)], slots, warnings: [] };
  const tracks = [...receivers].map(([name, rows]) => ({
    receivers: [name],
    power: [Float64Array.from(rows, (row) => roles.power[0].values[row])],
    truth: rows.map((row) => roles.truth[row]),
    times: rows.map((row) => time.texts[row]),
    clock: clockAt(time.clock, rows),
  }));
  return { tracks, slots, warnings: [] };
}
