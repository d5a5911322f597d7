/** Draws the library's figures with the partial Plotly that the page carries. */
import type { Figure } from "../core.js";
import { type DrawnPlot, keepLive, type Relayouter } from "../report/chart/live.js";
import { byId } from "./dom.js";

declare const Plotly: Relayouter & {
  react(box: HTMLElement, figure: object): Promise<DrawnPlot>;
  toImage(
    figure: Figure,
    options: { format: "svg"; width: number; height: number; imageDataOnly: true },
  ): Promise<string>;
};

const CONFIG = { displayModeBar: false, typesetMath: false, showTips: false };
const LEGEND_LINE = 20;

/** Plotly gives every entry of a legend the width of the longest. */
function legendHeight({ data, layout }: Figure, width: number): number {
  const names = new Set(data.flatMap(({ name, showlegend }) => (showlegend === false ? [] : String(name))));
  if (layout.showlegend === false || names.size === 0) return 0;
  const longest = 55 + 6 * Math.max(...[...names].map(({ length }) => length));
  return LEGEND_LINE * Math.ceil(names.size / Math.max(1, Math.floor((width - 90) / longest)));
}

/** A box of the page that holds a chart, and keeps it as wide as itself. */
export class Plot {
  private readonly box: HTMLElement;
  private figure: Figure | undefined;
  private width = 0;
  private isLive = false;

  constructor(
    id: string,
    private readonly height: number,
  ) {
    this.box = byId(id);
    new ResizeObserver(() => this.box.clientWidth !== this.width && this.draw()).observe(this.box);
  }

  /** The description is for those who cannot see the chart. */
  show(figure: Figure, description: string): void {
    this.box.ariaLabel = description;
    if (JSON.stringify(figure) === JSON.stringify(this.figure)) return;
    this.figure = figure;
    this.draw();
  }

  private draw(): void {
    this.width = this.box.clientWidth;
    if (!this.figure || this.width === 0) return;
    const { data, layout } = structuredClone(this.figure);
    const height = Math.min(this.height, 0.9 * this.width) + legendHeight(this.figure, this.width);
    Object.assign(layout, { width: this.width, height });
    // On a touch screen, a drag scrolls the page.
    if (matchMedia("(pointer: coarse)").matches) layout.dragmode = false;
    void Plotly.react(this.box, { data, layout, config: CONFIG }).then((plot) => {
      if (!this.isLive) keepLive(Plotly, plot);
      this.isLive = true;
    });
  }
}

export function svgOf(figure: Figure): Promise<string> {
  const width = 720;
  return Plotly.toImage(figure, {
    format: "svg",
    width,
    height: 440 + legendHeight(figure, width),
    imageDataOnly: true,
  });
}
