/** Tells decibels from linear power when nothing states which a file holds. */
import { InputError } from "../../../input/input-error.js";
import { effectiveSamples, measureNoise, type Noise, unitChiSquare } from "../../calibration/noise.js";
import { median, thinned } from "../../quantiles.js";
import { fromDecibels, noiseSlots, type PowerUnit, presentIn } from "../../readings.js";
import type { RawTable } from "../grid.js";

/** No power is 10³⁰ times its reference, or 10⁻³⁰. Loggers write such values, like −999, for a dropout. */
const DECIBEL_REACH = 300;
/** Decibels that are never negative do not mostly lie below this. */
const TINY = 0.05;
/** Log-odds that settle the matter. */
const CONVINCING = 2;

const ASK = 'say which with --unit dB or --unit linear (the option "unit" in code)';

/** Each receiver's positive values in the free slots, or in every slot if none has a label. */
function noiseValues(table: RawTable): Float64Array[] {
  const some = Int32Array.from(thinned(noiseSlots(table)));
  const columns = table.values.map((column) => presentIn(column, some).filter((value) => value > 0));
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

/** Whether the negative values are many and various, rather than one mark such as −1 among linear powers. */
function hasNegativeDecibels({ values, lowest }: RawTable): boolean {
  if (lowest.value >= 0) return false;
  return values.some((column) => column.some((value) => value < 0 && value !== lowest.value));
}

function isOutOfDecibelScale({ values, highest }: RawTable): boolean {
  const typical = values.map((column) => median(thinned(column).filter((value) => value > 0)));
  return highest.value > DECIBEL_REACH || median(typical.filter((value) => value > 0)) < TINY;
}

/** The unit of a table, with a warning if that took a judgement. `likely` settles what the scale does not. */
export function detectUnit(table: RawTable, likely?: PowerUnit): { unit: PowerUnit; warning?: string } {
  const { lowest, highest } = table;
  if (hasNegativeDecibels(table) || highest.value < 0) return { unit: "dB" };
  if (isOutOfDecibelScale(table)) return { unit: "linear" };
  if (likely) return { unit: likely };
  const odds = oddsOfLinear(noiseValues(table));
  if (Math.abs(odds) >= CONVINCING) {
    const unit = odds > 0 ? "linear" : "dB";
    return { unit, warning: `the unit is not stated, and the noise looks ${unit}: if it is not, ${ASK}` };
  }
  const range = `from ${lowest.value} (line ${lowest.line}) to ${highest.value} (line ${highest.line})`;
  throw new InputError(`readings ${range} could be dB or linear power: ${ASK}`);
}

/** Turns the table's values into linear power, in place. A power of zero is a dropout, as −inf dB is. */
export function convertToPower({ values, lowest, highest }: RawTable, unit: PowerUnit): void {
  const fault = unit === "dB" ? highest.value > DECIBEL_REACH && highest : lowest.value < 0 && lowest;
  if (fault) {
    const rule =
      unit === "dB" ? `in dB must be at most ${DECIBEL_REACH}` : "of linear power must not be negative";
    const fix = "leave a missing reading empty, or give the right unit with --unit";
    throw new InputError(`line ${fault.line}: a reading ${rule} (got ${fault.value}): ${fix}`);
  }
  const dropout = unit === "dB" ? -DECIBEL_REACH : 0;
  for (const column of values) {
    for (let slot = 0; slot < column.length; slot++) {
      const value = column[slot] > dropout ? column[slot] : Number.NaN;
      column[slot] = unit === "dB" ? fromDecibels(value) : value;
    }
  }
}
