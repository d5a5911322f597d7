/** Text as rows of trimmed cells, each with the line that it starts on. */
import Papa from "papaparse";

export interface Line {
  /** Counted from 1. */
  readonly number: number;
  readonly cells: string[];
  /** Whether a quoted cell is not closed as it should be. */
  readonly badQuote: boolean;
}

/** The parser splits this many characters at a time, which bounds its memory. */
const CHUNK = 1 << 21;

/** A quote after a space is not one to the parser, but it is to the person who typed it. */
function tidy(cell: string): string {
  const text = cell.trim();
  return text.length > 1 && text[0] === '"' && text.endsWith('"') ? text.slice(1, -1).trim() : text;
}

/** Visits each row, blank ones too, until `visit` returns false. Lines must end in "\n". */
export function forEachLine(text: string, delimiter: string, visit: (line: Line) => boolean): void {
  const hasQuotes = text.includes('"');
  let number = 1;
  Papa.parse(text, {
    delimiter,
    newline: "\n",
    chunkSize: CHUNK,
    step({ data, errors }, parser) {
      if (!visit({ number, cells: data.map(tidy), badQuote: errors.length > 0 })) parser.abort();
      number++;
      if (!hasQuotes) return;
      for (const cell of data) if (cell.includes("\n")) number += cell.split("\n").length - 1;
    },
  });
}

/** The number of cells up to the last one that holds something. */
export function filledWidth(cells: readonly string[]): number {
  return cells.findLastIndex((cell) => cell !== "") + 1;
}

/** A line that starts with #, unless that is a spreadsheet's error value. */
export function isComment(cells: readonly string[]): boolean {
  return cells[0].startsWith("#") && !/^#[A-Z/0]+[!?A]$/.test(cells[0]);
}
