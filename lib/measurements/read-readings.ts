import { z } from "zod";
import { InputError, mustBe } from "../input/input-error.js";
import { keys, oneOf, validated } from "../input/validation.js";
import { checkFileSize, readBytes } from "./formats/source.js";
import { convertToPower, detectUnit } from "./formats/table/unit.js";
import { type PowerUnit, type Readings, TABLE_LIMITS } from "./readings.js";

/** What a file does not say of itself. */
export interface ReadOptions {
  /** The unit of the readings. By default it comes from the headings, or else from the values. */
  unit?: PowerUnit;
  /** The unit to take if the values could be either, such as that of the calibration file. */
  likelyUnit?: PowerUnit;
  /** The headings of columns to skip. */
  ignore?: readonly string[];
}

const optionsSchema = keys({
  unit: oneOf(["dB", "linear"]),
  likelyUnit: oneOf(["dB", "linear"]),
  ignore: z.array(z.string({ error: "a column's heading" }), { error: "a list of headings" }),
});

async function bytesOf(source: string | Uint8Array): Promise<Uint8Array> {
  if (typeof source === "string") return readBytes(source, TABLE_LIMITS.megabytes);
  checkFileSize(source.length, TABLE_LIMITS.megabytes);
  return source;
}

function countMissing(column: Float64Array): number {
  return column.reduce((count, power) => count + Number(Number.isNaN(power)), 0);
}

async function read(source: string | Uint8Array, options: ReadOptions): Promise<Readings> {
  const { readTable } = await import("./formats/table/index.js");
  const { table, unit: headed, warnings } = readTable(await bytesOf(source), options.ignore ?? []);
  if (table.lowest.value === Infinity) throw new InputError("every reading is missing");
  const stated = options.unit ?? headed;
  const { unit, warning } = stated
    ? { unit: stated, warning: undefined }
    : detectUnit(table, options.likelyUnit);
  if (warning) warnings.push(warning);
  convertToPower(table, unit);
  const { receivers, values: power, truth, times } = table;
  const missing = power.reduce((sum, column) => sum + countMissing(column), 0);
  return { receivers, power, truth, times, unit, missing, warnings };
}

/**
 * Reads a CSV file of received power, given by its path or as bytes. It may have a row for each slot or a row
 * for each reading, in dB or linear: see docs/measurements.md.
 *
 * @example const readings = await readReadings("roof.csv", { unit: "dB" });
 */
export async function readReadings(
  source: string | Uint8Array,
  options: ReadOptions = {},
): Promise<Readings> {
  const isPath = typeof source === "string" && /^[^\n\0]+$/.test(source);
  if (!isPath && !ArrayBuffer.isView(source))
    throw mustBe("the readings", "a file's path or its bytes", source);
  const checked = validated(optionsSchema, options, "the options");
  try {
    return await read(source, checked);
  } catch (error) {
    if (!(error instanceof InputError && isPath)) throw error;
    throw new InputError(`cannot read ${JSON.stringify(source)}: ${error.message}`);
  }
}
