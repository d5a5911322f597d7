// A chart as a pgfplots picture, with an axis for each panel, laid out as our other formats are.
import { InputError } from "../../input/input-error.js";
import { colorAxisOf } from "../chart/color-scale.js";
import { PANEL_TITLE, suffix } from "../chart/panels.js";
import { stillFigure } from "../chart/slider.js";
import { hasInnerLegend, isScatter } from "../chart/theme.js";
import { type Attributes, type Figure, type FigureInput, hasSubplots } from "../figure.js";
import { warnOfFaults } from "../layout/fit.js";
import { fitLegend, legendColumns, legendEntries } from "../layout/legend.js";
import { extentOf, faultsOf, type Grid, panelGrid } from "../layout/panel-grid.js";
import { type Preset, pageOf } from "../render/presets.js";
import { axisOptions, type Ruler, rulerOf } from "./axis.js";
import { cellImage, cellMarks, colorOptions, MOST_VECTOR_CELLS, shadedMarks } from "./cells.js";
import { fontNeeds, warnOfNeeds } from "./needs.js";
import { PlotData } from "./plot-data.js";
import { barPlots, type Canvas, guidePath, legendOptions, scatterPlots, valuesOf } from "./plots.js";
import { markDefinitions } from "./style.js";
import { latexMarkup } from "./text.js";

/** A pgfplots picture, and the names and contents of the files that it reads. */
export interface Pgfplots {
  tex: string;
  files: [name: string, content: string | Uint8Array][];
}

interface Panel {
  traces: Attributes[];
  shapes: Attributes[];
  rulers: Ruler[];
}

/** Room is left for text of this many points, which covers `\footnotesize` in the usual fonts. */
const FONT = 9;
/** A figure with more points than this is thinned, by no more than `GRAIN` points on paper. */
const CROWDED = 2000;
const GRAIN = 0.25;
/** Each plot reads the whole CSV, so past this many points read, each holds its own numbers instead. */
const MOST_READS = 100_000;
/** pdfLaTeX has 5 million words of memory, and LaTeX with its packages takes up to 2 million. */
const MOST_WORDS = 2_500_000;

const STYLE = [
  "scale only axis, grid=major, grid style={black!12}, tick align=outside, tick pos=left, major tick length=2pt",
  "tick label style={inner sep=2pt, align=center}, label style={inner sep=2pt, align=center}",
  "title style={inner sep=1pt, yshift=-5pt, align=center}, log origin y=infty, typeset ticklabels with strut",
  "table/col sep=comma, table/search path={\\plotdata}, unbounded coords=jump, filter discard warning=false",
];

/** What keeps a figure from being written for pgfplots, if anything does. */
export function pgfplotsObstacle(figure: Figure): string | undefined {
  const { data, layout } = figure;
  const panels = layout.meta?.panels;
  const isDrawn = (trace: Attributes): boolean => {
    if (!Array.isArray(trace.y) || !Array.isArray(trace.x ?? [])) return false;
    if (isScatter(trace)) return !trace.fill && !trace.stackgroup && !/text/.test(trace.mode);
    if (trace.type === "bar") return panels && Number.isFinite(trace.width + trace.offset);
    return panels && trace.type === "heatmap" && Array.isArray(layout[trace.coloraxis]?.colorscale);
  };
  if ((data.length === 0 && !panels) || !data.every(isDrawn)) return "something other than lines and markers";
  const isOnPanel = ({ xaxis = "x", yaxis = "y" }: Attributes): boolean => xaxis.slice(1) === yaxis.slice(1);
  if (panels ? !data.every(isOnPanel) : hasSubplots(figure)) return "subplots";
  if ([layout.annotations ?? []].flat().some((note) => note?.name !== PANEL_TITLE)) return "annotations";
  const isPlainLine = (shape: Attributes): boolean =>
    shape?.type === "line" && [shape.x0, shape.x1, shape.y0, shape.y1].every(Number.isFinite);
  return [layout.shapes ?? []].flat().every(isPlainLine) ? undefined : "shapes other than lines";
}

