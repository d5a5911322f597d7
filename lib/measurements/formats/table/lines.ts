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

/** A quote after a space is not one to the parser, but it is to the person who typed it. */
function tidy(cell: string): string {
  const text = cell.trim();
  return text.length > 1 && text[0] === '"' && text.endsWith('"') ? text.slice(1, -1).trim() : text;
}

/** A text's rows, and where the last one starts. */
function split(text: string, delimiter: string, firstNumber: number): { lines: Line[]; lastStart: number } {
  const hasQuotes = text.includes('"');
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
  return { lines, lastStart };
}

/** Every row of a file, blank ones too. */
export function* linesOf(bytes: Uint8Array, delimiter: string): Generator<Line> {
  let unfinished: Line | undefined;
  let rest = "";
  for (const piece of piecesOf(bytes)) {
    const text = rest + piece;
    const { lines, lastStart } = split(text, delimiter, unfinished?.number ?? 1);
    unfinished = lines.pop() ?? unfinished;
    yield* lines;
    rest = text.slice(lastStart);
    if (rest.length > LONGEST_ROW && unfinished) return yield { ...unfinished, badQuote: true };
  }
  if (unfinished) yield unfinished;
}

/** The number of cells up to the last one that holds something. */
export function filledWidth(cells: readonly string[]): number {
  return cells.findLastIndex((cell) => cell !== "") + 1;
}

/** A line that starts with #, unless that is a spreadsheet's error value. */
export function isComment(cells: readonly string[]): boolean {
  return cells[0].startsWith("#") && !/^#[A-Z/0]+[!?A]$/.test(cells[0]);
}
