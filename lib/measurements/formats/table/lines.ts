/** Text as rows of trimmed cells, each with the line that it starts on. */
import { createRequire } from "node:module";
import { piecesOf } from "../text-chunks.js";

const require = createRequire(import.meta.url);

/** The part of papaparse that is used here. It ships no types, and loads on first use. */
type Parse = (
  text: string,
  config: {
    delimiter: string;
    newline: "\n";
    step(row: { data: string[]; errors: unknown[]; meta: { cursor: number } }): void;
  },
) => void;

export interface Line {
  /** Counted from 1. */
  readonly number: number;
  readonly cells: string[];
  /** Whether it fails to end, or a quoted cell in it does. */
  readonly badQuote: boolean;
}

/** In characters. A longer row is a quote left open, or no table at all. */
const LONGEST_ROW = 1_000_000;

/** No name or number is longer. Cells are cut to this, so that no pattern takes long over one. */
const LONGEST_CELL = 400;

/** The delimiter that stands for any run of spaces and tabs. */
export const SPACES = " ";
/** A space parts no quoted name, no date from its time, no unit from what it measures, and no # from its line. */
const SPACED_CELL =
  /"(?:[^"]|""){0,400}"(?!\S)|(?:^\s*#\s*|date (?=time\b)|\d{1,4}[-/.]\w{1,3}[-/.]\d{1,4} (?=\d\d?:))?\S+(?: (?:[([][^\s()[\]]{1,9}[)\]]|(?<=\d )dB\w{0,2})(?!\S))?/gi;

/** A quote after a space is not one to the parser, but it is to the person who typed it. */
function tidy(cell: string): string {
  const text = cell.trim();
  if (text.length > LONGEST_CELL) return `${text.slice(0, LONGEST_CELL)}…`;
  const isQuoted = text[0] === '"' && /^"(?:[^"]|"")*"$/.test(text);
  return isQuoted ? text.slice(1, -1).replaceAll('""', '"').trim() : text;
}

/** Quotes the cells that only start with a quote, such as `"Big" mast`. The parser would read on past their end. */
function requoted(text: string, delimiter: string): string {
  const inCell = `[^${delimiter}\\n`;
  const loose = new RegExp(`(?<!${inCell}])"${inCell}"]+"${inCell}"]${inCell}]*`, "g");
  return text.replace(loose, (cell) => `"${cell.replaceAll('"', '""')}"`);
}

/** A text's rows, and the text of the last one, which may go on in the next piece. */
interface Split {
  readonly lines: Line[];
  readonly last: string;
}

function splitAtSpaces(text: string, firstNumber: number): Split {
  const rows = text.split("\n");
  const cellsOf = (row: string): string[] => (row.trim().match(SPACED_CELL) ?? [""]).map(tidy);
  const lines = rows.map((row, i) => ({ number: firstNumber + i, cells: cellsOf(row), badQuote: false }));
  return { lines, last: rows[rows.length - 1] };
}

function split(given: string, delimiter: string, firstNumber: number): Split {
  if (delimiter === SPACES) return splitAtSpaces(given, firstNumber);
  const hasQuotes = given.includes('"');
  const whole = given.lastIndexOf("\n") + 1;
  const text = hasQuotes ? requoted(given.slice(0, whole), delimiter) + given.slice(whole) : given;
  const lines: Line[] = [];
  let [number, lastStart, cursor] = [firstNumber, 0, 0];
  const parse: Parse = require("papaparse").parse;
  parse(text, {
    delimiter,
    newline: "\n",
    step({ data, errors, meta }) {
      lines.push({ number, cells: data.map(tidy), badQuote: errors.length > 0 });
      number += hasQuotes ? data.join("").split("\n").length : 1;
      lastStart = cursor;
      cursor = meta.cursor;
    },
  });
  return { lines, last: text.slice(lastStart) };
}

/** Every row of a file, blank ones too. */
export function* linesOf(bytes: Uint8Array, delimiter: string): Generator<Line> {
  let unfinished: Line | undefined;
  let rest = "";
  for (const piece of piecesOf(bytes)) {
    const { lines, last } = split(rest + piece, delimiter, unfinished?.number ?? 1);
    unfinished = lines.pop() ?? unfinished;
    yield* lines;
    rest = last;
    if (rest.length > LONGEST_ROW && unfinished) return yield { ...unfinished, badQuote: true };
  }
  if (unfinished) yield split(`${rest}\n`, delimiter, unfinished.number).lines[0];
}

/** The number of cells up to the last one that holds something. */
export function filledWidth(cells: readonly string[]): number {
  return cells.findLastIndex((cell) => cell !== "") + 1;
}

/** A line that starts with #, unless that is a spreadsheet's error value. */
export function isComment(cells: readonly string[]): boolean {
  return cells[0].startsWith("#") && !/^#[A-Z/0]+[!?A]$/.test(cells[0]);
}
