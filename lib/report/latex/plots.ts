// Lines, markers, bars and guides as the commands inside a pgfplots axis.
import type { Attributes } from "../figure.js";
import type { Ruler } from "./axis.js";
import type { PlotData } from "./plot-data.js";
import { clipped, isInside, nearFrame, type Point, spreadOut, thinned } from "./polyline.js";
import { lineOptions, markOptions, texColor } from "./style.js";
import { latexMarkup } from "./text.js";

/** What the plots of one panel are drawn with. */
export interface Canvas {
  /** For x, then y. */
  rulers: Ruler[];
  data: PlotData;
  /** In a crowded figure, the share of each axis that is too small to see. */
  grain?: number[];
}

/** The words of TeX's memory that each thing takes, as pdfLaTeX 1.40 reports them for pgfplots 1.18. */
export const WORDS = { plot: 6000, corner: 150, bar: 300, mark: 600 };

/** The corners between two points of a stepped line, as shares of the way along x and along y. */
const STEPS: Record<string, number[][]> = {
  hv: [[1, 0]],
  vh: [[0, 1]],
  hvh: [
    [0.5, 0],
    [0.5, 1],
  ],
  vhv: [
    [0, 0.5],
    [1, 0.5],
  ],
};

/** A trace's values along an axis. Without any, Plotly counts. */
export function valuesOf(trace: Attributes, name: "x" | "y"): unknown[] {
  const { x0 = 0, dx = 1 } = trace;
  return trace[name] ?? trace.y.map((_: unknown, i: number) => (typeof x0 === "number" ? x0 + i * dx : x0));
}

/** The options that show a trace in a legend. */
export function legendOptions(trace: Attributes): string[] {
  if (trace.type === "bar") return ["area legend", ...barOptions(trace)];
  return scatterOptions(trace, modeOf(trace));
}

function modeOf({ mode, y }: Attributes): { lined: boolean; marked: boolean } {
  const parts = String(mode ?? (y.length < 20 ? "lines+markers" : "lines"));
  return { lined: parts.includes("lines"), marked: parts.includes("markers") };
}

function scatterOptions(trace: Attributes, { lined = false, marked = false }): string[] {
  return [
    `color=${texColor((lined ? trace.line?.color : undefined) ?? trace.marker?.color ?? trace.line?.color)}`,
    ...(lined ? lineOptions(trace.line) : ["only marks"]),
    ...(marked ? markOptions(trace.marker) : ["mark=none"]),
  ];
}

function barOptions({ marker }: Attributes): string[] {
  return [`fill=${texColor(marker?.color)}`, `draw=${texColor(marker?.line?.color ?? marker?.color)}`];
}

/** Where a trace's points fall in its panel. */
export function pointsOf(trace: Attributes, { rulers }: Canvas): Point[] {
  const across = valuesOf(trace, "x");
  // A trace that counts from a category steps between the categories.
  const step =
    !trace.x && typeof trace.x0 === "string" ? (trace.dx ?? 1) / rulers[0].axis.categoryarray.length : 0;
  return valuesOf(trace, "y").map((up, index) => {
    const values = [across[index], up];
    return { at: [rulers[0].fraction(values[0]) + index * step, rulers[1].fraction(up)], values };
  });
}

const isGap = ({ at }: Point): boolean => at.some(Number.isNaN);

/** An `\addplot` through the points of each run, with a gap between runs. */
function addPlot(name: string, options: string[], runs: Point[][], { rulers, data }: Canvas): string[] {
  const points = runs
    .filter((run) => run.length > 0)
    .flatMap((run) => [null, ...run])
    .slice(1);
  if (points.length === 0) return [];
  const [x, y] = rulers.map((ruler, axis) =>
    points.map((point) => point && ruler.coordinate(point.at[axis], point.values?.[axis])),
  );
  const marked = options.some((option) => option.startsWith("mark options"));
  const words = marked ? WORDS.mark : options.includes("mark=none") ? WORDS.corner : WORDS.bar;
  data.memory += WORDS.plot + points.length * words;
  return [`\\addplot[${["forget plot", ...options].join(", ")}]\n    ${data.table(name, { x, y })};`];
}

/** A trace of lines and markers, with its error bars. */
export function scatterPlots(trace: Attributes, canvas: Canvas): string[] {
  const { grain } = canvas;
  const name = String(trace.name ?? "");
  const { lined, marked } = modeOf(trace);
  const points = pointsOf(trace, canvas);
  const runs = (lined ? runsOf(points) : [])
    .map((run) => clipped(stepped(run, trace.line?.shape)))
    .map((run) => (grain ? thinned(run, grain) : run));
  const { maxdisplayed, opacity } = trace.marker ?? {};
  const stride = maxdisplayed > 0 ? Math.ceil(points.filter(isInside).length / maxdisplayed) : 1;
  const shown = points
    .filter((point, index) => marked && isInside(point) && opacity?.[index] !== 0)
    .filter((_, index) => index % stride === 0);
  const marks = grain ? spreadOut(shown, grain) : shown;
  const corners = runs.flat();
  const together =
    corners.length === marks.length && corners.every((corner, index) => corner === marks[index]);
  return [
    ...addPlot(name, scatterOptions(trace, { lined, marked: together }), runs, canvas),
    ...errorPlots(trace, points, canvas),
    ...addPlot(
      lined ? `${name} marks` : name,
      scatterOptions(trace, { marked }),
      together ? [] : [marks],
      canvas,
    ),
  ];
}

