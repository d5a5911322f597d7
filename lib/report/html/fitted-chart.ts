// An interactive chart that fits its box. It is laid out here for a few widths, and the browser picks one.
import { isDeepStrictEqual } from "node:util";
import { type DrawnPlot, keepLive, type Relayouter } from "../chart/live.js";
import type { Attributes, Figure, FigureInput } from "../figure.js";
import { screenFigure } from "../render/screen.js";

/** A figure, and what changes in it for each width, from the widest down. */
export interface FittedChart extends Figure {
  fits: (Figure & { width: number })[];
  config: object;
}

/** What we use of plotly.js in a browser. */
export interface Plotly extends Relayouter {
  react(plot: HTMLElement, figure: object): Promise<unknown>;
}

/** From a page of text down to a small phone, in pixels. */
const WIDTHS = [860, 640, 480, 340, 280];

/** How every interactive chart behaves. Nothing in it leads to the network. */
export const PLOT_CONFIG = {
  displaylogo: false,
  showSendToCloud: false,
  // A tip would cover the end of a slider.
  showTips: false,
  typesetMath: false,
  modeBarButtonsToRemove: ["select2d", "lasso2d"],
};

/** A figure for boxes of every width. `widest` is the same figure, laid out already for its `layout.width`. */
export function fittedChart(input: FigureInput, widest = atWidth(input, WIDTHS[0])): FittedChart {
  const narrower = WIDTHS.filter((width) => width < widest.layout.width).map((each) => atWidth(input, each));
  const fits = [widest, ...narrower].map(({ data, layout }) => ({
    width: layout.width,
    data: data.map((trace, index) => changes(widest.data[index], trace)),
    layout: changes(widest.layout, layout),
  }));
  return { ...widest, fits, config: PLOT_CONFIG };
}

/** A figure laid out for a screen, with its width set. */
export function atWidth(input: FigureInput, width: number): Figure {
  const { data, layout } = screenFigure(input, width);
  return { data, layout: { ...layout, width } };
}

/** The attributes that turn one set into another. Plotly reads null as its default. */
function changes(from: Attributes, to: Attributes): Attributes {
  const changed = Object.keys({ ...from, ...to }).filter((key) => !isDeepStrictEqual(from[key], to[key]));
  return Object.fromEntries(changed.map((key) => [key, to[key] ?? null]));
}

/**
 * Draws a chart in place of what a box holds, and again when the box changes its width. A hidden box has no width
 * yet, and waits for one. This runs in the browser, so it uses nothing else of this file.
 */
function keepFitted(
  live: typeof keepLive,
  plotly: Plotly,
  box: HTMLElement,
  chart: FittedChart,
): Promise<void> {
  const plot: HTMLElement & Partial<Figure> = document.createElement("div");
  const picture = Array.from(box.childNodes);
  let drawnWidth = 0;
  const draw = async (): Promise<void> => {
    const width = box.clientWidth;
    if (width === 0 || width === drawnWidth) return;
    drawnWidth = width;
    const { data, layout, fits, config } = structuredClone(chart);
    const fit = fits.find((each) => each.width <= width) ?? fits[fits.length - 1];
    // The reader's zoom, slider and hidden curves stay as they are.
    Object.assign(layout, fit.layout, { width, uirevision: true });
    for (const [index, trace] of data.entries())
      Object.assign(trace, fit.data[index], plot.data && { visible: plot.data[index].visible });
    for (const [index, { active }] of plot.layout?.sliders?.entries() ?? [])
      layout.sliders[index].active = active;
    // On a touch screen, a drag scrolls the page.
    if (matchMedia("(pointer: coarse)").matches) layout.dragmode ??= false;
    box.style.minHeight = `${layout.height}px`;
    box.replaceChildren(plot);
    try {
      const isFirst = !plot.data;
      await plotly.react(plot, { data, layout, config });
      if (isFirst) live(plotly, plot as HTMLElement & DrawnPlot);
    } catch (error) {
      box.replaceChildren(...picture, `This chart cannot be drawn: ${(error as Error).message}`);
    }
  };
  new ResizeObserver(() => requestAnimationFrame(draw)).observe(box);
  return draw();
}

/** Drawing a fitted chart, as a script's argument. */
export type KeepFitted = (plotly: Plotly, box: HTMLElement, chart: FittedChart) => Promise<void>;

/** A script element that calls a function in the browser, with {@link keepFitted} and then some plain values. */
export function drawingScript<Values extends unknown[]>(
  main: (draw: KeepFitted, ...values: Values) => Promise<void>,
  ...values: Values
): string {
  const draw = `(${keepFitted}).bind(null, ${keepLive})`;
  const inputs = [draw, ...values.map((value) => JSON.stringify(value))];
  return `<script>${`(${main})(${inputs.join(", ")})`.replace(/\n\s*(\/\/.*)?/g, " ")}</script>`;
}
