// Linear, logarithmic and category axes that show given values.
import { InputError, mustBe } from "../../input/input-error.js";
import type { Attributes } from "../figure.js";
import type { Cell } from "../rows.js";
import { numberMarkup, plainText } from "./markup.js";

/** An axis: its Plotly attributes, and where values fall on it. */
export interface Scale {
  axis: Attributes;
  /** The coordinate at which a value is drawn, or null for a gap. */
  place(value: Cell): number | string | null;
  /** How far along the axis a coordinate is, from 0 to 1. */
  fraction(coordinate: number | string): number;
  /** The least coordinate of a log axis, to which an error bar that reaches 0 is drawn. */
  floor?: number;
}

/** The two ends of an axis, in the units of the data. */
export type Range = readonly [number, number];

type AxisName = "x" | "y" | "z" | "color";

const PADDING = 0.04;
const MOST_DECADE_TICKS = { x: 6, y: 8, z: 8, color: 8 };

/** The scale of axis `x` or `y`, or of the colours, that shows these values. */
export function scaleFor(name: AxisName, values: Cell[], log: boolean, range: Range | undefined): Scale {
  if (range !== undefined) checkRange(`${name}Range`, range, log);
  const text = values.find((value) => value !== null && typeof value !== "number");
  if (text !== undefined) {
    if (log || range) throw mustBe(`${name} values`, "numbers for a log axis or a range", text);
    return categoryScale(values);
  }
  const numbers = values.filter(Number.isFinite) as number[];
  if (numbers.length === 0) throw new InputError(`${name} must name a column that holds a finite number`);
  return log ? logScale(name, numbers, range) : linearScale(numbers, range);
}

function checkRange(field: string, range: Range, log: boolean): void {
  const valid = Array.isArray(range) && range.length === 2 && range.every(Number.isFinite);
  if (!valid || range[0] === range[1]) throw mustBe(field, "two different numbers", range);
  if (log && Math.min(...range) <= 0) throw mustBe(field, "above 0 on a log axis", range);
}

/** The least and the greatest of some numbers. */
export function extent(numbers: number[]): Range {
  return [numbers.reduce((a, b) => Math.min(a, b)), numbers.reduce((a, b) => Math.max(a, b))];
}

function categoryScale(values: Cell[]): Scale {
  const place = (value: Cell): string | null => (value === null ? null : plainText(String(value)));
  const categories = [...new Set(values.map(place))].filter((category) => category !== null);
  return {
    axis: { type: "category", categoryarray: categories },
    place,
    fraction: (coordinate) => (categories.indexOf(String(coordinate)) + 0.5) / categories.length,
  };
}

function linearScale(numbers: number[], range: Range | undefined): Scale {
  const [least, most] = extent(numbers);
  const flat = most - least <= 1e-9 * Math.abs(most);
  const padding = flat ? Math.abs(most) / 10 || 1 : PADDING * (most - least);
  const [low, high] = range ?? [least - padding, most + padding];
  const counts = numbers.every(Number.isInteger) && Math.abs(high - low) > 2 && Math.abs(high - low) < 11;
  return {
    axis: { type: "linear", range: [low, high], ...(counts && { dtick: 1 }) },
    place: (value) => (Number.isFinite(value) ? (value as number) : null),
    fraction: (coordinate) => (Number(coordinate) - low) / (high - low),
  };
}

/** Zero has no place on a log axis, so it gets a tick of its own, one step before the least. */
function logScale(name: AxisName, numbers: number[], range: Range | undefined): Scale {
  const negative = numbers.find((value) => value < 0);
  if (negative !== undefined) throw mustBe(`${name} values`, "at least 0 on a log axis", negative);
  const positive = numbers.filter((value) => value > 0);
  const [least, most] = extent(range ? [...range] : positive.length > 0 ? positive : [1]).map(Math.log10);
  const hasZero = !range && positive.length < numbers.length;
  const wholeDecades = !range && (hasZero || (name === "y" && most - least >= 1.5));
  let [low, high] = wholeDecades ? [Math.floor(least), Math.ceil(most)] : [least, most];

  const fewest = Math.max(1, Math.ceil((high - low) / MOST_DECADE_TICKS[name]));
  const step = fewest > 5 ? 5 * Math.ceil(fewest / 5) : fewest;
  if (hasZero) low = step * Math.floor(low / step);
  const ticks = logTicks(low, high, step, wholeDecades);
  const zero = hasZero ? Math.max(Number(`1e${low - step}`), Number.MIN_VALUE) : null;
  if (zero !== null) {
    ticks.tickvals.unshift(zero);
    ticks.ticktext.unshift("0");
    low -= step;
  }
  const padding = (wholeDecades && !hasZero ? PADDING / 2 : PADDING) * (high - low) || 0.5;
  [low, high] = range ? range.map(Math.log10) : [low - padding, high + padding];
  return {
    // Over less than a factor of five or so, Plotly's evenly spaced ticks read best.
    axis: { type: "log", range: [low, high], ...((hasZero || ticks.tickvals.length > 2) && ticks) },
    place: (value) => (value === 0 ? zero : Number.isFinite(value) ? (value as number) : null),
    fraction: (coordinate) => (Math.log10(Number(coordinate)) - low) / (high - low),
    floor: zero ?? 10 ** Math.min(low, high),
  };
}

/** Ticks between two powers of ten, at every `step`th power, and over a short range at 2 and 5 too. */
export function logTicks(
  low: number,
  high: number,
  step: number,
  wholeDecades: boolean,
): { tickvals: number[]; ticktext: string[] } {
  const powersOnly = wholeDecades || high - low > 2.5;
  const ticks = { tickvals: [] as number[], ticktext: [] as string[] };
  for (let power = step * Math.floor(low / step); power <= high + 1e-9; power += step) {
    for (const mantissa of powersOnly ? [1] : [1, 2, 5]) {
      const value = Number(`${mantissa}e${power}`);
      if (Math.log10(value) < low - 1e-9 || Math.log10(value) > high + 1e-9) continue;
      ticks.tickvals.push(value);
      ticks.ticktext.push(powersOnly ? `10<sup>${numberMarkup(power)}</sup>` : numberMarkup(value));
    }
  }
  return ticks;
}
