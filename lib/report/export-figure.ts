// Writes a figure to a file, in the format that its extension names.
import { basename, dirname, extname, join } from "node:path";
import { mustBe } from "../input/input-error.js";
import type { Loose } from "../input/loose.js";
import { writeAtomically } from "./atomic-write.js";
import { atFrame } from "./chart/slider.js";
import type { FigureInput } from "./figure.js";
import { checkKeys } from "./options.js";
import { checkPreset, type Preset } from "./render/presets.js";
import { draw } from "./render/svg.js";

/** How {@link exportFigure} sizes a figure. */
export interface ExportOptions {
  /** By default a figure keeps its own `layout.width`, or takes a column, or the page for panels side by side. */
  preset?: Preset;
  /** The resolution of a PNG in dots per inch, from 10 to 2400. The default is 300. */
  dpi?: number;
  /** For a chart with a slider, the value to show. By default it is the one that the slider starts at. */
  frame?: number | string | boolean;
}

/** Files to write: their paths and contents. */
export type Files = [path: string, content: string | Uint8Array][];

type Format = (figure: FigureInput, path: string, options: ExportOptions) => Promise<Files>;

const formats: Record<string, Format> = {
  async ".svg"(figure, path, { preset }) {
    const { svg, width, height, pointsPerPixel } = await draw(figure, preset);
    // A preset asks for a size on paper. Without one, pixels suit the screen.
    const size = `width="${width * pointsPerPixel}pt" height="${height * pointsPerPixel}pt"`;
    return [[path, `${preset ? svg.replace(/width="[\d.]+" height="[\d.]+"/, size) : svg}\n`]];
  },
  async ".png"(figure, path, { preset, dpi = 300 }) {
    const [{ toPng }, drawing] = await Promise.all([import("./render/png.js"), draw(figure, preset)]);
    return [[path, await toPng(drawing, dpi)]];
  },
  async ".pdf"(figure, path, { preset }) {
    const [{ toPdf }, drawing] = await Promise.all([import("./render/pdf.js"), draw(figure, preset)]);
    return [[path, await toPdf(drawing)]];
  },
  async ".html"(figure, path, { preset }) {
    const { figurePage } = await import("./html/figure-page.js");
    return [[path, await figurePage(figure, basename(path, extname(path)), preset)]];
  },
  async ".tex"(figure, path, { preset }) {
    const { toPgfplots } = await import("./latex/pgfplots.js");
    const csvPath = plotDataPath(path);
    const { tex, files } = await toPgfplots(figure, basename(csvPath, ".plot.csv"), preset);
    return [
      ...files.map(([name, content]): Files[number] => [join(dirname(path), name), content]),
      [path, tex],
    ];
  },
};

/** The CSV beside a pgfplots file. Its name has no character that TeX would misread. */
export function plotDataPath(texPath: string): string {
  const stem = basename(texPath, extname(texPath));
  const safe = stem.replace(/[^\w.-]/gu, (sign) => `-${sign.codePointAt(0)?.toString(16)}-`);
  return join(dirname(texPath), `${safe}.plot.csv`);
}

/** The files that exporting a figure would write. */
export function figureFiles(
  figure: FigureInput,
  path: string,
  options: Loose<ExportOptions>,
): Promise<Files> {
  const format = typeof path === "string" ? formats[extname(path).toLowerCase()] : undefined;
  if (!format) throw mustBe("path", "a file name that ends in .svg, .png, .pdf, .html or .tex", path);
  checkKeys("the export's options", options, ["preset", "dpi", "frame"]);
  const { preset, dpi } = options;
  checkPreset(preset);
  if (dpi !== undefined && !(typeof dpi === "number" && dpi >= 10 && dpi <= 2400)) {
    throw mustBe("dpi", "a number from 10 to 2400", dpi);
  }
  return format(atFrame(figure, options.frame), path, { preset, dpi });
}

/**
 * Writes any Plotly figure as `.svg`, `.png`, vector `.pdf` or offline `.html`, by the path's extension.
 * Our own charts, and lines made by hand, can also be `.tex`, for pgfplots, with their numbers in a `.plot.csv` beside it.
 * @example await exportFigure(figure, "error.pdf", { preset: "column" })
 */
export async function exportFigure(
  figure: FigureInput,
  path: string,
  options: Loose<ExportOptions> = {},
): Promise<void> {
  for (const file of await figureFiles(figure, path, options)) await writeAtomically(...file);
}
