// A chart as one Jupyter output, in a form for each viewer.
import { InputError } from "../input/input-error.js";
import type { FigureInput } from "../report/figure.js";
import { PLOT_CONFIG } from "../report/html/page.js";
import { sheetFor } from "../report/render/presets.js";
import { draw } from "../report/render/svg.js";
import type { Display } from "./display.js";
import { offerPlotly } from "./kernel/kernelspec.js";
import { liveChartHtml } from "./live-chart.js";

const POINTS_PER_INCH = 72;

/** What stands for a chart where only text can be shown. */
export function chartAsText({ data }: FigureInput): string {
  return `[A chart with ${data.length} trace${data.length === 1 ? "" : "s"}. exportFigure writes it to a file.]`;
}

/**
 * Jupyter and GitHub take the HTML. VS Code and Plotly's extension for JupyterLab take the JSON, and other
 * viewers the PNG. All have one size, so that nothing moves when a picture turns into a live chart.
 */
export async function chartDisplay(input: FigureInput): Promise<Display> {
  const { figure } = sheetFor(input);
  const [[plain, sharp]] = await Promise.all([pictures(input), offerPlotly()]);
  const text = chartAsText(input);
  const data = {
    "application/vnd.plotly.v1+json": { ...figure, config: PLOT_CONFIG },
    "text/html": liveChartHtml(figure, text, sharp),
    "image/png": plain,
    "text/plain": text,
  };
  return { data, metadata: {} };
}

/**
 * A PNG at the layout's size, since Plotly's extension shows it pixel for pixel, and one twice as dense.
 * A chart that has no picture, such as a 3-D one, says why.
 */
async function pictures(figure: FigureInput): Promise<string[]> {
  try {
    const [drawing, { toPng }] = await Promise.all([draw(figure), import("../report/render/png.js")]);
    const pngs = [1, 2].map((density) =>
      toPng(drawing, (density * POINTS_PER_INCH) / drawing.pointsPerPixel),
    );
    return (await Promise.all(pngs)).map((png) => png.toString("base64"));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    console.warn(`warning: this chart has no static picture: ${error.message}`);
    return [];
  }
}
