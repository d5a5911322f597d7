import { InputError, mustBe, quote } from "../../input/input-error.js";
import { didYouMean } from "../../input/suggestion.js";
import { visibleText } from "../chart/markup.js";
import { axisKeys, SCREEN_FONT_SIZE, themed } from "../chart/theme.js";
import { type Attributes, type Figure, type FigureInput, hasSubplots } from "../figure.js";
import { textWidth } from "./fonts.js";

/** A size to print at: an IEEE column (3.5 in), the width of its page (7.16 in), or a 16:9 slide. */
export type Preset = "column" | "page" | "slide";

/** A figure with its final size. */
export interface Sheet {
  figure: Figure;
  pointsPerPixel: number;
  /** No text may be smaller than this, in pixels. */
  leastFontSize: number;
}

/** Lengths are in points. `height` leaves out the legend and title, unless it is fixed. */
const presets = {
  column: { width: 252, height: 172, font: 9, leastFont: 8, pointsPerPixel: 0.5, fixed: false },
  page: { width: 515.5, height: 230, font: 9, leastFont: 8, pointsPerPixel: 0.5, fixed: false },
  slide: { width: 960, height: 540, font: 24, leastFont: 18, pointsPerPixel: 1.25, fixed: true },
};

const CSS_POINTS_PER_PIXEL = 0.75;
const [LEAST_PIXELS, MOST_PIXELS] = [50, 10_000];
const LINE_SPACING = 1.3;
const LEGEND_SYMBOL_WIDTH = 49;
/** Plotly keeps a legend within the plot's width, which is the sheet's less about this many ems. */
const SIDE_MARGIN_EMS = 6.6;

/** Refuses a preset that we do not have. */
export function checkPreset(preset: unknown): asserts preset is Preset | undefined {
  if (preset === undefined || Object.hasOwn(presets, String(preset))) return;
  const hint = didYouMean(String(preset), Object.keys(presets));
  throw new InputError(`preset must be a known size (got ${quote(preset)}): ${hint}`);
}

/** A preset's width and height in points, without legend and title. */
export function presetSize(preset: Preset): { width: number; height: number } {
  return presets[preset];
}

/**
 * Sizes a figure. With no preset, one that has its own `layout.width` keeps it;
 * otherwise a single plot takes a column and subplots take the page.
 */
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
    layout.height ??= Math.round(0.65 * layout.width);
    return { figure, pointsPerPixel: CSS_POINTS_PER_PIXEL, leastFontSize: 0 };
  }

  const size = presets[preset ?? (hasSubplots(figure) ? "page" : "column")];
  const [width, height, font, leastFontSize] = [size.width, size.height, size.font, size.leastFont].map(
    (points) => points / size.pointsPerPixel,
  );
  const ownHeight = layout.width && layout.height ? (layout.height * width) / layout.width : layout.height;
  const baseFont = layout.font?.size ?? layout.template?.layout?.font?.size ?? SCREEN_FONT_SIZE;
  scaleFonts(figure, font / baseFont, leastFontSize);
  layout.font = { ...layout.font, size: font };
  // Plotly would shrink the text of bars and pies to fit.
  layout.uniformtext ??= { mode: "show", minsize: leastFontSize };

  const titleHeight = fitTitle(layout, width, font);
  const legendHeight = fitLegend(figure, width - SIDE_MARGIN_EMS * leastFontSize, leastFontSize);
  layout.width = width;
  layout.height = Math.round(size.fixed ? height : (ownHeight ?? height + titleHeight + legendHeight));
  for (const key of axisKeys(layout)) {
    const room = key.startsWith("x") ? 0.8 * width : 0.88 * (layout.height - titleHeight - legendHeight);
    const title = layout[key]?.title;
    if (title?.text) title.text = wrapped(title.text, room, font);
  }
  return { figure, pointsPerPixel: size.pointsPerPixel, leastFontSize };
}

function scaleFonts(part: Attributes, factor: number, least: number): void {
  for (const [key, value] of Object.entries(part)) {
    if (typeof value !== "object" || value === null || typeof value[0] === "number") continue;
    if (key.endsWith("font") && typeof value.size === "number") {
      value.size = Math.max(least, Math.round(value.size * factor));
    } else scaleFonts(value, factor, least);
  }
}

/** Wraps the title, makes room for it, and returns the height that it takes. */
export function fitTitle(layout: Attributes, width: number, font: number): number {
  if (!layout.title?.text) return 0;
  const size = layout.title.font?.size ?? 1.1 * font;
  layout.title.text = wrapped(layout.title.text, 0.96 * width, size);
  const height = Math.ceil(lineCount(layout.title.text) * size * LINE_SPACING);
  if (layout.title.y === undefined) {
    Object.assign(layout.title, {
      y: 1,
      yanchor: "top",
      pad: { t: lineCount(layout.title.text) > 1 ? size + 4 : 8 },
    });
    layout.margin.t = Math.max(layout.margin.t, height + 16);
  }
  return height;
}

/** Wraps the legend's names and returns its height. */
function fitLegend(figure: Figure, width: number, font: number): number {
  const entries = legendEntries(figure);
  if (entries.length === 0) return 0;
  for (const trace of entries) trace.name &&= wrapped(trace.name, width - LEGEND_SYMBOL_WIDTH, font);
  const lines = Math.max(...entries.map((trace) => lineCount(String(trace.name))));
  const rows = Math.ceil(entries.length / columnsThatFit(entries, width, font));
  return rows * (lines * font * LINE_SPACING + 3) + 10;
}

/** How many of a figure's legend entries fit side by side. */
export function legendColumns(figure: Figure, preset: Preset): number {
  const { width, leastFont, pointsPerPixel } = presets[preset];
  return columnsThatFit(legendEntries(figure), width / pointsPerPixel, leastFont / pointsPerPixel);
}

function legendEntries({ data, layout }: Figure): Attributes[] {
  const entries = data.filter((trace) => trace.showlegend ?? !/heatmap|contour/.test(trace.type));
  return (layout.showlegend ?? entries.length > 1) ? entries : [];
}

/** Entries that do not fit on one line are set in columns as wide as the widest. */
function columnsThatFit(entries: Attributes[], width: number, font: number): number {
  const widths = entries.map((trace) => {
    const lines = String(trace.name ?? "trace 00").split("<br>");
    return LEGEND_SYMBOL_WIDTH + Math.max(...lines.map((line) => widthOf(line, font)));
  });
  const total = widths.reduce((sum, each) => sum + each, 0);
  return Math.max(1, total < width ? entries.length : Math.floor(width / Math.max(...widths)));
}

function lineCount(markup: string): number {
  return markup.split("<br>").length;
}

function widthOf(markup: string, font: number): number {
  return textWidth(visibleText(markup), font);
}

/** Plotly never wraps text, so a long title would run off the sheet. */
function wrapped(markup: string, room: number, font: number): string {
  const wrapLine = (line: string): string[] => {
    const [first, ...words] = line.split(/ (?![^<>]*>)/);
    const lines = [first];
    for (const word of words) {
      if (widthOf(`${lines.at(-1)} ${word}`, font) > room) lines.push(word);
      else lines[lines.length - 1] += ` ${word}`;
    }
    return lines;
  };
  return String(markup).split("<br>").flatMap(wrapLine).join("<br>");
}
