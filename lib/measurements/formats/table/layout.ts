/** Finds the delimiter and the header from the top of a file, past any title. */
import { InputError } from "../../../input/input-error.js";
import { isMissing, isMoment, isNumber, truthOf } from "./cells.js";
import { readHeading, unitNamed } from "./headings.js";
import { filledWidth, isComment, type Line, linesOf } from "./lines.js";

export interface Layout {
  readonly delimiter: string;
  readonly header: Line;
  /** A row of units under the header. */
  readonly units?: Line;
  /** The first rows of data. */
  readonly sample: readonly Line[];
}

/** The comma comes last, because the others go with decimal commas. */
const DELIMITERS = ["\t", ";", "|", ","];
const SAMPLE_LINES = 400;

function topLines(bytes: Uint8Array, delimiter: string): Line[] {
  const lines: Line[] = [];
  for (const line of linesOf(bytes, delimiter)) {
    if (filledWidth(line.cells) > 0 && lines.push(line) === SAMPLE_LINES) break;
  }
  return lines;
}

const holdsValue = (cell: string): boolean => isNumber(cell) || isMoment(cell);
const knownHeadings = ({ cells }: Line): number => cells.filter((cell) => readHeading(cell).role).length;
const isUnits = ({ cells }: Line): boolean =>
  (cells.some(unitNamed) || cells.every((cell) => /^-*$/.test(cell))) &&
  cells.every((cell) => unitNamed(cell) || !(holdsValue(cell) || readHeading(cell).role));

/** Receivers may be numbered, but then another heading must be one that we know. */
function couldBeHeader(line: Line): boolean {
  const filled = line.cells.filter((cell) => cell !== "");
  if (filled.some((cell) => isMoment(cell) || /^(?:free|busy)$/i.test(cell))) return false;
  if (!filled.some(isNumber)) return !filled.every((cell) => isMissing(cell) || truthOf(cell));
  const numbered = filled.filter(isNumber).every((cell) => /^\d+$/.test(cell));
  return numbered && filled.some((cell) => /time|slot|truth/.test(readHeading(cell).role ?? ""));
}

/** The width of a typical row of data. The later rows are used, since titles come first. */
function dataWidth(lines: readonly Line[]): number {
  const data = lines.filter(({ cells }) => !isComment(cells) && cells.some(holdsValue));
  const widths = data.slice(data.length >> 1).map(({ cells }) => filledWidth(cells));
  return widths.sort((a, b) => a - b)[widths.length >> 1] ?? 0;
}

function layoutWith(bytes: Uint8Array, delimiter: string, leastWidth: number): Layout | undefined {
  const lines = topLines(bytes, delimiter);
  const filled = Math.max(leastWidth, dataWidth(lines));
  // Rows with more cells than the header get their own message later, if the header is unmistakable.
  const isCandidate = (line: Line): boolean =>
    couldBeHeader(line) && (filledWidth(line.cells) >= filled || knownHeadings(line) > 1);
  const first = lines.findIndex(isCandidate);
  if (first < 0) return undefined;
  const isData = (line: Line): boolean => !isComment(line.cells) && !couldBeHeader(line);
  const isFullData = (line: Line): boolean => isData(line) && filledWidth(line.cells) >= filled;
  const end = lines.findIndex((line, at) => at > first && isFullData(line));
  const header = lines
    .slice(first, end < 0 ? undefined : end)
    .filter((line, at) => at === 0 || (isCandidate(line) && !isUnits(line)))
    .reduce((best, line) => (knownHeadings(line) >= knownHeadings(best) ? line : best));
  const below = lines.filter(({ number }) => number > header.number);
  const units = below[0] && isUnits(below[0]) ? below[0] : undefined;
  const sample = below.filter((line) => line !== units && isData(line));
  const split = sample.filter(({ cells }) => cells.length >= leastWidth);
  if (2 * split.length < sample.length) return undefined;
  const cells = header.cells.map((cell, column) => (column === 0 ? cell.replace(/^#\s*/, "") : cell));
  return { delimiter, header: { ...header, cells }, units, sample };
}

export function findLayout(bytes: Uint8Array): Layout {
  const layouts = DELIMITERS.map((delimiter) => layoutWith(bytes, delimiter, 2));
  const withData = layouts.find((layout) => layout?.sample.length);
  if (withData) return withData;
  const single = layoutWith(bytes, ";", 1);
  if (single?.sample.some(({ cells }) => isNumber(cells[0]))) return single;
  const bare = layouts.find((layout) => layout !== undefined);
  if (bare) throw new InputError(`line ${bare.header.number}: the header must have readings under it`);
  const [first] = topLines(bytes, ",");
  if (!first) throw new InputError("the file is empty");
  const rule = "a header that names every column, with commas, semicolons or tabs between the names";
  throw new InputError(`line ${first.number}: the table must start with ${rule}`);
}