/** A chart as a picture to `\input`, which takes the width of the line. Its files' names start with `stem`. */
export async function toPgfplots(
  input: FigureInput,
  stem: string,
  preset: Preset = "column",
): Promise<Pgfplots> {
  const figure = stillFigure(input);
  const obstacle = pgfplotsObstacle(figure);
  if (obstacle) {
    const rule = "a line chart, or come from barChart, heatMap or mapChart";
    throw new InputError(`a .tex figure must be ${rule} (got one with ${obstacle}): use .pdf`);
  }
  figure.data = figure.data.filter((trace) => (trace.visible ?? true) === true);
  const panels = panelsOf(figure);
  const { grid, width } = gridFor(figure, preset);
  const longest = Math.max(0, ...figure.data.map(({ y }) => y.length));
  const inline = figure.data.length ** 2 * Math.min(longest, CROWDED) > MOST_READS;
  const data = new PlotData(stem, inline);
  const total = (size: (trace: Attributes) => number): number =>
    figure.data.reduce((sum, trace) => sum + size(trace), 0);
  const grain = total(({ y }) => y.length) > CROWDED ? [GRAIN / grid.width, GRAIN / grid.height] : undefined;
  const drawCells =
    total(({ x, y, z }) => (z ? x.length * y.length : 0)) > MOST_VECTOR_CELLS ? cellImage : cellMarks;

  const axes: string[] = [];
  for (const [index, { traces, shapes, rulers }] of panels.entries()) {
    const canvas: Canvas = { rulers, data, grain };
    const { title, x, y, colorbar } = grid.panels[index];
    const map = traces.find(({ type }) => type === "heatmap");
    const scale = figure.layout[colorAxisOf(traces.find(colorAxisOf)) ?? ""];
    const isShaded = Array.isArray(scale?.colorscale);
    const options = [
      placeOf(index, grid, width),
      ...(title ? [`title={${latexMarkup(title)}}`] : []),
      ...axisOptions("x", rulers[0], x),
      ...axisOptions("y", rulers[1], y),
      ...(isShaded ? colorOptions(scale, colorbar) : []),
      ...(map ? ["axis on top, clip marker paths=true"] : []),
    ];
    const commands = [
      ...(map ? await drawCells(map, scale, canvas) : []),
      ...barPlots(
        traces.filter(({ type }) => type === "bar"),
        canvas,
      ),
      ...shapes.flatMap((shape) => guidePath(shape, canvas)),
      ...traces
        .filter(isScatter)
        .flatMap((trace) =>
          isShaded && colorAxisOf(trace) ? shadedMarks(trace, scale, canvas) : scatterPlots(trace, canvas),
        ),
    ];
    axes.push(axisOf(options, commands));
  }

  const picture = [
    "\\providecommand{\\plotdata}{figures}%",
    ...markDefinitions(axes.join("")),
    "\\begin{tikzpicture}[font=\\footnotesize, trim left=0pt, trim right=\\linewidth]",
    `\\pgfplotsset{every axis/.append style={\n  ${STYLE.join(",\n  ")}}}`,
    ...axes,
    ...titleAndLegend(figure, grid, width),
    "\\end{tikzpicture}%\n",
  ].join("\n");
  const needs = fontNeeds(picture);
  if (data.memory > MOST_WORDS)
    needs.push("LuaLaTeX, since pdfLaTeX has no memory for so many points; or export it as .pdf");
  const notes = [
    "In the preamble: \\usepackage{pgfplots} \\pgfplotsset{compat=1.16}",
    inline
      ? `The numbers are below, so that TeX reads them quickly. ${stem}.plot.csv has a copy.`
      : `The numbers are in ${stem}.plot.csv, beside your document or in the folder that \\plotdata names.`,
    ...(grain ? [`Points that move a curve by less than ${GRAIN} pt are left out.`] : []),
    ...(panels.some(({ rulers }) => rulers.some(({ rescaled }) => rescaled))
      ? ["Where TeX has too few digits for an axis, the numbers are shares of its length."]
      : []),
  ];
  const head = warnOfNeeds("figure", needs) + notes.map((note) => `% ${note}\n`).join("");
  return { tex: head + picture, files: data.files() };
}

/** Sorts traces and shapes into panels, and completes the figure's axes. */
function panelsOf({ data, layout }: Figure): Panel[] {
  const count = layout.meta?.panels?.count ?? 1;
  return Array.from({ length: count }, (_, index) => {
    const isHere = (axis: unknown): boolean =>
      count === 1 || String(axis ?? "").replace(/\D/g, "") === suffix(index);
    const traces = data.filter((trace) => isHere(trace.xaxis));
    const shapes = [layout.shapes ?? []].flat().filter((shape) => isHere(shape.xref));
    const rulers = (["x", "y"] as const).map((name) => {
      const key = `${name}axis${suffix(index)}`;
      const values = traces.flatMap((trace) => valuesOf(trace, name));
      const ends = shapes.flatMap((shape) =>
        /paper|domain/.test(shape[`${name}ref`]) ? [] : [shape[`${name}0`], shape[`${name}1`]],
      );
      const numeric = values.every((value) => typeof (value ?? 0) === "number");
      const pinned = shapes.length > 0 || traces.some((trace) => trace[`error_${name}`]);
      const ruler = rulerOf(name, layout[key] ?? {}, numeric ? values.concat(ends) : values, pinned);
      layout[key] = ruler.axis;
      return ruler;
    });
    return { traces, shapes, rulers };
  });
}

