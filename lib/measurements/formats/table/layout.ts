/** Finds the delimiter and the header, if there is one, from the top of a file and past any title. */
import { InputError } from "../../../input/input-error.js";
import { isMissing, isMoment, isNumber, isValue, truthOf } from "./cells.js";
import { readHeading, unitNamed } from "./headings.js";
import { filledWidth, isComment, type Line, linesOf, SPACES } from "./lines.js";

export interface Layout {
  readonly delimiter: string;
  /** If the table has none, this is made up, and is numbered as the line above the data. */
  readonly header: Line;
  readonly hasHeader: boolean;
  /** A row of units under the header. */
  readonly units?: Line;
  /** The first rows of data. */
  readonly sample: readonly Line[];
  /** Whether the first column holds names, so that a full row that starts with # is no comment. */
  readonly startsWithNames: boolean;
}

/** The comma comes after the others that can go with decimal commas. */
const DELIMITERS = ["\t", ";", "|", ",", SPACES];
const SAMPLE_LINES = 400;

/** The top of a file, split in one way. */
interface Top {
  readonly delimiter: string;
  readonly lines: readonly Line[];
  readonly leastWidth: number;
}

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
  // Under the wrong delimiter, a row of numbers is one cell of text.
  if (filled.every((cell) => /[\s;|]/.test(cell) && cell.split(/[\s;|]+/).every(isNumber))) return false;
  if (!filled.some(isNumber)) return !filled.every((cell) => isMissing(cell) || truthOf(cell));
  const numbered = filled.filter(isNumber).every((cell) => /^\d+$/.test(cell));
  return numbered && filled.some((cell) => /time|slot|truth/.test(readHeading(cell).role ?? ""));
}

/** The width of a typical row of data. The later rows are used, since titles come first. */
function dataWidth(lines: readonly Line[]): number {
  const valued = lines.filter(({ cells }) => cells.some(holdsValue));
  const data = valued.every(({ cells }) => isComment(cells))
    ? valued
    : valued.filter(({ cells }) => !isComment(cells));
  const widths = data.slice(data.length >> 1).map(({ cells }) => filledWidth(cells));
  return widths.sort((a, b) => a - b)[widths.length >> 1] ?? 0;
}

/** Whether a row has as many cells as the header, and a number or a time after the first. */
export const isFullRow = ({ cells }: Line, header: Line): boolean =>
  cells.length >= filledWidth(header.cells) &&
  filledWidth(cells) <= header.cells.length &&
  cells.slice(1).some(holdsValue);

