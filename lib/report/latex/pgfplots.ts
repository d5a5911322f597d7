import { InputError } from "../../input/input-error.js";
import { visibleText } from "../chart/markup.js";
import { stillFigure } from "../chart/slider.js";
import { isScatter } from "../chart/theme.js";
import { type Attributes, type Figure, type FigureInput, hasSubplots } from "../figure.js";
import { legendColumns, legendEntries } from "../layout/legend.js";
import { type Preset, pageOf } from "../render/presets.js";
import { axisOptions, shapePath } from "./axis.js";
import { type ColorReader, colorReader, lineOptions, markOptions } from "./style.js";
import { latexMarkup } from "./text.js";

/** A pgfplots picture and the CSV that it reads. */
export interface Pgfplots {
  tex: string;
  csv: string;
}

type Columns = Map<string, (number | null)[]>;
type Categories = Record<"x" | "y", string[]>;

const steps: Record<string, string> = {
  hv: "const plot",
  vh: "const plot mark right",
  hvh: "const plot mark mid",
};

/** What keeps a figure from being written for pgfplots, if anything does. */
export function pgfplotsObstacle(figure: Figure): string | undefined {
  const { data, layout } = figure;
  const isLine = (trace: Attributes): boolean =>
    isScatter(trace) &&
    Array.isArray(trace.y) &&
    Array.isArray(trace.x ?? []) &&
    !trace.fill &&
    !trace.stackgroup &&
    !/text/.test(trace.mode);
  if (data.length === 0 || !data.every(isLine)) return "something other than lines and markers";
  if (hasSubplots(figure)) return "subplots";
  if (layout.annotations?.length > 0) return "annotations";
  const isPlainLine = (shape: Attributes): boolean =>
    shape?.type === "line" && [shape.x0, shape.x1, shape.y0, shape.y1].every(Number.isFinite);
  return [layout.shapes ?? []].flat().every(isPlainLine) ? undefined : "shapes other than lines";
}

/**
 * A line chart as a picture to `\input`. Its numbers are in a CSV of their own with columns for each curve,
 * because pgfplots cannot read the quoted text of a tidy table.
 */
export async function toPgfplots(
  input: FigureInput,
  csvName: string,
  preset: Preset = "column",
): Promise<Pgfplots> {
  const figure = stillFigure(input);
  const obstacle = pgfplotsObstacle(figure);
  if (obstacle)
    throw new InputError(`a .tex figure must be a line chart (got one with ${obstacle}): use .pdf`);
  const { data, layout } = figure;
  const color = await colorReader();
  const categories = { x: categoriesOf(data, "x"), y: categoriesOf(data, "y") };
  const columns: Columns = new Map();
  const inLegend = (trace: Attributes): boolean =>
    (layout.showlegend ?? data.length > 1) && trace.showlegend !== false;

  const legend = data
    .filter(inLegend)
    .sort((a, b) => (a.legendrank ?? Infinity) - (b.legendrank ?? Infinity) || 0)
    .flatMap((trace) => [
      `\\addlegendimage{${traceOptions(trace, color).join(", ")}}`,
      `\\addlegendentry{${latexMarkup(trace.name)}}`,
    ]);
  const guides = [layout.shapes ?? []].flat().map((shape) => {
    const options = [`color=${color(shape.line?.color)}`, ...lineOptions(shape.line)];
    return `\\draw[${options.join(", ")}]\n    ${shapePath(shape)};`;
  });
  const plots = data
    .filter((trace) => trace.y.some((value: unknown) => value !== null))
    .map((trace) => {
      const { table, bars } = addColumns(trace, categories, columns);
      const options = ["forget plot", ...traceOptions(trace, color), ...bars];
      return `\\addplot[${options.join(", ")}]\n    table[${table.join(", ")}] {${csvName}};`;
    });

  const tex = [
    "% In the preamble: \\usepackage{pgfplots} \\pgfplotsset{compat=1.16}",
    `% The numbers are in ${csvName}, beside your document or in the folder that \\plotdata names.`,
    "\\providecommand{\\plotdata}{figures}%",
    "\\begin{tikzpicture}",
    "\\begin{axis}[",
    ...frameOptions(figure, categories, preset).map((option) => `  ${option},`),
    "]",
    ...[...legend, ...guides, ...plots].map((command) => `  ${command}`),
    "\\end{axis}",
    "\\end{tikzpicture}%",
  ];
  return { tex: `${tex.join("\n")}\n`, csv: wideCsv(columns) };
}