/** The panels' grid on a preset's page, and the width of that page, all in points. */
function gridFor(figure: Figure, preset: Preset): { grid: Grid; width: number } {
  const page = pageOf(preset);
  const { width, font, plotHeight: height } = page;
  const mostHeight = 0.85 * (page.height ?? page.mostHeight ?? Infinity);
  const fitted = panelGrid(figure, {
    width,
    font,
    leastFont: page.legendFont,
    height,
    mostHeight,
    fill: page.height !== undefined,
    keepColumns: true,
  });
  warnOfFaults(faultsOf(fitted, font));
  const points = (pixels: number): number => (pixels * FONT) / font;
  const space = Object.fromEntries(Object.entries(fitted.space).map(([side, size]) => [side, points(size)]));
  const grid = { ...fitted, width: points(fitted.width), height: points(fitted.height), space } as Grid;
  return { grid, width: points(width) };
}

/** A panel's place and size. The labels keep their room on a line of any width, and the plots share the rest. */
function placeOf(index: number, grid: Grid, pageWidth: number): string {
  const { columns, rows, space } = grid;
  const [column, row] = [index % columns, Math.floor(index / columns)];
  const labels = extentOf({ ...grid, width: 0 }).width / columns;
  const left = length(column / columns, space.left + column * (space.across - labels));
  const foot = length(0, (rows - 1 - row) * (grid.height + space.down));
  const width = length(1 / columns, -labels);
  const height = rows === 1 ? length(grid.height / pageWidth, 0) : length(0, grid.height);
  return `name=panel${index}, at={(${left},${foot})}, width=${width}, height=${grid.square ? width : height}`;
}

/** A share of the line's width, and so many points more. */
function length(share: number, points: number): string {
  const [relative, absolute] = [`${Number(share.toFixed(4))}\\linewidth`, `${Number(points.toFixed(1))}pt`];
  if (share === 0 || points === 0) return share === 0 ? absolute : relative;
  return `${relative}${points < 0 ? "" : "+"}${absolute}`;
}

function axisOf(options: string[], commands: string[]): string {
  const lines = [
    ...options.map((option) => `  ${option},`),
    "]",
    ...commands.map((command) => `  ${command}`),
  ];
  return ["\\begin{axis}[", ...lines, "\\end{axis}"].join("\n");
}

/** The title above all panels, and the legend in an axis of its own: below them, unless it was placed over them. */
function titleAndLegend(figure: Figure, grid: Grid, width: number): string[] {
  const middle = (side: string): string => `(0.5\\linewidth,0 |- current bounding box.${side})`;
  const title = figure.layout.title?.text;
  const node = `\\node[above, text width=0.95\\linewidth, align=flush center] at ${middle("north")}`;
  const heading = title ? [`${node}\n  {${latexMarkup(title)}};`] : [];
  const inner = hasInnerLegend(figure.layout);
  // The legend is measured in pixels, of which a point has two.
  const room = 2 * (inner ? width - grid.space.left - grid.space.right : width);
  if (!inner) figure.layout.legend = undefined;
  fitLegend(figure, room, 2 * FONT);
  const entries = legendEntries(figure).sort(
    (a, b) => (a.legendrank ?? Infinity) - (b.legendrank ?? Infinity) || 0,
  );
  if (entries.length === 0) return heading;
  const { path, anchor } = inner
    ? innerPlace(figure.layout.legend, grid)
    : { path: middle("south"), anchor: "north" };
  const options = [
    "hide axis, at={(legend)}, width=1pt, height=1pt, xmin=0, xmax=1, ymin=0, ymax=1",
    `legend columns=${legendColumns(figure, entries, room, 2 * FONT)}, legend cell align=left`,
    `legend style={draw=none, ${inner ? "fill opacity=0.8, text opacity=1, " : ""}at={(0,0)}, anchor=${anchor}, cells={align=left}, /tikz/every even column/.append style={column sep=4pt}}`,
  ];
  const commands = entries.flatMap((trace) => [
    `\\addlegendimage{${legendOptions(trace).join(", ")}}`,
    `\\addlegendentry{${latexMarkup(trace.name)}}`,
  ]);
  return [...heading, `\\path ${path} coordinate (legend);`, axisOf(options, commands)];
}

/** A legend's place in the box around all panels, and the side of it that is there. */
function innerPlace(
  { x, y, xanchor, yanchor }: Attributes,
  { columns, rows }: Grid,
): { path: string; anchor: string } {
  const corners = `(panel${(rows - 1) * columns}.south west) -- (panel${columns - 1}.north east)`;
  const sides: Record<string, string> = { top: "north", bottom: "south", left: "west", right: "east" };
  return {
    path: `${corners} coordinate[pos=${x.toFixed(4)}] (across) coordinate[pos=${y.toFixed(4)}] (up) (across |- up)`,
    anchor: [sides[yanchor], sides[xanchor]].filter(Boolean).join(" ") || "center",
  };
}
