// Plotly's colours, dashes and markers as TikZ options.
import { createRequire } from "node:module";
import type { Attributes } from "../figure.js";

/** Printed figures have two pixels to a point. */
const POINTS_PER_PIXEL = 0.5;

const namedDashes: Record<string, string> = {
  dot: "2,3",
  dash: "8,4",
  longdash: "15,4",
  dashdot: "9,3,2,3",
  longdashdot: "15,4,2,4",
};

/** The nearest pgfplots mark to each Plotly symbol, and the angle to turn it by. */
const marks: Record<string, [mark: string, degrees?: number]> = {
  square: ["square"],
  diamond: ["diamond"],
  "triangle-up": ["triangle"],
  "triangle-down": ["triangle", 180],
  "triangle-left": ["triangle", 90],
  "triangle-right": ["triangle", 270],
  pentagon: ["pentagon"],
  hexagon: ["pentagon", 180],
  star: ["star"],
  x: ["x"],
  cross: ["+"],
  hourglass: ["hourglass"],
  bowtie: ["hourglass", 90],
  "circle-x": ["otimes"],
  "circle-cross": ["oplus"],
  "diamond-wide": ["diamond", 90],
  asterisk: ["asterisk"],
  "y-up": ["star", 180],
  "square-x": ["square", 45],
};

/** The definitions of the marks in a picture that pgfplots lacks. */
export function markDefinitions(picture: string): string[] {
  if (!picture.includes("mark=hourglass")) return [];
  const corner = (x: number, y: number): string =>
    `{\\pgfqpoint{${x}\\pgfplotmarksize}{${y}\\pgfplotmarksize}}`;
  const lines = [corner(0.7, -0.7), corner(-0.7, 0.7), corner(0.7, 0.7)].map(
    (end) => `\\pgfpathlineto${end}`,
  );
  const path = [`\\pgfpathmoveto${corner(-0.7, -0.7)}`, ...lines, "\\pgfpathclose\\pgfusepathqstroke"];
  return [`\\pgfdeclareplotmark{hourglass}{${path.join("%\n  ")}}%`];
}

function points(pixels: unknown, fallback: number, share = 1): string {
  const length = typeof pixels === "number" ? pixels : fallback;
  return `${Number((length * POINTS_PER_PIXEL * share).toFixed(2))}pt`;
}

/** A CSS colour as xcolor writes it, or black if it is not one. */
export function texColor(color: unknown): string {
  const hex = /^#([\da-f]{2})([\da-f]{2})([\da-f]{2})$/i.exec(String(color));
  const [red, green, blue] = hex ? hex.slice(1).map((digits) => Number.parseInt(digits, 16)) : painted(color);
  return `{rgb,255:red,${red};green,${green};blue,${blue}}`;
}

/** Reads every other form of colour by painting a pixel with it. */
function painted(color: unknown): number[] {
  const context = createRequire(import.meta.url)("@napi-rs/canvas")
    .createCanvas(1, 1)
    .getContext("2d");
  context.fillStyle = "white";
  context.fillRect(0, 0, 1, 1);
  context.fillStyle = "black";
  if (typeof color === "string") context.fillStyle = color;
  context.fillRect(0, 0, 1, 1);
  return [...context.getImageData(0, 0, 1, 1).data];
}

/** The TikZ options of a Plotly line, but for its colour. */
export function lineOptions({ width, dash = "solid" }: Attributes = {}): string[] {
  const lengths = String(namedDashes[dash] ?? dash).match(/\d+(?:\.\d+)?/g) ?? [];
  const pattern = lengths.map((length, index) => `${index % 2 ? "off" : "on"} ${points(Number(length), 0)}`);
  return [
    `line width=${points(width, 2)}`,
    pattern.length > 1 ? `dash pattern=${pattern.join(" ")}` : "solid",
  ];
}

/** The pgfplots options of a Plotly marker. */
export function markOptions({ symbol, size }: Attributes = {}): string[] {
  const [mark, degrees] = marks[String(symbol).replace(/-thin|-open|-dot/g, "")] ?? ["o"];
  const filled = !String(symbol).includes("-open") && /^(o|square|diamond|triangle|pentagon)$/.test(mark);
  return [
    `mark=${filled ? `${mark === "o" ? "" : mark}*` : mark}`,
    `mark size=${points(size, 6, mark === "o" || mark === "square" ? 0.5 : 0.66)}`,
    `mark options={solid, line width=0.6pt${degrees ? `, rotate=${degrees}` : ""}}`,
  ];
}
