// Lays a figure out for a given width: wraps its text, places its panels, and finds its height.
import { PANEL_TITLE, suffix } from "../chart/panels.js";
import { sliderOf } from "../chart/slider.js";
import { axisKeys } from "../chart/theme.js";
import type { Attributes, Figure } from "../figure.js";
import { fitLegend, type LegendRoom } from "./legend.js";
import {
  COLORBAR,
  extentOf,
  type FittedAxis,
  faultsOf,
  type Grid,
  LEAST_HEIGHT,
  panelGrid,
} from "./panel-grid.js";
import { fitTitle, LINE_SPACING, widthOf, wrapped } from "./text.js";

/** What a figure is laid out on, in pixels. */
export interface Page {
  width: number;
  font: number;
  legendFont: number;
  /** The height of a lone plot, without title, slider and legend. */
  plotHeight: number;
  /** The height of the whole figure, if that is set. */
  height?: number;
  /** The most that panels may take. A screen has no limit, since it scrolls. */
  mostHeight?: number;
}

/** Plotly keeps a legend within the plot's width, which is the page's less about this many ems. */
export const SIDE_MARGIN_EMS = 5.9;
/** A slider's rail and ticks. Its two lines of text come on top. */
const SLIDER_RAIL = 50;
const SLIDER_GAP = 14;

/** An axis with its numbers and title takes about this many ems of height. */
const AXIS_EMS = 5;
export const LONG_LEGEND = "the legend is too long for its height";

/** Fits a themed figure to a page, in place, and sets its height. It returns what did not fit. */
export function fitFigure(figure: Figure, page: Page): string[] {
  const { layout } = figure;
  const { width, font, legendFont } = page;
  const slider = sliderOf(figure);
  const titleHeight = fitTitle(layout, width, font);
  const sliderHeight = slider ? SLIDER_RAIL + 2 * LINE_SPACING * font : 0;
  const above = (titleHeight && titleHeight + 10) + sliderHeight;
  if (layout.meta?.panels) return fitPanels(figure, page, above);
  const legend = fitLegend(figure, width - SIDE_MARGIN_EMS * font, legendFont);
  if (slider) layout.margin.t = above + 8;
  if (slider) fitSlider(slider, page, SLIDER_GAP);
  const around = titleHeight + sliderHeight + legend.below;
  const leastHeight = around + Math.max(LEAST_HEIGHT * font, legend.along) + AXIS_EMS * font;
  const mostHeight = page.height ?? page.mostHeight ?? Infinity;
  const overflows = legend.below + legend.along > 0 && leastHeight - AXIS_EMS * font > mostHeight;
  const height = page.height ?? Math.max(page.plotHeight + around, leastHeight);
  layout.height = Math.round(overflows ? leastHeight : height);
  for (const key of axisKeys(layout)) {
    const room = key.startsWith("x") ? 0.8 * width : 0.88 * (layout.height - around);
    const title = layout[key]?.title;
    if (title?.text) title.text = wrapped(title.text, room, font);
  }
  return overflows ? [LONG_LEGEND] : [];
}

/** Tells the user what a picture lacks, and how to give it room. */
export function warnOfFaults(faults: string[]): void {
  if (faults.length === 0) return;
  const remedy = 'Use shorter or fewer names, or more room, such as preset "page"';
  console.warn(`warning: this figure does not fit its size: ${faults.join("; ")}. ${remedy}.`);
}

/** A step's label is centred under it, so the rail ends early enough for the last one to show whole. */
function fitSlider(slider: Attributes, { width, font }: Page, below: number): void {
  const overhang = (index: number): number =>
    Math.min(width / 5, widthOf(slider.steps.at(index).label, font) / 2);
  slider.pad = {
    ...slider.pad,
    l: Math.max(0, overhang(0) - 3 * font),
    r: Math.max(0, overhang(-1) - font),
    b: below,
  };
}

function fitPanels(figure: Figure, page: Page, above: number): string[] {
  const { layout } = figure;
  const { width, font, legendFont } = page;
  const gridAbove = ({ below, along }: LegendRoom): Grid =>
    panelGrid(figure, {
      width,
      font,
      leastFont: legendFont,
      height: Math.max(page.plotHeight, along + AXIS_EMS * font),
      mostHeight: (page.height ?? page.mostHeight ?? Infinity) - above - below,
      fill: page.height !== undefined,
      keepColumns: page.mostHeight !== undefined,
    });
  const { left, right } = gridAbove({ below: 0, along: 0 }).space;
  const legend = fitLegend(figure, width - left - right - 8, legendFont);
  const grid = gridAbove(legend);
  const { space } = grid;
  const extent = extentOf(grid);
  layout.height = Math.round(Math.max(page.height ?? 0, above + extent.height + legend.below));
  layout.margin = { l: space.left, r: space.right, t: above + space.top, b: space.bottom + legend.below };
  const slider = sliderOf(figure);
  if (slider) fitSlider(slider, page, space.top + SLIDER_GAP / 2);
  placePanels(layout, grid, font);
  // The figure now suits this width alone.
  layout.meta = { ...layout.meta, panels: undefined };
  layout.grid = undefined;
  const tooHigh = layout.height > (page.height ?? page.mostHeight ?? Infinity) + font;
  return [...faultsOf(grid, font), ...(tooHigh ? ["it is higher than its page"] : [])];
}

function placePanels(layout: Attributes, grid: Grid, font: number): void {
  const { panels, columns, rows, width, height, space } = grid;
  const across = columns * (width + space.across) - space.across;
  const down = rows * (height + space.down) - space.down;
  const share = (length: number, whole: number): number => Number((length / whole).toFixed(6));
  const labelled = (axis: Attributes, { attributes, title }: FittedAxis): Attributes => ({
    ...axis,
    ...attributes,
    title: { ...axis?.title, text: title },
  });
  panels.forEach(({ title, x, y, colorbar }, index) => {
    const id = suffix(index);
    const left = (index % columns) * (width + space.across);
    const foot = (rows - 1 - Math.floor(index / columns)) * (height + space.down);
    const xDomain = [share(left, across), share(left + width, across)];
    const yDomain = [share(foot, down), share(foot + height, down)];
    layout[`xaxis${id}`] = { ...labelled(layout[`xaxis${id}`], x), domain: xDomain, anchor: `y${id}` };
    layout[`yaxis${id}`] = { ...labelled(layout[`yaxis${id}`], y), domain: yDomain, anchor: `x${id}` };
    if (y.shared) layout[`yaxis${id}`].showticklabels = false;
    for (const name of ["x", "y"]) layout[`${name}axis${id}`].title.standoff = 6;
    for (const note of layout.annotations ?? []) {
      if (note?.name === PANEL_TITLE && note.xref === `x${id} domain`) note.text = title;
    }
    if (!colorbar) return;
    const bar = labelled(layout[colorbar.key].colorbar, colorbar);
    bar.title.font = { size: font };
    // Plotly sets the title right against the widest label.
    bar.ticksuffix = "\u00a0";
    bar.ticktext &&= bar.ticktext.map((text: string) => text + bar.ticksuffix);
    const place = {
      x: xDomain[1],
      xpad: COLORBAR.gap,
      y: yDomain[0],
      yanchor: "bottom",
      len: share(height, down),
    };
    layout[colorbar.key].colorbar = { ...bar, ...place, thickness: COLORBAR.thickness };
  });
}
