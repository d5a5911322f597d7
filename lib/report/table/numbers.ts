// A table's numbers: rounded, with their intervals, and with the best of them found.
import type { Row } from "../../input/row.js";
import { upperLimit } from "../chart/traces.js";
import { cellOf, formatCell } from "../rows.js";
import type { Column, TableOptions } from "./columns.js";

/** A number as it is shown: (digits ± margin) × 10^exponent. */
export interface Shown {
  digits: string;
  margin?: string;
  exponent?: number;
  /** Whether it is the upper limit of a simulated zero. */
  isLimit?: boolean;
}

/** The number in a row's column, as the column shows it. */
export function shownNumber(row: Row, column: Column): Shown {
  const { key, interval } = column;
  const value = Number(row[key]);
  const limit = interval && upperLimit(row, key);
  if (limit) return { ...rounded(limit, { ...column, decimals: undefined }), isLimit: true };
  const shown = rounded(value, column);
  const [low, high] = [cellOf(row, `${key}Low`), cellOf(row, `${key}High`)];
  if (!interval || typeof low !== "number" || typeof high !== "number") return shown;

  const places = shown.digits.split(".")[1]?.length ?? 0;
  const units = Math.max(value - low, high - value) / Number(`1e${(shown.exponent ?? 0) - places}`);
  // The bounds of an exact value say nothing while they are within its rounding.
  if (!(units > (row.method === "exact" ? 0.5 : 0))) return shown;
  // Rounded up, but not for the last bits of a difference.
  const margin = Math.ceil(Number(units.toPrecision(9))) / 10 ** places;
  return { ...shown, margin: margin.toFixed(places) };
}

function rounded(value: number, { digits, decimals, trailingZeros, interval }: Column): Shown {
  if (decimals !== undefined && Math.abs(value) < 1e15) {
    return { digits: value.toFixed(decimals).replace(/^-(?=[0.]+$)/, "") };
  }
  const [mantissa, exponent] = formatCell(value, digits).split("e");
  const plain = { digits: mantissa, exponent: exponent === undefined ? undefined : Number(exponent) };
  // A margin is given to the value's last place, so with one the zeros stay.
  if (!(trailingZeros || interval) || value === 0 || !Number.isFinite(value)) return plain;
  const [padded, power] = value.toExponential(digits - 1).split("e");
  if (exponent !== undefined) return { digits: padded, exponent: Number(power) };
  const places = digits - 1 - Number(power);
  return places > 0 ? { digits: value.toFixed(places) } : plain;
}

/** For each row and column, whether it has the best value. Values that show the same digits are equally good. */
export function bestCells(
  rows: Row[],
  columns: Column[],
  { bestBy = [], bestInRow }: TableOptions,
): boolean[][] {
  const entries = rows.map((row, line) =>
    columns.map((column, place) => {
      if (!column.best || typeof row[column.key] !== "number") return undefined;
      const { digits, exponent = 0 } = rounded(Number(row[column.key]), column);
      const value = Number.parseFloat(`${digits}e${exponent}`);
      const rivals = bestInRow
        ? [line, column.best]
        : [place, [bestBy].flat().map((key) => cellOf(row, key))];
      return { contest: JSON.stringify(rivals), score: column.best === "max" ? value : -value };
    }),
  );
  const records = new Map<string, number>();
  for (const entry of entries.flat()) {
    if (entry) records.set(entry.contest, Math.max(entry.score, records.get(entry.contest) ?? -Infinity));
  }
  return entries.map((line) =>
    line.map((entry) => entry !== undefined && entry.score === records.get(entry.contest)),
  );
}
