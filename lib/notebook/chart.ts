import { InputError } from "../input/input-error.js";
import { themed } from "../report/chart/theme.js";
import type { FigureInput } from "../report/figure.js";
import { draw } from "../report/render/svg.js";
import type { Display } from "./display.js";

/** The picture has this many pixels to each of the layout's, to stay sharp on dense screens. */
const SHARPNESS = 2;
const POINTS_PER_INCH = 72;

/** What stands for a chart where only text can be shown. */
export function chartAsText({ data }: FigureInput): string {
  return `[A chart with ${data.length} trace${data.length === 1 ? "" : "s"}. exportFigure writes it to a file.]`;
}

/**
 * A chart as Plotly JSON with a picture beside it. The picture is PNG, because Jupyter shows no SVG
 * in a notebook that it does not yet trust. A chart that has no picture, such as a 3-D one, says why.
 */
export async function chartDisplay(input: FigureInput): Promise<Display> {
  const interactive = {
    "application/vnd.plotly.v1+json": { ...themed(input), config: { displaylogo: false } },
  };
  try {
    const [drawing, { toPng }] = await Promise.all([draw(input), import("../report/render/png.js")]);
    const png = await toPng(drawing, (SHARPNESS * POINTS_PER_INCH) / drawing.pointsPerPixel);
    return {
      data: { ...interactive, "image/png": png.toString("base64"), "text/plain": chartAsText(input) },
      metadata: { "image/png": { width: Math.round(drawing.width) } },
    };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    console.warn(`warning: this chart has no static picture: ${error.message}`);
    return { data: { ...interactive, "text/plain": chartAsText(input) }, metadata: {} };
  }
}
