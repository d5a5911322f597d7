// Fits the names along a category axis. They cannot be guessed from their neighbours, as numbers can, so they are
// wrapped, turned and set smaller before any is cut short or left out.
import type { Attributes } from "../figure.js";
import { heightOf, lineCount, shortened, widthOf, wrapped } from "./text.js";
import { type FittedTicks, givenTicks, listed, type Tick, thinned } from "./ticks.js";

/** The room for an axis's names, in pixels. */
export interface NameRoom {
  length: number;
  /** The furthest that they may stand out from the axis. */
  depth: number;
  font: number;
  leastFont: number;
}

/** A name longer than this, in ems, is wrapped if its neighbours leave room. */
const LONG_NAME = 9;
const MOST_LEVEL_LINES = 4;

/** Whether an axis has categories that are not numbers. */
export function hasNames(axis: Attributes): boolean {
  return (
    axis.type === "category" && !givenTicks(axis).every(({ text }) => /^[−\d.×∞]+(<sup>.*)?$/.test(text))
  );
}

/** The names of an axis, as whole and as large as there is room for. */
export function fitNames(name: "x" | "y", axis: Attributes, room: NameRoom): FittedTicks {
  const given = givenTicks(axis);
  const slot = room.length / given.length;
  const reworded = (change: (text: string) => string): Tick[] =>
    given.map((tick) => ({ ...tick, text: change(tick.text) }));
  const most = (ticks: Tick[], size: typeof widthOf, font: number): number =>
    Math.max(...ticks.map(({ text }) => size(text, font)));

  if (name === "x") {
    const across = slot - 0.4 * room.font;
    const ticks = reworded((text) => wrapped(text, across, room.font));
    if (most(ticks, widthOf, room.font) <= across && most(ticks, lineCount, 0) <= MOST_LEVEL_LINES) {
      const attributes = { tickangle: 0, ...listed(ticks) };
      return { ticks, attributes, depth: most(ticks, heightOf, room.font), overhang: 0 };
    }
  }

  const crowded = slot < 1.05 * room.font || most(given, widthOf, room.font) > LONG_NAME * room.font;
  const font = crowded ? room.leastFont : room.font;
  // A lone line needs no more than the height of its letters.
  const thickness = (ticks: Tick[]): number =>
    most(ticks, lineCount, 0) > 1 ? most(ticks, heightOf, font) + 0.2 * font : 0.95 * font;
  const widths = [1, 1.5, 2, Infinity].map((share) => Math.min(room.depth, share * LONG_NAME * font));
  const choices = [...new Set(widths)].map((width) => reworded((text) => wrapped(text, width, font)));
  const whole = choices.find((ticks) => thickness(ticks) <= slot);
  const cut = (tick: Tick): Tick => ({ ...tick, text: shortened(tick.text, room.depth, font) });
  const ticks = whole ?? thinned(given, Math.ceil((0.95 * font) / slot)).map(cut);
  const tickfont = { ...axis.tickfont, size: font };
  return {
    ticks,
    attributes: { tickangle: name === "x" ? -90 : 0, ...listed(ticks), ...(crowded && { tickfont }) },
    depth: most(ticks, widthOf, font),
    overhang: 0,
    wanted: given.length * (thickness(choices[0]) + 0.4 * font),
    incomplete: !whole,
  };
}
