// What a drawn chart does as the reader zooms and slides, where a Plotly figure cannot say it by itself.
import type { Attributes, Figure } from "../figure.js";

/** An element in which Plotly has drawn a figure. */
export interface DrawnPlot extends Figure {
  on(event: string, listener: (detail: Attributes) => void): unknown;
}

/** What we use of plotly.js here. */
export interface Relayouter {
  relayout(plot: DrawnPlot, changes: Attributes): unknown;
}

/**
 * Keeps numbers on a zoomed axis, and keeps hidden curves hidden as the slider moves. Call it once for an element,
 * after Plotly first draws in it. Pages carry its source, so it uses nothing outside itself.
 */
export function keepLive(plotly: Relayouter, plot: DrawnPlot): void {
  /** Whether an axis's own ticks, which were chosen for the full view, still number what it shows. */
  const ticksServe = ({ type, range, tickvals, dtick, categoryarray = [] }: Attributes): boolean => {
    const [low, high] = [Math.min(...range), Math.max(...range)];
    if (!Array.isArray(tickvals)) return !(dtick > 0) || high - low >= 2 * dtick;
    if (tickvals.length === categoryarray.length) return true;
    const places = tickvals.map((value) => {
      if (type === "category") return categoryarray.indexOf(value);
      return type === "log" ? Math.log10(value) : value;
    });
    const inView = places.filter((place) => !(place < low || place > high));
    const huddled = inView.length > 2 && Math.max(...inView) - Math.min(...inView) < (high - low) / 3;
    return inView.length >= Math.min(2, places.length) && !huddled;
  };

  /** A log axis shows zero at a power of ten, which Plotly writes in one of three ways. */
  const zeroLabels = ({ type, tickvals, ticktext }: Attributes): Attributes | undefined => {
    if (type !== "log" || ticktext?.[0] !== "0") return undefined;
    const power = `10<sup>${Math.round(Math.log10(tickvals[0]))}</sup>`.replace("-", "−");
    return { [tickvals[0]]: "0", [power]: "0", [`1×${power}`]: "0" };
  };

  const automatic = new Set<string>();
  plot.on("plotly_afterplot", () => {
    const changes: Attributes = {};
    for (const [key, axis] of Object.entries(plot.layout)) {
      if (!/^[xy]axis\d*$/.test(key) || !axis?.range?.every(Number.isFinite)) continue;
      const serve = ticksServe(axis);
      if (!serve && axis.tickmode !== "auto") {
        automatic.add(key);
        changes[`${key}.tickmode`] = "auto";
        changes[`${key}.labelalias`] = zeroLabels(axis);
      }
      if (serve && automatic.delete(key)) changes[`${key}.tickmode`] = null;
    }
    if (Object.keys(changes).length > 0) plotly.relayout(plot, changes);
  });

  const hidden = new Set<string>();
  const curveOf = (trace: Attributes): string => trace.legendgroup ?? trace.name;
  // Plotly announces a step before it takes it, so the step can still be changed.
  plot.on("plotly_sliderchange", ({ step }) => {
    const [change, indices] = step.args ?? [];
    if (!Array.isArray(change?.visible) || !Array.isArray(indices)) return;
    for (const trace of plot.data) {
      if (trace.visible === "legendonly") hidden.add(curveOf(trace));
      if (trace.visible === true) hidden.delete(curveOf(trace));
    }
    indices.forEach((index, place) => {
      change.visible[place] &&= hidden.has(curveOf(plot.data[index])) ? "legendonly" : true;
    });
  });
}