function frameOptions(figure: Figure, categories: Categories, preset: Preset): string[] {
  const { layout } = figure;
  const { width, plotHeight: height, legendFont } = pageOf(preset);
  const title = layout.title?.text ? [`title={${latexMarkup(layout.title.text)}}`] : [];
  return [
    "width=0.96\\linewidth",
    `height=${((1.08 * height) / width).toFixed(2)}\\linewidth`,
    "font=\\footnotesize, grid=major, grid style={black!12}, tick align=outside, tick pos=left",
    "table/col sep=comma, table/search path={\\plotdata}, unbounded coords=jump, filter discard warning=false",
    ...title,
    "title style={text width=0.8\\linewidth, align=center}",
    ...axisOptions("x", layout.xaxis ?? {}, categories.x),
    ...axisOptions("y", layout.yaxis ?? {}, categories.y),
    `legend columns=${legendColumns(legendEntries(figure), width, legendFont)}, legend cell align=left`,
    "legend style={draw=none, at={(0.45,0)}, anchor=north, yshift=-3.4em, /tikz/every even column/.append style={column sep=4pt}}",
  ];
}

function traceOptions(trace: Attributes, color: ColorReader): string[] {
  const mode = String(trace.mode ?? (trace.y.length < 20 ? "lines+markers" : "lines"));
  const lined = mode.includes("lines");
  return [
    `color=${color((lined ? trace.line?.color : undefined) ?? trace.marker?.color ?? trace.line?.color)}`,
    ...(lined ? lineOptions(trace.line) : ["only marks"]),
    ...(mode.includes("markers") ? markOptions(trace.marker, trace.y.length) : ["mark=none"]),
    ...(Object.hasOwn(steps, trace.line?.shape) ? [steps[trace.line.shape]] : []),
  ];
}

function categoriesOf(data: Attributes[], name: "x" | "y"): string[] {
  const values = data.flatMap((trace) => trace[name] ?? []).filter((value) => value !== null);
  return values.every((value) => typeof value === "number") ? [] : [...new Set(values.map(String))];
}

/** Adds a trace's numbers to the CSV, and returns the options that read and draw them. */
function addColumns(
  trace: Attributes,
  categories: Categories,
  columns: Columns,
): { table: string[]; bars: string[] } {
  const words = visibleText(String(trace.name ?? "")).match(/[A-Za-z\d]+/g) ?? ["curve"];
  const stem = words.join("-").toLowerCase();
  let prefix = stem;
  for (let copy = 2; columns.has(`${prefix}-x`); copy++) prefix = `${stem}-${copy}`;

  const table: string[] = [];
  const bars: string[] = [];
  const add = (key: string, values: unknown[]): void => {
    const column = `${prefix}-${key.replaceAll(" ", "-")}`;
    columns.set(
      column,
      values.map((value) => (typeof value === "number" ? value : null)),
    );
    table.push(`${key}=${column}`);
  };
  for (const name of ["x", "y"] as const) {
    const values: unknown[] =
      trace[name] ?? trace.y.map((_: unknown, i: number) => (trace.x0 ?? 0) + i * (trace.dx ?? 1));
    const position = (value: unknown): unknown =>
      value === null ? null : categories[name].indexOf(String(value));
    add(name, categories[name].length > 0 ? values.map(position) : values);
    const { array, arrayminus }: Attributes = trace[`error_${name}`] ?? {};
    if (!Array.isArray(array)) continue;
    add(`${name} error plus`, array);
    add(`${name} error minus`, arrayminus ?? array);
    bars.push(`error bars/${name} dir=both`, `error bars/${name} explicit`);
  }
  return { table, bars };
}

function wideCsv(columns: Columns): string {
  const lists = [...columns.values()];
  const length = Math.max(0, ...lists.map((values) => values.length));
  const lines = Array.from({ length }, (_, line) => lists.map((values) => values[line] ?? "nan"));
  return [[...columns.keys()], ...lines].map((cells) => `${cells.join(",")}\n`).join("");
}