function runsOf(points: Point[]): Point[][] {
  const runs: Point[][] = [[]];
  for (const point of points) {
    if (isGap(point)) runs.push([]);
    else runs[runs.length - 1].push(point);
  }
  return runs;
}

function stepped(run: Point[], shape: string): Point[] {
  if (!Object.hasOwn(STEPS, shape)) return run;
  return run.flatMap((point, index) => {
    const corners = index === 0 ? [] : STEPS[shape];
    const between = (shares: number[]): Point => ({
      at: shares.map((share, axis) => (1 - share) * run[index - 1].at[axis] + share * point.at[axis]),
    });
    return [...corners.map(between), point];
  });
}

/** Error bars are lines of their own: pgfplots would subtract, and lose an end that is decades below its point. */
function errorPlots(trace: Attributes, points: Point[], canvas: Canvas): string[] {
  return (["x", "y"] as const).flatMap((name, axis) => {
    const { array, arrayminus = array, color, thickness = 1.2 }: Attributes = trace[`error_${name}`] ?? {};
    if (!Array.isArray(array)) return [];
    const ruler = canvas.rulers[axis];
    const bars = points.map((point, index) => {
      const reaches = [-arrayminus?.[index] || 0, Number(array[index]) || 0];
      if (isGap(point) || reaches.every((reach) => reach === 0)) return [];
      const end = (reach: number): Point => {
        const value = Number(point.values?.[axis]) + reach;
        const place = ruler.fraction(ruler.axis.type === "log" ? Math.max(value, Number.MIN_VALUE) : value);
        return { at: point.at.map((each, other) => (other === axis ? place : each)) };
      };
      return clipped(reaches.map(end));
    });
    const options = [
      `color=${texColor(color ?? trace.marker?.color ?? trace.line?.color)}`,
      ...lineOptions({ width: thickness }),
      `mark=${name === "x" ? "|" : "-"}, mark size=1.5pt`,
    ];
    return addPlot(`${trace.name ?? ""} interval`, options, bars, canvas);
  });
}

/** The bars of a panel. Each is drawn from the axis to its top, so a stack is drawn from the top down. */
export function barPlots(traces: Attributes[], canvas: Canvas): string[] {
  const [x] = canvas.rulers;
  const length = x.axis.range[1] - x.axis.range[0];
  const bars = traces.map((trace) => {
    const y = trace.y.map((height: number | null, i: number) => height && height + (trace.base?.[i] ?? 0));
    const shift = (trace.offset + trace.width / 2) / length;
    const points = pointsOf({ ...trace, y }, canvas).map(({ at, values }) => ({
      at: [at[0] + shift, at[1]],
      values: [undefined, values?.[1]],
    }));
    const tops = points
      .filter((point) => !isGap(point) && point.at[0] === nearFrame(point.at[0]))
      .map((point) => (isInside(point) ? point : { at: point.at.map(nearFrame) }));
    const width = Math.abs(x.coordinate(trace.width / length) - x.coordinate(0)).toPrecision(6);
    const options = [`ybar, bar width=${Number(width)}`, ...barOptions(trace)];
    return {
      plot: addPlot(String(trace.name), options, [tops], canvas),
      errors: errorPlots(trace, points, canvas),
    };
  });
  return [...bars.flatMap(({ plot }) => plot).reverse(), ...bars.flatMap(({ errors }) => errors)];
}

/** A line shape, such as a guide, with its label. */
export function guidePath(shape: Attributes, { rulers }: Canvas): string[] {
  const end = (which: 0 | 1): Point => ({
    at: ["x", "y"].map((name, axis) => {
      const value = shape[`${name}${which}`];
      return /paper|domain/.test(shape[`${name}ref`]) ? Number(value) : rulers[axis].fraction(value);
    }),
  });
  const ends = [end(0), end(1)];
  const line = ends.some(isGap) ? [] : clipped(ends, [0, 1]);
  if (line.length < 2) return [];
  const path = line.map(({ at }) => `(axis description cs:${at.map((each) => Number(each.toFixed(5)))})`);
  const { text, textposition, yanchor } = shape.label ?? {};
  const [position, side] =
    textposition === "start" ? [0, " west"] : textposition === "end" ? [1, " east"] : [0.5, ""];
  const node = `pos=${position}, sloped, anchor=${yanchor === "top" ? "north" : "south"}${side}, inner sep=2pt, align=center`;
  const label = text ? `\n    node[${node}] {${latexMarkup(text)}}` : "";
  const options = [`color=${texColor(shape.line?.color)}`, ...lineOptions(shape.line)];
  return [`\\draw[${options.join(", ")}]\n    ${path.join(" -- ")}${label};`];
}
