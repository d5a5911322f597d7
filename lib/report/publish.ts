// Writes a figure in every format with its data, and reads back what was published.
import { rm } from "node:fs/promises";
import { join } from "node:path";
import { mustBe } from "../input/input-error.js";
import type { Loose } from "../input/loose.js";
import type { Row } from "../input/row.js";
import { writeAtomically } from "./atomic-write.js";
import { atFrame } from "./chart/slider.js";
import { themed } from "./chart/theme.js";
import { toCsv } from "./csv.js";
import { rowsOf, type Table } from "./dataframe.js";
import { type ExportOptions, type Files, figureFiles, plotDataPath } from "./export-figure.js";
import { copyFigure, copyJson, type Figure, type FigureInput } from "./figure.js";
import { checkKeys } from "./options.js";
import { checkName, outputRoot } from "./output.js";
import { heldToRows } from "./parameters.js";
import { optionalText, readRecords, recordFile } from "./records.js";
import { cellOf, columnsOf, isRecord } from "./rows.js";

/** A figure with what a reader needs to trust it. */
export interface Publication extends Loose<ExportOptions> {
  figure: FigureInput;
  /** The numbers behind the figure. */
  rows: Table;
  /** A heading for the gallery and the report, in plain text. By default they show the name. */
  title?: string;
  /** Plain text. */
  caption: string;
  /** The settings that made the figure, such as its scenario. They are checked against the rows. */
  parameters?: object;
}

/** How a lesson's figure stands to the paper. */
interface Origin {
  /** The number of the paper's figure that this one reproduces. */
  paperFigure?: string;
  /** Whether it comes from a lesson that the reader has edited. */
  own?: true;
}

interface Description extends Origin {
  title?: string;
  caption: string;
  parameters: Record<string, unknown>;
}

/** A published figure, as the gallery and the report read it. */
export interface FigureRecord extends Description {
  name: string;
  /** The extensions of its files in `figures/`. */
  formats: string[];
  figure: Figure;
}

const KEYS = ["figure", "rows", "title", "caption", "parameters", "preset", "dpi", "frame"];
const FORMATS = ["svg", "png", "pdf", "tex"];

/**
 * Writes a figure in every format, with its rows and its record, and returns the paths that a reader would open.
 * Only a lesson knows whether it ran as shipped, so only a lesson gives an origin. It may save some `columns` only.
 */
export async function publishFrom(
  origin: Origin,
  name: string,
  publication: Publication,
  columns?: readonly string[],
): Promise<string[]> {
  checkName(name);
  checkKeys("what is published", publication, KEYS);
  const { figure: input, rows, title, caption, parameters, ...options } = publication;
  const description = checkedDescription({ title, caption, parameters, ...origin });
  description.parameters = heldToRows(description.parameters, rowsOf(rows));
  const csv = toCsv(withColumns(rowsOf(rows), columns));
  const figure = themed(atFrame(input, options.frame));
  const { pgfplotsObstacle } = await import("./latex/pgfplots.js");
  const formats = FORMATS.filter((format) => format !== "tex" || !pgfplotsObstacle(figure));

  const root = outputRoot();
  const stem = join(root, "figures", name);
  const drawn = await Promise.all(formats.map((format) => figureFiles(figure, `${stem}.${format}`, options)));
  const record = recordFile(root, name, "figure", { ...description, formats, figure });
  const files: Files = [...drawn.flat(), [join(root, "data", `${name}.csv`), csv]];
  for (const file of [...files, record]) await writeAtomically(...file);
  if (!formats.includes("tex")) await removePgfplots(`${stem}.tex`);
  return files.map(([path]) => path);
}

function withColumns(rows: Row[], columns: readonly string[] | undefined): Row[] {
  if (columns === undefined) return rows;
  const known = columnsOf(rows);
  if (!Array.isArray(columns) || columns.length === 0 || !columns.every((name) => known.includes(name))) {
    throw mustBe("columns", "a list of columns that the rows have", columns);
  }
  return rows.map((row) => Object.fromEntries(columns.map((name) => [name, cellOf(row, name)])));
}

/** An earlier version of the figure may have been a line chart. A .tex with no CSV of ours is the user's. */
async function removePgfplots(texPath: string): Promise<void> {
  const wasOurs = await rm(plotDataPath(texPath)).then(
    () => true,
    () => false,
  );
  if (wasOurs) await rm(texPath, { force: true });
}

function checkedDescription(given: Record<string, unknown>): Description {
  const { title, paperFigure, own, caption, parameters = {} } = given;
  if (typeof caption !== "string") throw mustBe("caption", "text", caption);
  if (!isRecord(parameters)) throw mustBe("parameters", "an object", parameters);
  // JSON would turn an infinite parameter into null.
  const spelt = (value: unknown): unknown =>
    typeof value === "number" && !Number.isFinite(value) ? String(value) : value;
  return {
    ...optionalText("title", "title", title),
    ...(own ? { own: true } : optionalText("paperFigure", "paperFigure", paperFigure)),
    caption,
    parameters: copyJson("parameters", parameters, spelt),
  };
}

/** A figure's heading, as in "Figure 3. Error probability". */
export function headingOf({ name, title = name, paperFigure, own }: FigureRecord): string {
  if (own) return `Your own run: ${title}`;
  return paperFigure ? `Figure ${paperFigure}. ${title}` : title;
}

/** The figures published under a root. */
export function readFigures(root: string): Promise<FigureRecord[]> {
  return readRecords(root, "figure", (record) => ({
    ...checkedDescription(record),
    formats: FORMATS.filter((format) => [record.formats].flat().includes(format)),
    figure: copyFigure(record.figure as FigureInput),
  }));
}
