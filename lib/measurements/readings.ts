/** A table of received power: a slot a row, a receiver a column. */

import { InputError, mustBe } from "../input/input-error.js";
import { written } from "../input/validation.js";

/** How a file writes power. */
export type PowerUnit = "dB" | "linear";

/** A slot's label, or null where it has none. */
export type Label = "free" | "busy" | null;

/** How a recording was read. `describeReadings` puts it in words. */
export interface ReadSummary {
  readonly format: string;
  /** What makes a slot, as in "1024 samples each". */
  readonly slots: string;
  /** Why the readings were taken as dB or as linear. */
  readonly unitReason: string;
  /** Where the labels come from, or null if there are none. */
  readonly truth: string | null;
  /** The columns that were not used, each with the reason. */
  readonly skipped: readonly { readonly name: string; readonly reason: string }[];
  /** The values that were taken to mean "not heard". */
  readonly missingValues: readonly { readonly value: number; readonly count: number }[];
  /** The readings that the reader took as missing for being zero, or far below the rest. They may be quiet slots. */
  readonly silent?: number;
  /** False if the receivers' names are made up, from the names of files or the places of columns. */
  readonly named: boolean;
}

/** What `readReadings` found in a file. */
export interface Readings {
  /** The receivers' names, in the file's order. */
  readonly receivers: readonly string[];
  /** Linear power, as `power[receiver][slot]`. NaN marks a missing reading. */
  readonly power: readonly Float64Array[];
  /** Each slot's label, or null where it has none. */
  readonly truth: readonly ("free" | "busy" | null)[];
  /** Each slot's time as the file wrote it, or null. */
  readonly times: readonly (string | null)[];
  /** The unit that the file was read in. */
  readonly unit: PowerUnit;
  /** The number of missing readings. */
  readonly missing: number;
  /** What was skipped or inferred on the way. */
  readonly warnings: readonly string[];
  /** Each slot's time in seconds from the start, if the recording has a clock. */
  readonly seconds?: Float64Array;
  readonly summary?: ReadSummary;
}

/** The largest tables that are read. */
export const TABLE_LIMITS = { megabytes: 400, slots: 5e6, receivers: 1_000, cells: 50e6 } as const;

export function checkTableSize(slots: number, receivers: number): void {
  const sizes = { receivers, slots, cells: slots * receivers };
  for (const key of ["receivers", "slots", "cells"] as const) {
    if (sizes[key] <= TABLE_LIMITS[key]) continue;
    const most = written(TABLE_LIMITS[key]);
    throw new InputError(`the table must have at most ${most} ${key} (got ${sizes[key]} or more)`);
  }
}

/** Refuses a path, a promise or anything else that is passed in place of readings. */
export function checkReadings(field: string, readings: Readings): void {
  const { receivers, power, truth, times, warnings } = readings ?? {};
  const whole =
    [receivers, power, truth, times, warnings].every(Array.isArray) &&
    power.length === receivers.length &&
    [times, ...power].every((column) => column?.length === truth.length);
  if (!whole) throw mustBe(field, "the result of await readReadings(…)", readings);
}

/** Normalising a run of accents takes quadratic time, so only so many characters of a name count. */
const LONGEST_NAME = 500;

/** Names that differ only in case, spacing or the encoding of accents are the same name. */
export function nameKey(name: string): string {
  return name.slice(0, LONGEST_NAME).normalize("NFKC").toLowerCase().replace(/\s+/g, " ").trim();
}

/** The first few of some names, for a message. */
export function someNames(names: readonly string[]): string {
  const shown = names.slice(0, 20).map((name) => JSON.stringify(name.slice(0, LONGEST_NAME)));
  return shown.join(", ") + (names.length > shown.length ? ` and ${names.length - shown.length} more` : "");
}

/** A warning about some names, or none if there are none. */
export function naming(names: readonly string[], message: string): string[] {
  return names.length > 0 ? [`${message}: ${someNames(names)}`] : [];
}

/** A count with its noun, as in "1 slot" and "2,000 slots". */
export function counted(count: number, noun: string): string {
  return `${written(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** A measured quantity to three digits, for a message. */
export const roughly = (value: number): number => Number(value.toPrecision(3));

function everySlot({ truth }: Pick<Readings, "truth">): Int32Array {
  return new Int32Array(truth.length).map((_, slot) => slot);
}

/** As `slots.filter(test)`, which is slow on typed arrays. */
export function slotsWhere(slots: Int32Array, test: (slot: number) => boolean): Int32Array {
  const kept = new Int32Array(slots.length);
  let count = 0;
  for (let i = 0; i < slots.length; i++) if (test(slots[i])) kept[count++] = slots[i];
  return kept.subarray(0, count);
}

export function slotsLabelled(table: Pick<Readings, "truth">, label: "free" | "busy"): Int32Array {
  return slotsWhere(everySlot(table), (slot) => table.truth[slot] === label);
}

/** The slots that show the noise: the free ones, or all of them in a table with no labels. */
export function noiseSlots(table: Pick<Readings, "truth">): Int32Array {
  return hasLabels(table) ? slotsLabelled(table, "free") : everySlot(table);
}

export function hasLabels({ truth }: Pick<Readings, "truth">): boolean {
  return truth.some((label) => label !== null);
}

/** A receiver's readings in these slots, without the missing ones. */
export function presentIn(column: Float64Array, slots: Int32Array): Float64Array {
  const present = new Float64Array(slots.length);
  let count = 0;
  for (let i = 0; i < slots.length; i++) {
    const power = column[slots[i]];
    if (!Number.isNaN(power)) present[count++] = power;
  }
  return present.subarray(0, count);
}

export const toDecibels = (power: number): number => 10 * Math.log10(power);
export const fromDecibels = (decibels: number): number => Math.exp((decibels * Math.LN10) / 10);