function layoutUnder(
  line: Line,
  { delimiter, lines, leastWidth }: Top,
  hasHeader = true,
): Layout | undefined {
  const [first, ...others] = line.cells;
  const isMarked = !others.some((cell) => cell.startsWith("#"));
  const header = { ...line, cells: [isMarked ? first.replace(/^#\s*/, "") : first, ...others] };
  const below = lines.filter(({ number }) => number > header.number);
  const units = below[0] && isUnits(below[0]) ? below[0] : undefined;
  const rows = below.filter((row) => row !== units && !couldBeHeader(row));
  const plain = rows.filter(({ cells }) => !isComment(cells));
  const startsWithNames =
    readHeading(header.cells[0]).role === "receiver" ||
    2 * plain.filter(({ cells }) => !isValue(cells[0])).length >= plain.length;
  const sample = rows.filter((row) => !isComment(row.cells) || (startsWithNames && isFullRow(row, header)));
  if (2 * sample.filter(({ cells }) => cells.length >= leastWidth).length < sample.length) return undefined;
  return { delimiter, header, hasHeader, units, sample, startsWithNames };
}

/** The layout, if some row is plainly a header. */
function headedLayout(top: Top): Layout | undefined {
  const { lines } = top;
  const filled = Math.max(top.leastWidth, dataWidth(lines));
  // Any sentence has spaces. Elsewhere, rows with more cells than an unmistakable header get their own message.
  const isCandidate = (line: Line): boolean =>
    couldBeHeader(line) &&
    (top.delimiter === SPACES
      ? line.cells.length === filled
      : filledWidth(line.cells) >= filled || knownHeadings(line) > 1);
  const first = lines.findIndex(isCandidate);
  const isFullData = (line: Line): boolean =>
    !isComment(line.cells) && !couldBeHeader(line) && filledWidth(line.cells) >= filled;
  const above = lines.slice(0, first).filter((line) => isFullData(line) && line.cells.every(isValue));
  if (first < 0 || above.length > 1) return undefined;
  const end = lines.findIndex((line, at) => at > first && isFullData(line));
  const header = lines
    .slice(first, end < 0 ? undefined : end)
    .filter((line, at) => at === 0 || (isCandidate(line) && !isUnits(line)))
    .reduce((best, line) => (knownHeadings(line) >= knownHeadings(best) ? line : best));
  return layoutUnder(header, top);
}

/** Whether a row with numbers in it is a header: it has a word above values, or numbers its columns as pandas does. */
function standsOut({ cells }: Line, below: readonly Line[]): boolean {
  if (below.length === 0) return false;
  const under = (i: number): string[] => below.map((line) => line.cells[i] ?? "");
  const isReading = (cell: string, i: number): boolean =>
    Number(cell) < 0 || (cell !== "" && under(i).includes(cell));
  if (cells.some((cell, i) => !isValue(cell) && under(i).every(isValue))) return !cells.some(isReading);
  const isCount = (cell: string): boolean => /^\d+$/.test(cell);
  const numbers = cells[0] === "" ? cells.slice(1) : cells;
  const counts = numbers.every(
    (cell, i) =>
      isCount(cell) &&
      (i === 0 ? numbers.length > 1 || cell === "0" : Number(cell) === Number(numbers[i - 1]) + 1),
  );
  return counts && !below.some((line) => line.cells.every(isCount));
}

/** The layout of a table that starts with its first row of values, or with a header that looks like one. */
function bareLayout(top: Top): Layout | undefined {
  const width = Math.max(top.leastWidth, dataWidth(top.lines));
  const lines = top.lines.filter(({ cells }) => !isComment(cells));
  const start = lines.findIndex(({ cells }) => cells.length >= width && cells.some(isNumber));
  if (start < 0) return undefined;
  const [first, before] = [lines[start], lines[start - 1]];
  if (standsOut(first, lines.slice(start + 1, start + 20))) return layoutUnder(first, top);
  if (before && filledWidth(before.cells) > 1 && couldBeHeader(before)) {
    // R and pandas print no heading over the rows' numbers. Any other header that is too short is a fault.
    const isNumbered = before.cells.length === width - 1 && /^[01]$/.test(first.cells[0]);
    if (top.delimiter !== SPACES) return layoutUnder(before, top);
    if (isNumbered && Number(lines[start + 2]?.cells[0]) === Number(first.cells[0]) + 2)
      return layoutUnder({ ...before, cells: ["", ...before.cells] }, top);
  }
  const length = Math.max(
    ...lines.slice(start).map((line) => Math.min(first.cells.length, filledWidth(line.cells))),
  );
  const cells = Array.from({ length }, (_, index) => `column ${index + 1}`);
  return layoutUnder({ number: first.number - 1, cells, badQuote: false }, top, false);
}

/** The share of the first cells that are values. A wrong delimiter leaves few. */
function shareOfValues({ sample }: Layout): number {
  const cells = sample.slice(0, 20).flatMap((line) => line.cells.slice(0, 100));
  return cells.filter(isValue).length / cells.length;
}

export function findLayout(bytes: Uint8Array): Layout {
  const tops: Top[] = [];
  const headed: (Layout | undefined)[] = [];
  for (const [delimiter, leastWidth] of [
    ...DELIMITERS.map((each) => [each, 2] as const),
    [";", 1] as const,
  ]) {
    const top = { delimiter, leastWidth, lines: topLines(bytes, delimiter) };
    const layout = headedLayout(top);
    const needsNumber = delimiter === SPACES || leastWidth === 1;
    const hasNumber = ({ cells }: Line): boolean => cells.some(isNumber) && !cells[0].endsWith(",");
    if (layout?.sample.some((line) => !needsNumber || hasNumber(line))) return layout;
    tops.push(top);
    headed.push(layout);
  }
  const bare = tops.flatMap((top) => bareLayout(top) ?? []).filter(({ sample }) => sample.length > 0);
  if (bare.length > 0)
    return bare.reduce((best, each) => (shareOfValues(each) > shareOfValues(best) ? each : best));
  if (tops[0].lines.length === 0) throw new InputError("the file is empty");
  const header = headed.slice(0, -2).find((layout) => layout !== undefined)?.header;
  if (header) throw new InputError(`line ${header.number}: the header must have readings under it`);
  const rule = "rows of numbers, with commas, semicolons, tabs or spaces between them";
  throw new InputError(`line ${tops[0].lines[0].number}: a table must have ${rule}`);
}
