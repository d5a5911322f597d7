// Lays a figure out for a given width: wraps its text, places its panels, and finds its height.
import { PANEL_TITLE, suffix } from "../chart/panels.js";
import { sliderOf } from "../chart/slider.js";
import { axisKeys } from "../chart/theme.js";
import type { Attributes, Figure } from "../figure.js";
import { fitLegend } from "./legend.js";
import { COLORBAR, extentOf, type FittedAxis, type Grid, panelGrid } from "./panel-grid.js";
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
const SIDE_MARGIN_EMS = 6.6;
/** A slider's rail and ticks. Its two lines of text come on top. */
const SLIDER_RAIL = 50;
const SLIDER_GAP = 14;

/** Fits a themed figure to a page, in place, and sets its height. */
export function fitFigure(figure: Figure, page: Page): void {
  const { layout } = figure;
  const { width, font, legendFont } = page;
  const slider = sliderOf(figure);
  const titleHeight = fitTitle(layout, width, font);
  const sliderHeight = slider ? SLIDER_RAIL + 2 * LINE_SPACING * font : 0;
  const above = (titleHeight && titleHeight + 10) + sliderHeight;
  if (layout.meta?.panels) {
    fitPanels(figure, page, above);
    return;
  }
  const legendHeight = fitLegend(figure, width - SIDE_MARGIN_EMS * legendFont, legendFont);
  if (slider) layout.margin.t = above + 8;
  if (slider) fitSlider(slider, page, SLIDER_GAP);
  const around = titleHeight + sliderHeight + legendHeight;
  layout.height = Math.round(page.height ?? page.plotHeight + around);
  for (const key of axisKeys(layout)) {
    const room = key.startsWith("x") ? 0.8 * width : 0.88 * (layout.height - around);
    const title = layout[key]?.title;
    if (title?.text) title.text = wrapped(title.text, room, font);
  }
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

function fitPanels(figure: Figure, page: Page, above: number): void {
  const { layout } = figure;
  const { width, font, legendFont } = page;
  const gridAbove = (legend: number): Grid =>
    panelGrid(figure, {
      width,
      font,
      height: page.plotHeight,
      mostHeight: (page.height ?? page.mostHeight ?? Infinity) - above - legend,
      fill: page.height !== undefined,
      keepColumns: page.mostHeight !== undefined,
    });
  const { left, right } = gridAbove(0).space;
  const legendHeight = fitLegend(figure, width - left - right - 8, legendFont);
  const grid = gridAbove(legendHeight);
  const { space } = grid;
  const extent = extentOf(grid);
  layout.height = Math.round(Math.max(page.height ?? 0, above + extent.height + legendHeight));
  layout.margin = { l: space.left, r: space.right, t: above + space.top, b: space.bottom + legendHeight };
  const slider = sliderOf(figure);
  if (slider) fitSlider(slider, page, space.top + SLIDER_GAP / 2);
  placePanels(layout, grid, font);
  // The figure now suits this width alone.
  layout.meta = { ...layout.meta, panels: undefined };
  layout.grid = undefined;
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
