// A chart as one Jupyter output, in a form for each viewer.
import { InputError } from "../input/input-error.js";
import type { Figure, FigureInput } from "../report/figure.js";
import { atWidth, fittedChart, PLOT_CONFIG } from "../report/html/fitted-chart.js";
import { sheetFor } from "../report/render/presets.js";
import { draw } from "../report/render/svg.js";
import type { Display } from "./display.js";
import { offerPlotly } from "./kernel/kernelspec.js";
import { liveChartHtml } from "./live-chart.js";

const PIXELS_PER_INCH = 96;
const POINTS_PER_PIXEL = 72 / PIXELS_PER_INCH;
/** What a cell's output has room for on a laptop, beside JupyterLab's list of files. */
const WIDEST_PIXELS = 780;

/** What stands for a chart where only text can be shown. */
export function chartAsText({ data }: FigureInput): string {
  return `[A chart with ${data.length} trace${data.length === 1 ? "" : "s"}. exportFigure writes it to a file.]`;
}

/**
 * Jupyter and GitHub take the HTML. VS Code and Plotly's extension for JupyterLab take the JSON, and other
 * viewers the PNG. All have one size, so that nothing moves when a picture turns into a live chart.
 */
export async function chartDisplay(input: FigureInput): Promise<Display> {
  const figure = notebookFigure(input);
  const [[plain, sharp]] = await Promise.all([pictures(input, figure.layout), offerPlotly()]);
  const text = chartAsText(input);
  const data = {
    "application/vnd.plotly.v1+json": { ...figure, config: PLOT_CONFIG },
    "text/html": liveChartHtml(fittedChart(input, figure), text, sharp),
    "image/png": plain,
    "text/plain": text,
  };
  return { data, metadata: {} };
}

/** A figure as it is exported. One that would span a journal's page is scaled down, unless it has its own width. */
function notebookFigure(input: FigureInput): Figure {
  const { figure } = sheetFor(input);
  const { width, height } = figure.layout;
  if (width <= WIDEST_PIXELS || input.layout?.width) return figure;
  const layout = { height: Math.round((height * WIDEST_PIXELS) / width), ...input.layout };
  return atWidth({ ...input, layout }, WIDEST_PIXELS);
}

/**
 * A PNG at the layout's size, since Plotly's extension shows it pixel for pixel, and one twice as dense.
 * A chart that has no picture, such as a 3-D one, says why.
 */
async function pictures(figure: FigureInput, { width, height }: Figure["layout"]): Promise<string[]> {
  try {
    const [drawing, { toPng }] = await Promise.all([draw(figure), import("../report/render/png.js")]);
    // The drawing is the one that is exported, so it is made once. It has no slider, whose room is left above it.
    const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}">
<rect width="100%" height="100%" fill="#fff"/>
<svg viewBox="0 0 ${drawing.width} ${drawing.height}" preserveAspectRatio="xMidYMax">${drawing.svg}</svg></svg>`;
    const framed = { svg, width, height, pointsPerPixel: POINTS_PER_PIXEL };
    const pngs = [1, 2].map((density) => toPng(framed, density * PIXELS_PER_INCH));
    return (await Promise.all(pngs)).map((png) => png.toString("base64"));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    console.warn(`warning: this chart has no static picture: ${error.message}`);
    return [];
  }
}
