// Lays a figure out for a notebook or a web page.
import { SCREEN_FONT_SIZE, themed } from "../chart/theme.js";
import type { Figure, FigureInput } from "../figure.js";
import { fitFigure } from "../layout/fit.js";

/**
 * A themed figure for a box of this width in pixels, with `layout.height` set. Panels stack where they do not
 * fit side by side.
 */
export function screenFigure(input: FigureInput, width: number): Figure {
  const figure = themed(input);
  fitScreen(figure, width);
  figure.layout.width = undefined;
  return figure;
}

/** Fits a themed figure to a box of this width, in place. It returns what did not fit. */
export function fitScreen(figure: Figure, width: number): string[] {
  const font = figure.layout.font?.size ?? SCREEN_FONT_SIZE;
  const plotHeight = Math.min(400, Math.max(280, 0.56 * width));
  return fitFigure(figure, {
    width,
    font,
    legendFont: SCREEN_FONT_SIZE - 2,
    plotHeight,
    height: figure.layout.height,
  });
}
