// The house style of every figure.
import { type Attributes, copyFigure, type Figure, type FigureInput } from "../figure.js";
import { COLORWAY, schemeStyle, stylesFor, traceStyle } from "./line-styles.js";

/** The size of text on screen, in pixels. Presets scale every font in proportion to it. */
export const SCREEN_FONT_SIZE = 14;

/** Arimo is the font that we measure and embed. The others have the same widths. */
const FONT_FAMILY = "Arimo, Arial, Liberation Sans, Helvetica, sans-serif";

const INK = "#1a1a1a";

const axis = {
  automargin: true,
  showline: true,
  mirror: true,
  linecolor: INK,
  ticks: "outside",
  ticklen: 4,
  tickcolor: INK,
  gridcolor: "#e4e4e4",
  zeroline: false,
  exponentformat: "power",
  minorloglabels: "complete",
  title: { standoff: 10 },
};

const colorScale = { colorscale: "Cividis", colorbar: { thickness: 14, exponentformat: "power" } };

function template(): Attributes {
  return structuredClone({
    layout: {
      font: { family: FONT_FAMILY, size: SCREEN_FONT_SIZE, color: INK },
      paper_bgcolor: "#ffffff",
      plot_bgcolor: "#ffffff",
      colorway: COLORWAY,
      title: { x: 0.5, font: { size: SCREEN_FONT_SIZE + 1 } },
      xaxis: { ...axis, title: { ...axis.title, font: { size: SCREEN_FONT_SIZE } } },
      yaxis: { ...axis, title: { ...axis.title, font: { size: SCREEN_FONT_SIZE } } },
      // Under the axis title, where it can cover no data.
      legend: {
        orientation: "h",
        xref: "container",
        x: 0.5,
        xanchor: "center",
        yref: "container",
        y: 0,
        yanchor: "bottom",
        traceorder: "normal",
        itemwidth: 34,
        maxheight: 1,
        font: { size: SCREEN_FONT_SIZE - 2 },
      },
      hoverlabel: { namelength: -1 },
      shapedefaults: { line: { color: INK, width: 1 } },
      annotationdefaults: { arrowcolor: INK, arrowwidth: 1.2, arrowhead: 2 },
    },
    data: {
      heatmap: [colorScale],
      contour: [colorScale],
      histogram2d: [colorScale],
      histogram2dcontour: [colorScale],
      table: [{ header: { height: 32 }, cells: { height: 30 } }],
    },
  });
}

/**
 * A copy of any Plotly figure in the house style: its font, axes, colours, and a legend under the plot.
 * A line named after a scheme gets that scheme's style. Whatever the figure sets itself is kept.
 */
export function themed(figure: FigureInput): Figure {
  const { data, layout } = copyFigure(figure);
  const lines = data.filter(isUnstyledLine);
  const names = [...new Set(lines.map((trace, index) => trace.name ?? index))];
  const styles = stylesFor(names);
  lines.forEach((trace, index) => {
    const { line, marker } = traceStyle(styles[names.indexOf(trace.name ?? index)]);
    trace.line = { ...line, ...trace.line };
    trace.marker = { ...marker, ...trace.marker };
  });
  if (typeof layout.title === "string") layout.title = { text: layout.title };
  for (const key of axisKeys(layout)) {
    if (typeof layout[key]?.title === "string") layout[key].title = { text: layout[key].title };
  }
  if (isPlaced(layout.legend)) layout.legend = placedLegend(layout.legend);
  const headed = layout.title?.text || layout.annotations?.some?.(sitsAbovePlot);
  // Only Cartesian axes make room for their own labels.
  const rim = data.some((trace) => /polar|ternary|smith|indicator|parcats/.test(trace.type)) ? 30 : 0;
  const margin = { l: 12 + rim, r: 18 + rim, t: (headed ? 44 : 14) + rim, b: 12 + rim, ...layout.margin };
  return { data, layout: { template: template(), ...layout, margin } };
}

/** Whether a legend was given a place of its own, in shares of the plot. */
function isPlaced(legend: Attributes | undefined): boolean {
  const inContainer = legend?.xref === "container" || legend?.yref === "container";
  return !inContainer && (Number.isFinite(legend?.x) || Number.isFinite(legend?.y));
}

/** Whether a themed figure's legend lies over its plot. */
export function hasInnerLegend({ legend }: Attributes): boolean {
  return isPlaced(legend) && [legend.x, legend.y].every((share) => share >= 0 && share <= 1);
}

/** A placed legend takes nothing from the house's place under the plot. Inside, it hangs from its nearest corner. */
function placedLegend(legend: Attributes): Attributes {
  const beyondPlot = legend.y < 0 || legend.y > 1;
  const { x = beyondPlot ? 0.5 : 0.98, y = 0.98 } = legend;
  const anchor = (share: number, [start, middle, end]: string[]): string => {
    if (share < 0 || share > 1) return share < 0 ? end : start;
    return share <= 1 / 3 ? start : share < 2 / 3 ? middle : end;
  };
  return {
    ...{ x, xref: "paper", xanchor: anchor(x, ["left", "center", "right"]) },
    ...{ y, yref: "paper", yanchor: anchor(y, ["bottom", "middle", "top"]) },
    orientation: beyondPlot ? "h" : "v",
    // Curves show faintly through it.
    bgcolor: "rgba(255,255,255,0.8)",
    ...Object.fromEntries(Object.entries(legend).filter(([, value]) => value !== "auto")),
  };
}

/** The keys of a layout's Cartesian axes, such as `xaxis` and `yaxis2`. */
export function axisKeys(layout: Attributes): string[] {
  return Object.keys(layout).filter((key) => /^[xy]axis\d*$/.test(key));
}

/** Whether a trace is drawn with lines, markers or text. */
export function isScatter(trace: Attributes): boolean {
  return ["scatter", "scattergl"].includes(trace.type ?? "scatter");
}

function isUnstyledLine(trace: Attributes): boolean {
  const coloured = trace.line?.color !== undefined || trace.marker?.color !== undefined;
  return isScatter(trace) && !coloured && (!trace.fill || schemeStyle(trace.name) !== undefined);
}

function sitsAbovePlot(annotation: Attributes): boolean {
  return /paper|domain/.test(annotation?.yref) && annotation.y >= 1;
}
