/** Sweeps with a row each, under a header of frequencies, as RF Explorer and other analysers export them. */
import { InputError } from "../../input/input-error.js";
import type { ReadSettings } from "../read-options.js";
import type { Format } from "./format.js";
import { placed, type Source } from "./source.js";
import {
  binsAt,
  cellsOf,
  DELIMITERS,
  evenStep,
  frequencyIn,
  scaleNamed,
  scaleOf,
} from "./sweeps/frequencies.js";
import type { HopLog, LogKind } from "./sweeps/hops.js";
import { sweepFormat } from "./sweeps/sweep-format.js";
import { isMoment, isNumber, readNumber } from "./table/cells.js";
import { readHeading } from "./table/headings.js";
import { firstLines, forEachLine } from "./text-chunks.js";

const LEAST_BINS = 8;
/** Whole numbers that count up by one are receivers' names, unless there are more than this and they start above it. */
const MOST_NUMBERED = 50;

interface Header {
  readonly delimiter: string | RegExp;
  /** The headings before the frequencies, and after them. */
  readonly lead: readonly string[];
  readonly tail: readonly string[];
  readonly frequencies: readonly number[];
  readonly scale?: number;
}

function headerIn(line: string, delimiter: string | RegExp): Header | undefined {
  const cells = cellsOf(line.replace(/^# */, ""), delimiter);
  const numbers = cells.map(frequencyIn);
  const end = numbers.findLastIndex((number) => number > 0) + 1;
  const start = numbers.findLastIndex((number, i) => i < end && !(number > 0)) + 1;
  const [lead, frequencies, tail] = [cells.slice(0, start), numbers.slice(start, end), cells.slice(end)];
  if (frequencies.length < LEAST_BINS || [...lead, ...tail].some((cell) => isNumber(cell) || isMoment(cell)))
    return undefined;
  if (!frequencies.every((each, i) => i === 0 || each > frequencies[i - 1])) return undefined;
  return {
    delimiter,
    lead,
    tail,
    frequencies,
    scale: scaleNamed(cells[start]) ?? scaleNamed(lead.join(" ")),
  };
}

/** The header and its line, which comes before any row of readings. */
function findHeader(source: Source): { header: Header; number: number } | undefined {
  const lines = firstLines(source).slice(0, 60);
  for (const [at, text] of lines.entries()) {
    // A very long header is cut by the end of the file's head.
    const line = at === lines.length - 1 ? text.replace(/[^\s,;|]{0,50}$/, "") : text;
    for (const delimiter of DELIMITERS) {
      const header = headerIn(line, delimiter);
      if (header) return { header, number: at + 1 };
    }
    if (line.split(/[\s,;|]+/, 100).filter(isNumber).length >= 2 * LEAST_BINS) break;
  }
  return undefined;
}

function recognises(source: Source, { band, receivers, truth }: ReadSettings): boolean {
  const { lead, tail = [], frequencies, scale } = findHeader(source)?.header ?? {};
  if (!lead || !frequencies || truth !== undefined || (receivers && !band)) return false;
  const step = evenStep(frequencies, 0.25);
  if (band) return step > 0 || lead.length > 0;
  if ([...lead, ...tail].some((heading) => readHeading(heading).role === "truth") || Number.isNaN(step))
    return false;
  const areNames =
    step === 1 &&
    Number.isInteger(frequencies[0]) &&
    Math.min(frequencies[0], frequencies.length) <= MOST_NUMBERED;
  return scale !== undefined || !areNames;
}

/** A row's date and time, with RF Explorer's fraction of a second. Otherwise, the number in its column of time. */
function timeOf(cells: readonly string[], lead: readonly string[], column: number): string {
  const moment = cells.slice(0, lead.length).filter(isMoment).join(" ");
  if (!moment) return cells[column] ?? "";
  const fraction = cells[lead.findIndex((heading) => /^milliseconds$/i.test(heading))] ?? "";
  return moment + (/^0?([.,]\d+)$/.exec(fraction)?.[1] ?? "");
}

async function readHops(source: Source, log: HopLog): Promise<LogKind> {
  const found = findHeader(source) as { header: Header; number: number };
  const { delimiter, lead, tail } = found.header;
  const timeColumn = lead.findIndex((heading) => readHeading(heading).role === "time");
  const [scale, warnings] = scaleOf(found.header.scale, found.header.frequencies.at(-1) ?? 0);
  let bins = binsAt(found.header.frequencies, scale);
  let headerLine = "";
  await forEachLine(source, (trimmed, number, hasEnd, line) => {
    if (number === found.number) {
      const header = headerIn(line, delimiter);
      if (!header) throw new InputError(`line ${number}: the frequencies must rise along the whole header`);
      [bins, headerLine] = [binsAt(header.frequencies, scale), trimmed];
    }
    if (number <= found.number || trimmed === headerLine || trimmed.startsWith("#")) return;
    const cells = cellsOf(line, delimiter);
    if (cells.length === 0) return;
    const width = lead.length + bins.centres.length;
    const isSweep = cells.length <= width + tail.length && /\p{N}/u.test(cells.slice(lead.length).join(""));
    if (!isSweep || (!hasEnd && cells.length < width)) return log.skipLine(number, hasEnd);
    const read = (from: number, to: number, numbers: Float64Array): number => {
      try {
        for (let bin = from; bin < to; bin++)
          numbers[bin - from] = readNumber(cells[lead.length + bin] ?? "");
        return to - from;
      } catch (error) {
        throw placed(`line ${number}`, error);
      }
    };
    log.add({ bins, time: timeOf(cells, lead, timeColumn), read });
  });
  return {
    format: "spectrum sweeps (a row each, under their frequencies)",
    timeHeading: lead[timeColumn],
    warnings,
  };
}

export const sweepRows: Format = sweepFormat(recognises, readHops);
