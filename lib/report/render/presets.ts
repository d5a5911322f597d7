// The sizes that figures are printed at, and a figure made ready for one.
import { InputError, mustBe, quote } from "../../input/input-error.js";
import { didYouMean } from "../../input/suggestion.js";
import { SCREEN_FONT_SIZE, themed } from "../chart/theme.js";
import { type Attributes, type Figure, type FigureInput, hasSubplots } from "../figure.js";
import { fitFigure, LONG_LEGEND, type Page, SIDE_MARGIN_EMS } from "../layout/fit.js";
import { fitLegend } from "../layout/legend.js";
import { fitScreen } from "./screen.js";

/** A size to print at: an IEEE column (3.5 in), the width of its page (7.16 in), or a 16:9 slide. */
export type Preset = "column" | "page" | "slide";

/** A figure with its final size. */
export interface Sheet {
  figure: Figure;
  pointsPerPixel: number;
  /** No text may be smaller than this, in pixels. */
  leastFontSize: number;
  /** What did not fit. */
  faults: string[];
}

/** Lengths are in points. `height` leaves out the legend and title, unless it is fixed. */
const presets = {
  column: { width: 252, height: 172, font: 9, leastFont: 8, pointsPerPixel: 0.5, fixed: false },
  page: { width: 515.5, height: 230, font: 9, leastFont: 8, pointsPerPixel: 0.5, fixed: false },
  slide: { width: 960, height: 540, font: 24, leastFont: 18, pointsPerPixel: 1.25, fixed: true },
};

const CSS_POINTS_PER_PIXEL = 0.75;
const [LEAST_PIXELS, MOST_PIXELS] = [50, 10_000];
/** Panels shrink to leave room for a caption on a journal's page. */
const MOST_POINTS_HIGH = 620;

/** Refuses a preset that we do not have. */
export function checkPreset(preset: unknown): asserts preset is Preset | undefined {
  if (preset === undefined || Object.hasOwn(presets, String(preset))) return;
  const hint = didYouMean(String(preset), Object.keys(presets));
  throw new InputError(`preset must be a known size (got ${quote(preset)}): ${hint}`);
}

/** The preset of a figure that was given none: the page for plots side by side, and else a column. */
function usualPreset(figure: Figure): Preset {
  return hasSubplots(figure) && figure.layout.meta?.panels?.columns !== 1 ? "page" : "column";
}

/** A preset's page, in pixels. */
export function pageOf(preset: Preset): Page {
  const { width, height, font, leastFont, pointsPerPixel, fixed } = presets[preset];
  return {
    width: width / pointsPerPixel,
    font: font / pointsPerPixel,
    legendFont: leastFont / pointsPerPixel,
    plotHeight: height / pointsPerPixel,
    height: fixed ? height / pointsPerPixel : undefined,
    mostHeight: MOST_POINTS_HIGH / pointsPerPixel,
  };
}

/** Sizes a figure. With no preset, one that has its own `layout.width` keeps it. */
export function sheetFor(input: FigureInput, preset?: Preset): Sheet {
  checkPreset(preset);
  const figure = themed(input);
  const { layout } = figure;
  for (const side of ["width", "height"]) {
    const pixels = layout[side] ?? LEAST_PIXELS;
    if (typeof pixels !== "number" || pixels < LEAST_PIXELS || pixels > MOST_PIXELS) {
      throw mustBe(`layout.${side}`, `from ${LEAST_PIXELS} to ${MOST_PIXELS} pixels`, pixels);
    }
  }
  if (preset === undefined && layout.width) {
    const faults =
      layout.meta?.panels || layout.sliders ? fitScreen(figure, layout.width) : fitOwnSize(figure);
    return { figure, pointsPerPixel: CSS_POINTS_PER_PIXEL, leastFontSize: 0, faults };
  }

  const chosen = preset ?? usualPreset(figure);
  const page = pageOf(chosen);
  const { width, legendFont: leastFontSize } = page;
  // A slide cannot grow, so several panels get its smallest text.
  if (page.height && layout.meta?.panels?.count > 2) page.font = leastFontSize;
  page.height ??= layout.width && layout.height ? (layout.height * width) / layout.width : layout.height;
  const baseFont = layout.font?.size ?? layout.template?.layout?.font?.size ?? SCREEN_FONT_SIZE;
  scaleFonts(figure, page.font / baseFont, leastFontSize);
  layout.font = { ...layout.font, size: page.font };
  // Plotly would shrink the text of bars and pies to fit.
  layout.uniformtext ??= { mode: "show", minsize: leastFontSize };
  layout.width = width;
  const faults = fitFigure(figure, page);
  return { figure, pointsPerPixel: presets[chosen].pointsPerPixel, leastFontSize, faults };
}

/** A lone plot with a size of its own is left to Plotly, but for its legend's long names. */
function fitOwnSize(figure: Figure): string[] {
  const { layout } = figure;
  const font = layout.legend?.font?.size ?? SCREEN_FONT_SIZE - 2;
  const { below } = fitLegend(figure, layout.width - SIDE_MARGIN_EMS * SCREEN_FONT_SIZE, font);
  layout.height ??= Math.round(Math.max(0.65 * layout.width, 0.45 * layout.width + below));
  return below > 0.6 * layout.height ? [LONG_LEGEND] : [];
}

function scaleFonts(part: Attributes, factor: number, least: number): void {
  for (const [key, value] of Object.entries(part)) {
    if (typeof value !== "object" || value === null || typeof value[0] === "number") continue;
    if (key.endsWith("font") && typeof value.size === "number") {
      value.size = Math.max(least, Math.round(value.size * factor));
    } else scaleFonts(value, factor, least);
  }
}
