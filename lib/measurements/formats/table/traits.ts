/** How a column of numbers behaves. Noise makes a power reading jump about, and a signal makes it rise. */
import { median, quantile } from "../../quantiles.js";
import type { Label } from "../../readings.js";

export interface Traits {
  readonly count: number;
  /** The number of different values. */
  readonly levels: number;
  /** The least gap between two of them. */
  readonly grain: number;
  readonly isWhole: boolean;
  readonly low: number;
  readonly middle: number;
  readonly high: number;
  /** The number of changes from one value to the next, and the size of the smaller ones, which noise sets. */
  readonly steps: number;
  readonly jitter: number;
  /** The share of steps that go up. */
  readonly rises: number;
  /** The share of steps that reverse the one before: 2/3 in noise, 1/2 in a random walk and 0 on a smooth path. */
  readonly turns: number;
}

const RUN = 64;

/** Some thousands of the rows, in runs of neighbours that are spread through the table. */
export function someRows(count: number): number[] {
  if (count <= RUN * RUN) return Array.from({ length: count }, (_, row) => row);
  return Array.from(
    { length: RUN * RUN },
    (_, i) => Math.floor((Math.floor(i / RUN) * count) / RUN) + (i % RUN),
  );
}

/** The rows that hold a number, but not an extreme that recurs, which may be a mark for "not heard". */
function plainRows(values: Float64Array, rows: readonly number[]): number[] {
  const present = rows.filter((row) => !Number.isNaN(values[row]));
  const sorted = Float64Array.from(present, (row) => values[row]).sort();
  if (new Set(sorted).size < 4) return present;
  const [least, most] = [
    sorted[0] === sorted[1] && sorted[0],
    sorted.at(-1) === sorted.at(-2) && sorted.at(-1),
  ];
  return present.filter((row) => values[row] !== least && values[row] !== most);
}

export function traitsOf(values: Float64Array, rows: readonly number[]): Traits {
  const plain = plainRows(values, rows).map((row) => values[row]);
  const steps = plain
    .slice(1)
    .map((value, i) => value - plain[i])
    .filter((step) => step !== 0);
  const levels = Float64Array.from(new Set(plain)).sort();
  return {
    count: plain.length,
    levels: levels.length,
    grain: Math.min(...levels.slice(1).map((level, i) => level - levels[i])),
    isWhole: plain.every(Number.isInteger),
    low: Math.min(...plain),
    middle: median(plain),
    high: Math.max(...plain),
    steps: steps.length,
    jitter: quantile(steps.map(Math.abs), 0.25),
    rises: steps.filter((step) => step > 0).length / steps.length,
    turns: steps.filter((step, i) => step * steps[i - 1] < 0).length / (steps.length - 1),
  };
}

/** Noise rises eleven times in twelve about once in a million tries. */
export const keepsRising = ({ steps, rises }: Traits): boolean => steps >= 11 && rises > 0.91;

/** By how many standard errors the values rank higher in busy rows than in free ones (Mann and Whitney's test). */
export function response(
  values: Float64Array,
  rows: readonly number[],
  labelAt: (row: number) => Label,
): number {
  const ranked = plainRows(values, rows)
    .filter(labelAt)
    .sort((a, b) => values[a] - values[b]);
  let [busy, excess] = [0, 0];
  for (let from = 0, to = 0; from < ranked.length; from = to) {
    while (to < ranked.length && values[ranked[to]] === values[ranked[from]]) to++;
    const tied = ranked.slice(from, to).filter((row) => labelAt(row) === "busy").length;
    busy += tied;
    excess += (tied * (from + to - ranked.length)) / 2;
  }
  return excess / Math.sqrt((busy * (ranked.length - busy) * (ranked.length + 1)) / 12) || 0;
}

/** A response that chance seldom gives. */
export const CLEAR_RESPONSE = 3;
