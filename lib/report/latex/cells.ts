// A heat map's cells, a map's sensors and their colour bar for pgfplots.
import type { Attributes } from "../figure.js";
import { COLORBAR, type FittedAxis } from "../layout/panel-grid.js";
import { type Canvas, pointsOf, WORDS } from "./plots.js";
import { markOptions, texColor } from "./style.js";
import { latexMarkup } from "./text.js";

/** With more cells than this in a figure, pgfplots would take many seconds, so they become an image. */
export const MOST_VECTOR_CELLS = 1500;
/** Viewers blur an image that has one pixel for each cell. */
const IMAGE_PIXELS = 1200;
/** The colour bar runs from 0 to this, whatever the size of the values. */
const TOP = 1000;

function shadeOf(value: number, { cmin, cmax }: Attributes): number {
  return Math.round(TOP * Math.max(0, Math.min(1, (value - cmin) / (cmax - cmin))));
}

/** The options of an axis with a colour scale, and the colour bar if this panel has it. */
export function colorOptions(scale: Attributes, bar: FittedAxis | undefined): string[] {
  const stops = scale.colorscale.map(
    ([share, stop]: [number, string]) => `color(${Math.round(TOP * share)})=(${texColor(stop)})`,
  );
  const options = [`colormap={cells}{${stops.join(" ")}}`, `point meta min=0, point meta max=${TOP}`];
  if (!bar) return options;
  const style = [
    `at={(parent axis.south east)}, anchor=south west, xshift=${COLORBAR.gap / 2}pt, width=${COLORBAR.thickness / 2}pt`,
    "grid=none, ytick pos=right, scaled y ticks=false",
    `ytick={${bar.ticks.map(({ value }) => shadeOf(Number(value), scale))}}`,
    `yticklabels={${bar.ticks.map(({ text }) => `{${latexMarkup(text)}}`)}}`,
    `ylabel={${latexMarkup(bar.title)}}`,
  ];
  return [...options, `colorbar, colorbar style={\n    ${style.join(",\n    ")}}`];
}

/** The cells as marks of their own size. The CSV holds each one's place on the colour bar, and its value. */
export function cellMarks({ z, customdata = z }: Attributes, scale: Attributes, { data }: Canvas): string[] {
  const cells = (z as (number | null)[][]).flatMap((line, y) =>
    line.flatMap((value, x) => (value === null ? [] : [[x, y, shadeOf(value, scale), customdata[y][x]]])),
  );
  if (cells.length === 0) return [];
  const [x, y, meta, value] = [0, 1, 2, 3].map((column) => cells.map((cell) => cell[column]));
  data.memory += WORDS.plot + cells.length * WORDS.mark;
  const scales = [
    ["x", "width", z[0].length],
    ["y", "height", z.length],
  ].map(([name, side, count]) => `${name}scale=\\pgfkeysvalueof{/pgfplots/${side}}/${2 * count}`);
  const options = [
    "scatter, only marks, point meta=explicit, scatter/use mapped color={draw=mapped color, fill=mapped color}",
    `mark=square*, mark size=1pt, line width=0.2pt, mark options={${scales.join(", ")}}`,
  ];
  return [`\\addplot[${options.join(",\n    ")}]\n    ${data.table("cell", { x, y, meta }, { value })};`];
}

/** Markers that a colour scale fills. One with no value is left open. */
export function shadedMarks(trace: Attributes, scale: Attributes, canvas: Canvas): string[] {
  const { marker } = trace;
  const points = pointsOf(trace, canvas);
  canvas.data.memory += WORDS.plot + points.length * WORDS.mark;
  return [true, false].flatMap((filled) => {
    const shown = [...points.keys()].filter((index) => Number.isFinite(marker.color[index]) === filled);
    if (shown.length === 0) return [];
    const [x, y] = canvas.rulers.map((ruler, axis) =>
      shown.map((index) => ruler.coordinate(points[index].at[axis], points[index].values?.[axis])),
    );
    const meta = shown.map((index) => shadeOf(marker.color[index], scale));
    const options = [
      `scatter, only marks, point meta=explicit, scatter/use mapped color={draw=black, fill=${filled ? "mapped color" : "white"}}`,
      markOptions(marker).join(", "),
    ];
    return [
      `\\addplot[${options.join(",\n    ")}]\n    ${canvas.data.table(String(trace.name), { x, y, meta })};`,
    ];
  });
}

/** The cells as an image that fills the frame. */
export async function cellImage({ z }: Attributes, scale: Attributes, { data }: Canvas): Promise<string[]> {
  const { createCanvas } = await import("@napi-rs/canvas");
  const bar = createCanvas(TOP + 1, 1).getContext("2d");
  const gradient = bar.createLinearGradient(0, 0, TOP + 1, 0);
  for (const [share, color] of scale.colorscale) gradient.addColorStop(share, color);
  bar.fillStyle = gradient;
  bar.fillRect(0, 0, TOP + 1, 1);
  const shades = bar.getImageData(0, 0, TOP + 1, 1).data;

  const [across, up]: number[] = [z[0].length, z.length];
  const [width, height] = [across, up].map((count) => Math.ceil(IMAGE_PIXELS / count));
  const image = createCanvas(across * width, up * height);
  const context = image.getContext("2d");
  for (let y = 0; y < up; y++) {
    for (let x = 0; x < across; x++) {
      const start = 4 * shadeOf(z[y][x], scale);
      context.fillStyle = z[y][x] === null ? "white" : `rgb(${shades.subarray(start, start + 3)})`;
      context.fillRect(x * width, (up - 1 - y) * height, width, height);
    }
  }
  const name = data.image(await image.encode("png"));
  const plot = (path: string): string =>
    `{\\addplot graphics[xmin=-0.5, xmax=${across - 0.5}, ymin=-0.5, ymax=${up - 0.5}] {${path}};}`;
  return [`\\IfFileExists{${name}}\n    ${plot(name)}\n    ${plot(`\\plotdata/${name}`)}`];
}
