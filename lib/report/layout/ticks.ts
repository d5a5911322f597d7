// Chooses ticks whose labels fit along an axis of a known length.
import { distinctNames } from "../chart/levels.js";
import { numberMarkup } from "../chart/markup.js";
import type { Attributes } from "../figure.js";
import { LINE_SPACING, widthOf } from "./text.js";

/** A labelled tick. On a category axis its value is the category. */
export interface Tick {
  value: number | string;
  text: string;
}

/** The ticks of an axis, and the room that their labels take. */
export interface FittedTicks {
  ticks: Tick[];
  /** The attributes that make Plotly draw them. */
  attributes: Attributes;
  /** How far the labels reach from the axis. */
  depth: number;
  /** How far a label can stick out past the end of the axis. */
  overhang: number;
  /** For names: the length of axis at which they read best, and whether any is cut short or left out. */
  wanted?: number;
  incomplete?: boolean;
}

const STRIDES = [1, 2, 3, 4, 5, 10, 20, 25, 50, 100, 200, 500, 1000];
const MOST_TICKS = 9;

/** As many of an axis's ticks as have room. */
export function fitTicks(name: "x" | "y", axis: Attributes, length: number, font: number): FittedTicks {
  const widest = (ticks: Tick[]): number => Math.max(0, ...ticks.map(({ text }) => widthOf(text, font)));
  const clear = (a: Tick, b: Tick): boolean =>
    leastGap(axis, [a, b]) * length >=
    (name === "x" ? (widthOf(a.text, font) + widthOf(b.text, font)) / 2 + 0.6 * font : 1.5 * font);
  const fits = (ticks: Tick[]): boolean => ticks.slice(1).every((tick, index) => clear(ticks[index], tick));
  const measured = (ticks: Tick[], attributes: Attributes): FittedTicks => ({
    ticks,
    attributes: { tickangle: 0, ...attributes },
    depth: name === "x" ? LINE_SPACING * font : widest(ticks),
    overhang: name === "x" ? overhangOf(axis, ticks, length, font) : 0,
  });

  const given = givenTicks(axis);
  if (given.length > 0) {
    const ticks = STRIDES.map((stride) => thinned(given, stride)).find(fits) ?? given.slice(0, 1);
    return measured(ticks, listed(ticks));
  }
  if (axis.dtick > 0 && axis.type !== "log" && Array.isArray(axis.range)) {
    const ticks = multiples(axis, axis.dtick);
    if (ticks.length > 0 && fits(ticks)) return measured(ticks, {});
  }
  let count = MOST_TICKS;
  const roomy = (ticks: Tick[]): boolean => fits(ticks) && leastGap(axis, ticks) * length >= 2 * font;
  while (count > 2 && !roomy(roundTicks(axis, count)) && roundTicks(axis, count - 1).length > 1) count--;
  const ticks = roundTicks(axis, count);
  // Plotly picks the same ticks from their number, and then others as the reader zooms. But it would write
  // very small and large numbers at greater length.
  const ordinary = axis.type !== "log" && ticks.every(({ text }) => /^−?\d{1,4}(\.\d{1,3})?$/.test(text));
  const byCount = ordinary || ticks.length === 0;
  return measured(ticks, { dtick: undefined, ...(byCount ? { nticks: count } : listed(ticks)) });
}

/** The ticks or the categories that an axis lists. */
export function givenTicks(axis: Attributes): Tick[] {
  const values: unknown = axis.tickvals ?? axis.categoryarray;
  if (!Array.isArray(values)) return [];
  const textOf = (value: unknown): string =>
    typeof value === "number" ? numberMarkup(value) : String(value);
  return values.map((value, index) => ({ value, text: String(axis.ticktext?.[index] ?? textOf(value)) }));
}

/** Ticks at multiples of 1, 2 or 5 times a power of ten, as Plotly finds them for `nticks`. */
function roundTicks(axis: Attributes, count: number): Tick[] {
  if (!Array.isArray(axis.range)) return [];
  const [low, high] = endsOf(axis);
  const rough = (high - low) / count;
  const power = 10 ** Math.floor(Math.log10(rough));
  return multiples(axis, power * ([2, 5].find((factor) => factor > rough / power) ?? 10));
}

function multiples(axis: Attributes, step: number): Tick[] {
  const [low, high] = endsOf(axis);
  const first = Math.ceil(low / step - 1e-9);
  const count = Math.floor(high / step + 1e-9) - first + 1;
  const values = Array.from({ length: count <= 100 ? count : 0 }, (_, index) =>
    Number(((first + index) * step).toPrecision(15)),
  );
  const texts = distinctNames(values, (value, digits) => numberMarkup(value, Math.max(digits, 12)));
  return values.map((value, index) => ({ value, text: texts[index] }));
}

/** The least and the greatest value on an axis. */
function endsOf({ type, range }: Attributes): number[] {
  return range.map((end: number) => (type === "log" ? 10 ** end : end)).sort((a: number, b: number) => a - b);
}

/** How far along its axis a value is, from 0 to 1. */
function fractionOf({ type, range, categoryarray }: Attributes, value: number | string): number {
  if (type === "category") return (categoryarray.indexOf(value) + 0.5) / categoryarray.length;
  const [low, high] = range ?? [0, 1];
  return ((type === "log" ? Math.log10(Number(value)) : Number(value)) - low) / (high - low);
}

function leastGap(axis: Attributes, ticks: Tick[]): number {
  const places = ticks.map(({ value }) => fractionOf(axis, value));
  return Math.min(1, ...places.slice(1).map((place, index) => Math.abs(place - places[index])));
}

function overhangOf(axis: Attributes, ticks: Tick[], length: number, font: number): number {
  const past = ({ value, text }: Tick): number =>
    widthOf(text, font) / 2 - length * Math.max(0, 0.5 - Math.abs(fractionOf(axis, value) - 0.5));
  return Math.max(0, ...ticks.map(past));
}

/** Every so many of some ticks. */
export function thinned(ticks: Tick[], stride: number): Tick[] {
  return ticks.filter((_, index) => index % stride === 0);
}

/** The attributes that make Plotly draw just these ticks. */
export function listed(ticks: Tick[]): Attributes {
  return { tickvals: ticks.map(({ value }) => value), ticktext: ticks.map(({ text }) => text) };
}
