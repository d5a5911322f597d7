// Draws a figure as SVG, from which the PNG and the PDF are made.
import { InputError, mustBe, quote } from "../../input/input-error.js";
import { stillFigure } from "../chart/slider.js";
import type { Attributes, Figure, FigureInput } from "../figure.js";
import { warnOfFaults } from "../layout/fit.js";
import { isRecord } from "../rows.js";
import type { Draw } from "./headless-plotly.js";
import { type Preset, sheetFor } from "./presets.js";
import { mendedText } from "./typography.js";

/** A figure drawn as SVG. Its size is in pixels. */
export interface Drawing {
  svg: string;
  width: number;
  height: number;
  pointsPerPixel: number;
}

/** The trace types that need neither WebGL nor a map from the network. */
const STATIC_TYPES = `scatter bar box violin histogram histogram2d histogram2dcontour heatmap contour image
  pie sunburst treemap icicle funnel funnelarea waterfall ohlc candlestick indicator table sankey parcats
  scatterpolar barpolar scatterternary scattersmith carpet scattercarpet contourcarpet quiver`.split(/\s+/);

const REMEMBERED_FIGURES = 16;
const MAX_MARKS = 20_000;

let plotly: Promise<Draw> | undefined;
let lastTurn: Promise<unknown> = Promise.resolve();
const remembered = new Map<string, Promise<string>>();

/** A figure as SVG, without a browser. The same figure always gives the same bytes. */
export async function renderSvg(figure: FigureInput, preset?: Preset): Promise<string> {
  return (await draw(figure, preset)).svg;
}

/** Draws a figure at a preset's size. Showing a figure and then exporting it draws it once. */
export async function draw(input: FigureInput, preset?: Preset): Promise<Drawing> {
  const { figure, pointsPerPixel, leastFontSize, faults } = sheetFor(stillFigure(input), preset);
  makeStatic(figure);
  const marks = figure.data.reduce((count, trace) => count + marksOf(trace), 0);
  if (marks > MAX_MARKS) {
    throw mustBe(
      "a picture's number of markers and bars",
      `at most ${MAX_MARKS}; export more as .html`,
      marks,
    );
  }
  const json = JSON.stringify(figure);
  if (!remembered.has(json)) warnOfFaults(faults);
  const drawn = remembered.get(json) ?? drawInTurn(json);
  remembered.set(json, drawn);
  if (remembered.size > REMEMBERED_FIGURES) remembered.delete([...remembered.keys()][0]);
  const { width, height } = figure.layout;
  return { svg: mendedText(await drawn, leastFontSize), width, height, pointsPerPixel };
}

function drawInTurn(json: string): Promise<string> {
  plotly ??= import("./headless-plotly.js").then(({ startPlotly }) => startPlotly());
  const turn = Promise.all([plotly, lastTurn]).then(([drawNow]) =>
    drawNow(json).catch((error) => {
      throw new InputError(
        `Plotly cannot draw this figure: ${String(error?.message ?? error).split("\n")[0]}`,
      );
    }),
  );
  lastTurn = turn.catch(() => undefined);
  return turn;
}

function makeStatic({ data, layout }: Figure): void {
  data.forEach((trace, index) => {
    const type = String(trace.type ?? "scatter").replace(/^(scatter|scatterpolar)gl$/, "$1");
    if (!STATIC_TYPES.includes(type)) {
      const rule = "a two-dimensional Plotly type; export 3-D plots and maps as .html";
      throw new InputError(`figure.data[${index}].type must be ${rule} (got ${quote(trace.type)})`);
    }
    if (trace.source !== undefined)
      throw mustBe(`figure.data[${index}]`, "an image given by z", trace.source);
    if (type === "image" && hasFlatPixel(trace.z))
      throw mustBe(
        `figure.data[${index}].z`,
        "rows of pixels, each a list such as [red, green, blue]",
        trace.z,
      );
    trace.type = type;
  });
  for (const image of [layout.images ?? []].flat()) {
    if (!/^data:/.test(image?.source)) throw mustBe("layout.images' source", "a data: URL", image?.source);
  }
}

/**
 * Whether an image has a pixel that is there but is not a list, also in Plotly's packed form. Plotly paints after it
 * has returned, where that would end the process.
 */
function hasFlatPixel(z: unknown): boolean {
  if (Array.isArray(z)) return z.flat().some((pixel) => pixel && !Array.isArray(pixel));
  return isRecord(z) && String(z.shape).split(",").length === 2;
}

/** Each marker or bar is an element of its own, where a line of any length is one. */
function marksOf({ type, mode, marker, x, y }: Attributes): number {
  const count = (y ?? x)?.length ?? 0;
  const marked = type === "bar" || (type === "scatter" && /markers|text/.test(mode));
  return marked ? Math.min(count, marker?.maxdisplayed || count) : 0;
}
