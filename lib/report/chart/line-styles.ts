// The colours, dashes and markers of series.
import type { Attributes } from "../figure.js";

/** How one series is drawn. Colour, dash and marker all differ, so any one of them tells series apart. */
export interface LineStyle {
  color: string;
  dash: string;
  symbol: string;
  /** A broad, pale band under the other curves, for a bound that they may meet exactly. */
  band?: boolean;
}

// Okabe and Ito's colours without their yellow, then three of Paul Tol's: all safe for colour-blind readers.
const BLUE = "#0072B2";
const VERMILION = "#D55E00";
const GREEN = "#009E73";
const PINK = "#CC79A7";
const BLACK = "#000000";
const ORANGE = "#E69F00";
const SKY = "#56B4E9";
const WINE = "#882255";
const INDIGO = "#332288";
const OLIVE = "#999933";
const COLORS = [BLUE, VERMILION, GREEN, PINK, BLACK, ORANGE, SKY, WINE, INDIGO, OLIVE];

const SOLID = "solid";
const DASH = "8px,4px";
const DOT = "2px,3px";
const DASH_DOT = "9px,3px,2px,3px";
const LONG_DASH = "15px,4px";
const DASH_DOT_DOT = "8px,3px,2px,3px,2px,3px";
const SHORT_DASH = "4px,5px";

/** Dash patterns, from the plainest. */
export const DASHES = [SOLID, DASH, DOT, DASH_DOT, LONG_DASH, DASH_DOT_DOT, SHORT_DASH];

// Open markers leave the ones beneath them in sight.
const SYMBOLS = ["circle", "square", "triangle-up", "diamond", "x-thin", "star", "cross-thin", "pentagon"];

const schemeStyles = new Map<string, LineStyle>([
  ["Block MAP", { color: "#B0B0B0", dash: SOLID, symbol: "circle", band: true }],
  ["Modified B&S", { color: BLUE, dash: SOLID, symbol: "square" }],
  ["Tight MAP", { color: ORANGE, dash: SHORT_DASH, symbol: "x-thin" }],
  ["DP (error)", { color: VERMILION, dash: DASH, symbol: "triangle-up" }],
  ["DP (throughput)", { color: GREEN, dash: DASH_DOT, symbol: "diamond" }],
  ["Optimal DP (error)", { color: BLACK, dash: DOT, symbol: "circle" }],
  ["Optimal DP (throughput)", { color: PINK, dash: LONG_DASH, symbol: "star" }],
  ["OR", { color: SKY, dash: DOT, symbol: "triangle-left" }],
  ["AND", { color: OLIVE, dash: DASH_DOT_DOT, symbol: "triangle-right" }],
  ["Majority", { color: PINK, dash: SHORT_DASH, symbol: "pentagon" }],
  ["n-of-M", { color: ORANGE, dash: LONG_DASH, symbol: "cross-thin" }],
  ["Soft combining", { color: BLACK, dash: SOLID, symbol: "hexagon" }],
  ["Unordered (error)", { color: WINE, dash: DASH_DOT_DOT, symbol: "hourglass" }],
  ["Unordered (throughput)", { color: INDIGO, dash: DOT, symbol: "bowtie" }],
  ["DP (error, exact posterior)", { color: INDIGO, dash: LONG_DASH, symbol: "triangle-down" }],
  ["DP (throughput, exact posterior)", { color: WINE, dash: SHORT_DASH, symbol: "diamond-wide" }],
  ["Equal gain", { color: INDIGO, dash: DASH_DOT, symbol: "asterisk" }],
  ["Chair-Varshney", { color: WINE, dash: DASH, symbol: "circle-cross" }],
  ["Censoring", { color: GREEN, dash: DASH_DOT_DOT, symbol: "square-x" }],
  ["Two-sided censoring", { color: SKY, dash: DASH_DOT, symbol: "circle-x" }],
]);

/** The fixed style of a built-in scheme's label, if it is one. */
export function schemeStyle(label: unknown): LineStyle | undefined {
  return schemeStyles.get(String(label));
}

/** A style for each name: a scheme's own, or else one made of what the schemes present leave free. */
export function stylesFor(names: readonly unknown[]): LineStyle[] {
  const taken = names.flatMap((name) => schemeStyle(name) ?? []);
  const freeFirst = (choices: string[], key: keyof LineStyle): string[] => {
    const isTaken = (choice: string): number => Number(taken.some((style) => style[key] === choice));
    return [...choices].sort((a, b) => isTaken(a) - isTaken(b));
  };
  const colors = freeFirst(COLORS, "color");
  const dashes = freeFirst(DASHES, "dash");
  const symbols = freeFirst(SYMBOLS, "symbol");
  let next = 0;
  return names.map((name) => {
    const own = schemeStyle(name);
    if (own) return own;
    const index = next++;
    const cycle = (choices: string[]): string => choices[index % choices.length];
    return { color: cycle(colors), dash: cycle(dashes), symbol: cycle(symbols) };
  });
}

/** Two lines whose greys differ by less than this, from black at 0 to white at 1, look alike in print. */
const LEAST_CONTRAST = 0.3;

/** A style for a curve without markers. It takes a free dash if in grey it would look like one of the others. */
export function apartInGrey(style: LineStyle, others: LineStyle[]): LineStyle {
  const lines = others.filter(({ band }) => !band);
  const isFree = (dash: string): boolean => lines.every((other) => other.dash !== dash);
  const standsOut = (dash: string): boolean =>
    lines.every((other) => other.dash !== dash || Math.abs(greyOf(other) - greyOf(style)) >= LEAST_CONTRAST);
  if (style.band || standsOut(style.dash)) return style;
  return { ...style, dash: DASHES.find(isFree) ?? DASHES.find(standsOut) ?? style.dash };
}

/** The luma of ITU-R BT.601. */
function greyOf({ color }: LineStyle): number {
  const [red, green, blue] = channelsOf(color);
  return (0.299 * red + 0.587 * green + 0.114 * blue) / 255;
}

function channelsOf(color: string): number[] {
  return [1, 3, 5].map((start) => Number.parseInt(color.slice(start, start + 2), 16));
}

/** A style as attributes of a scatter trace. */
export function traceStyle({ color, dash, symbol, band }: LineStyle): Attributes {
  return {
    line: { color, dash, width: band ? 6 : 2 },
    marker: { color, symbol: `${symbol}-open`, size: band ? 14 : 7.5, line: { width: 1.4 } },
  };
}

/** Bars in turn are full, pale and half as deep, which tells neighbours apart in grey. */
const BAR_DEPTHS = [1, 0.2, 0.6];

/** A style as the marker of a bar trace, for the series with this place in the legend. */
export function barMarker({ color }: LineStyle, rank: number): Attributes {
  const depth = BAR_DEPTHS[(rank - 1) % BAR_DEPTHS.length];
  const fill = channelsOf(color).map((channel) => Math.round(255 - depth * (255 - channel)));
  return { color: `rgb(${fill})`, line: { color, width: 1 } };
}

/** The colours that Plotly cycles through for bars, boxes and pies. */
export const COLORWAY: readonly string[] = COLORS;
