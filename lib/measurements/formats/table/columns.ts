/** Reads a table into columns, whatever they are for. Their roles are decided afterwards, from all of their cells. */
import { InputError, mustBe, quote } from "../../../input/input-error.js";
import { written } from "../../../input/validation.js";
import { matchesAny } from "../../name-patterns.js";
import type { ReadSettings } from "../../read-options.js";
import { TABLE_LIMITS } from "../../readings.js";
import { NumberList } from "../number-list.js";
import { placed } from "../source.js";
import { copyOf } from "../text-chunks.js";
import { endsInDecibels, isMissing, isMoment, isNumber, NumberReader } from "./cells.js";
import { type Heading, readHeading, unitNamed } from "./headings.js";
import type { Layout } from "./layout.js";
import { forEachRow } from "./rows.js";

interface Described extends Heading {
  readonly index: number;
  /** Its cells among the first rows, less the missing ones. */
  readonly sample: readonly string[];
  readonly isText: boolean;
}

export interface Column extends Described {
  /** By row, with NaN for a cell that holds no number. It is empty in a column of text. */
  readonly values: Float64Array;
  /** The cells as written, if they are text or the heading suggests that they are names. */
  readonly texts?: readonly string[];
  /** What is wrong with it, should it be taken for readings. */
  readonly fault?: unknown;
}

export interface Table {
  /** Those that hold something and are not ignored. */
  readonly columns: readonly Column[];
  readonly headings: readonly string[];
  /** Each row's line in the file. */
  readonly lines: Float64Array;
  readonly warnings: readonly string[];
}

/** A receiver may have a few columns, such as its position. */
const MOST_COLUMNS = 4 * TABLE_LIMITS.receivers;

const mostly = (cells: readonly string[], test: (cell: string) => boolean): boolean =>
  2 * cells.filter(test).length > cells.length;
/** A number in a form that we cannot read, such as (84.1), is not text: it must be refused, not skipped. */
const isWord = (cell: string): boolean =>
  !isNumber(cell) && !/^[^\p{L}\p{N}#]*\p{N}[\p{N}.,]*(?:[^\p{N}.,]\P{N}{0,4})?$/u.test(cell);

export const cellAt = ({ texts, values }: Column, row: number): string =>
  texts ? texts[row] : Number.isNaN(values[row]) ? "" : String(values[row]);

function describe(
  { header, units, sample }: Layout,
  index: number,
  { missingWords }: ReadSettings,
): Described {
  const heading = readHeading(header.cells[index]);
  const cells = sample
    .map((line) => line.cells[index] ?? "")
    .filter((cell) => !isMissing(cell) && !missingWords.includes(cell));
  const unit = cells.some(endsInDecibels) ? "dB" : (heading.unit ?? unitNamed(units?.cells[index] ?? ""));
  const role = heading.role ?? (mostly(cells, isMoment) ? "time" : undefined);
  return { ...heading, role, unit, index, sample: cells, isText: mostly(cells, isWord) };
}

/** Gathers one column, a cell at a time. */
class Gatherer {
  private readonly values = new NumberList();
  private readonly texts?: string[];
  /** Names and labels recur, and are kept once. */
  private readonly known = new Map<string, string>();
  private fault?: unknown;
  private numbers = 0;
  private words = 0;

  constructor(
    readonly column: Described,
    private readonly reader: NumberReader,
    private readonly missingWords: readonly string[],
  ) {
    const { isText, role } = column;
    if (isText || (role && role !== "power" && role !== "other")) this.texts = [];
  }

  add(cell: string, line: number): void {
    if (this.texts) this.texts.push(this.known.get(cell) ?? this.keep(copyOf(cell)));
    if (!this.column.isText) this.values.push(this.numberIn(cell, line));
  }

  private keep(text: string): string {
    if (this.known.size < MOST_COLUMNS) this.known.set(text, text);
    return text;
  }

  private numberIn(cell: string, line: number): number {
    const value = this.reader.read(cell);
    if (typeof value === "number") {
      if (!Number.isFinite(value)) return Number.NaN;
      this.numbers++;
      return value;
    }
    if (this.missingWords.includes(cell)) return Number.NaN;
    if (!value) this.words++;
    const rule = "a number, or else empty or given to --missing";
    this.fault ??= placed(
      `line ${line}`,
      value ? new InputError(`${quote(cell)} ${value}`) : mustBe(quote(this.column.name), rule, cell),
    );
    return Number.NaN;
  }

  finish(): Column[] {
    const { column, texts, fault, numbers, words } = this;
    // A column that is empty at the top may turn out to hold notes.
    const isText = column.isText || (column.sample.length === 0 && words > numbers);
    if (column.name === "" && !isText && numbers === 0) return [];
    return [{ ...column, isText, values: this.values.finish(), texts, fault }];
  }
}

function checkSize(rows: number, columns: number): void {
  if (columns > MOST_COLUMNS)
    throw new InputError(
      `the table must have at most ${written(MOST_COLUMNS)} columns, with a slot a row (got ${columns})`,
    );
  // The time and the truth do not count.
  if (rows * (columns - 2) > TABLE_LIMITS.cells)
    throw new InputError(
      `the table must have at most ${written(TABLE_LIMITS.cells)} cells (got ${rows} rows of ${columns} or more)`,
    );
}

export function readColumns(bytes: Uint8Array, layout: Layout, settings: ReadSettings): Table {
  checkSize(0, layout.header.cells.length);
  const all = layout.header.cells.map((_, index) => describe(layout, index, settings));
  const kept = all.filter(({ name }) => !matchesAny(settings.ignore ?? [], name));
  const readings = kept.filter(
    ({ role, isText }) => !isText && [undefined, "power", "receiver"].includes(role),
  );
  const reader = new NumberReader(
    readings.flatMap(({ sample }) => sample),
    layout.delimiter,
  );
  const gatherers = kept.map((column) => new Gatherer(column, reader, settings.missingWords));
  const lines = new NumberList();
  const warnings = forEachRow(bytes, layout, all, ({ cells, number }) => {
    lines.push(number);
    checkSize(lines.length, gatherers.length);
    for (const gatherer of gatherers) gatherer.add(cells[gatherer.column.index] ?? "", number);
  });
  const columns = gatherers.flatMap((gatherer) => gatherer.finish());
  return { columns, headings: all.map(({ name }) => name), lines: lines.finish(), warnings };
}
