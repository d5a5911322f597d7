/** Tells decibels from linear power when nothing states which a file holds. */
import { InputError } from "../../../input/input-error.js";
import { effectiveSamples, measureNoise, type Noise, unitChiSquare } from "../../calibration/noise.js";
import { median, thinned } from "../../quantiles.js";
import { fromDecibels, noiseSlots, type PowerUnit, presentIn } from "../../readings.js";
import type { Track } from "../../timing/track.js";

/** A table's readings as they were written, in a unit that is not known yet. */
export interface RawTable {
  readonly tracks: readonly Track[];
  /** The first line on which a value stands. */
  lineOf(value: number): number;
}

/** No power is 10³⁰ times its reference, or 10⁻³⁰. Loggers write such values, like −999, for a dropout. */
export const DECIBEL_REACH = 300;
/** Decibels that are never negative do not mostly lie below this. */
const TINY = 0.05;
/** Log-odds that settle the matter. */
const CONVINCING = 2;

const ASK = 'say which with --unit dB or --unit linear (the option "unit" in code)';

/** Each receiver's positive values in the free slots, or in every slot if none has a label. */
function noiseValues({ tracks }: RawTable): Float64Array[] {
  const columns = tracks.flatMap((track) => {
    const some = Int32Array.from(thinned(noiseSlots(track)));
    return track.power.map((column) => presentIn(column, some).filter((value) => value > 0));
  });
  return columns.filter(({ length }) => length > 1);
}

/** The log-odds of linear against dB: how much better the noise model explains the values as they stand. */
function oddsOfLinear(values: readonly Float64Array[]): number {
  if (values.length === 0) return 0;
  // A floor near 1 is usual in linear power. In dB, one so close to 0 would seldom stay above it.
  let odds = Math.max(-1, 2 * Math.log(10 / median(values.map(median))));
  const powers = values.map((column) => column.map(fromDecibels));
  const [asLinear, asDecibels] = [measureNoise(values), measureNoise(powers)];
  const samples = [effectiveSamples(asLinear), effectiveSamples(asDecibels)];
  if (!samples.every(Number.isFinite)) return odds;
  const [linearLaw, decibelLaw] = samples.map(unitChiSquare);
  const counts = ({ least, most }: Noise, power: number): boolean => power >= least && power <= most;
  values.forEach((column, receiver) => {
    const [linear, decibel] = [asLinear[receiver], asDecibels[receiver]];
    column.forEach((value, i) => {
      const power = powers[receiver][i];
      if (!counts(linear, value) || !counts(decibel, power)) return;
      const ratio = power / decibel.floor;
      odds += linearLaw.logDensity(value / linear.floor) - Math.log(linear.floor);
      odds -= decibelLaw.logDensity(ratio) + Math.log((ratio * Math.LN10) / 10);
    });
  });
  return odds;
}

const columnsOf = ({ tracks }: RawTable): Float64Array[] => tracks.flatMap(({ power }) => power);

export function rangeOf(table: RawTable): { lowest: number; highest: number } {
  let [lowest, highest] = [Infinity, -Infinity];
  for (const column of columnsOf(table)) {
    for (let i = 0; i < column.length; i++) {
      if (column[i] < lowest) lowest = column[i];
      if (column[i] > highest) highest = column[i];
    }
  }
  if (lowest === Infinity) throw new InputError("every reading is missing");
  return { lowest, highest };
}

export interface UnitChoice {
  readonly unit: PowerUnit;
  readonly reason: string;
  readonly warning?: string;
}

/** The unit of a table, with a warning if that took a judgement. `likely` settles what the scale does not. */
export function detectUnit(table: RawTable, likely?: PowerUnit): UnitChoice {
  const [{ lowest, highest }, columns] = [rangeOf(table), columnsOf(table)];
  // One negative value alone may be a mark, such as −1 among linear powers.
  const isNegative =
    lowest < 0 && columns.some((column) => column.some((value) => value < 0 && value !== lowest));
  if (isNegative || highest < 0) return { unit: "dB", reason: "there are negative readings" };
  if (highest > DECIBEL_REACH) return { unit: "linear", reason: "the readings are too large for dB" };
  const typical = columns.map((column) => median(thinned(column).filter((value) => value > 0)));
  if (median(typical.filter((value) => value > 0)) < TINY)
    return { unit: "linear", reason: "the readings are positive and close to 0" };
  if (likely) return { unit: likely, reason: "like the readings that go with these" };
  const odds = oddsOfLinear(noiseValues(table));
  if (Math.abs(odds) >= CONVINCING) {
    const unit = odds > 0 ? "linear" : "dB";
    const warning = `the unit is not stated, and the noise looks ${unit}: if it is not, ${ASK}`;
    return { unit, reason: "the noise fits it better", warning };
  }
  const [from, to] = [lowest, highest].map((value) => `${value} (line ${table.lineOf(value)})`);
  throw new InputError(`readings from ${from} to ${to} could be dB or linear power: ${ASK}`);
}

/** Turns the table's values into linear power, in place. A power of zero is blanked, as −inf dB is. It returns their number. */
export function convertToPower(table: RawTable, unit: PowerUnit, keepsAll: boolean): number {
  const { lowest, highest } = rangeOf(table);
  if (unit === "dB" ? highest > DECIBEL_REACH : lowest < 0) {
    const [value, rule] =
      unit === "dB"
        ? [highest, `in dB must be at most ${DECIBEL_REACH}`]
        : [lowest, "of linear power must not be negative"];
    const fix = `if it means "not heard", give --missing ${value}, or else give the right --unit`;
    throw new InputError(`line ${table.lineOf(value)}: a reading ${rule} (got ${value}): ${fix}`);
  }
  const dropout = unit === "linear" ? 0 : -DECIBEL_REACH * (keepsAll ? 10 : 1);
  let silent = 0;
  for (const column of columnsOf(table)) {
    for (let slot = 0; slot < column.length; slot++) {
      if (column[slot] <= dropout) silent++;
      const value = column[slot] > dropout ? column[slot] : Number.NaN;
      column[slot] = unit === "dB" ? fromDecibels(value) : value;
    }
  }
  return silent;
}
