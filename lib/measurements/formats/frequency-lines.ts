/**
 * Sweeps with a line for each bin, which holds its frequency and its power. rtl_power_fftw and soapy_power write
 * each hop under # comments. An analyser writes one trace, often under its settings.
 */
import type { ReadSettings } from "../read-options.js";
import type { Format } from "./format.js";
import { placed, type Source } from "./source.js";
import type { Bins } from "./spectra.js";
import {
  binsAt,
  cellsOf,
  DELIMITERS,
  evenStep,
  frequencyIn,
  scaleNamed,
  scaleOf,
} from "./sweeps/frequencies.js";
import { decimalsOf, type HopLog, type LogKind } from "./sweeps/hops.js";
import { sweepFormat } from "./sweeps/sweep-format.js";
import { isMissing, isNumber, readNumber } from "./table/cells.js";
import { readHeading } from "./table/headings.js";
import { firstLines, forEachLine } from "./text-chunks.js";

const SIGNATURE = /^"?#\s*(?:Acquisition start:|frequency \[Hz\]\s+power)/i;
const START = /^"?#\s*Acquisition start:([^",;\t]*)/i;
/** A setting that gives the unit of the first column, as in "X Axis Units,Hz", "x-Unit;Hz" or "! FREQ UNIT Hz". */
const UNIT_SETTING = /^\W*(?:x\W?(?:axis)?|freq\w*)\W?units?\b/i;
const LEAST_BINS = 8;

interface Layout {
  readonly delimiter: string | RegExp;
  /** The line of the first bin, from 1, and its number of cells. */
  readonly first: number;
  readonly width: number;
  readonly frequencies: readonly number[];
  /** The heading of the first column, if it has one. */
  readonly heading?: string;
  /** The hertz in the unit that the file states. */
  readonly scale?: number;
  readonly isFftw: boolean;
}

const isBin = (cells: readonly string[]): boolean =>
  cells.length > 1 &&
  cells.length < 10 &&
  frequencyIn(cells[0]) >= 0 &&
  (isNumber(cells[1]) || isMissing(cells[1]));

function layoutUnder(lines: readonly string[], delimiter: string | RegExp): Layout | undefined {
  const isFftw = lines.some((line) => SIGNATURE.test(line));
  const rows = lines
    .map((line, at) => ({ number: at + 1, cells: cellsOf(line, delimiter) }))
    .filter(({ cells }) => cells.length > 0);
  const least = isFftw ? 1 : LEAST_BINS;
  let start = rows.findIndex(
    (_, at) => at + least <= rows.length && rows.slice(at, at + least).every(({ cells }) => isBin(cells)),
  );
  if (start < 0) return undefined;
  const { cells } = rows[start];
  // The first bins may have no level, or a faulty one.
  while (start > 0 && frequencyIn(rows[start - 1].cells[0]) > 0.5 * frequencyIn(rows[start].cells[0]))
    start--;
  const [{ number }, above] = [rows[start], rows[start - 1]?.cells ?? []];
  const isHeader = above.length >= cells.length && !above.some(isNumber) && !UNIT_SETTING.test(above[0]);
  const heading = isHeader ? above.slice(0, 1 + above.length - cells.length).join(" ") : undefined;
  const setting = lines.slice(0, number).find((line) => UNIT_SETTING.test(line));
  return {
    delimiter,
    first: number,
    width: cells.length,
    frequencies: rows.slice(start).flatMap((row) => (isBin(row.cells) ? frequencyIn(row.cells[0]) : [])),
    heading,
    scale: isFftw ? 1 : (scaleNamed(cells[0]) ?? scaleNamed(heading ?? "") ?? scaleNamed(setting ?? "")),
    isFftw,
  };
}

function layoutOf(source: Source): Layout | undefined {
  const lines = firstLines(source).map((line) => line.trim());
  for (const delimiter of DELIMITERS) {
    const layout = layoutUnder(lines, delimiter);
    if (layout) return layout;
  }
  return undefined;
}

const isStated = ({ scale, heading = "" }: Layout): boolean =>
  scale !== undefined || /^\W*freq/i.test(heading);

/** With no word on what the first column is, it must rise as a radio frequency in hertz does, and as no clock would. */
function recognises(source: Source, { band, receivers, truth }: ReadSettings): boolean {
  const layout = layoutOf(source);
  if (!layout || layout.isFftw) return layout !== undefined;
  const { frequencies, heading } = layout;
  const step = evenStep(frequencies, 0.25);
  if (truth !== undefined || (receivers && !band)) return false;
  const rises = frequencies.filter((frequency, i) => frequency > frequencies[i - 1]).length;
  if (isStated(layout)) return rises >= 0.8 * frequencies.length;
  if (Number.isNaN(step)) return false;
  if (heading && (readHeading(heading).role || /time|sample|sec|milli|micro|tick|count/i.test(heading)))
    return false;
  if (band) return frequencies[0] > 0;
  const [lowest, highest] = [frequencies[0], Math.max(...frequencies)];
  const couldBeEpoch = lowest > 1e9 && lowest < 2.2e9 && step <= 86_400 && step % 60 === 0;
  const isRadio = lowest >= 9e3 && lowest !== step && highest >= 1e6 && highest < 2e11 && step >= 1e3;
  return isRadio && !couldBeEpoch && evenStep(frequencies, 0.002) > 0;
}

async function readHops(source: Source, log: HopLog): Promise<LogKind> {
  const layout = layoutOf(source) as Layout;
  const { delimiter, isFftw } = layout;
  const [scale, warnings] = scaleOf(layout.scale, Math.max(...layout.frequencies));
  const tunings = new Map<number, Bins>();
  let [frequencies, levels]: number[][] = [[], []];
  let [time, before] = ["", ""];

  const endHop = (): void => {
    if (frequencies.length === 0) return;
    let bins = tunings.get(frequencies[0]);
    const isKnown = (known: Bins): boolean =>
      known.centres[levels.length - 1] === scale * frequencies[levels.length - 1];
    if (!bins || !isKnown(bins)) {
      const tuning = isFftw ? frequencies[frequencies.length >> 1] : undefined;
      bins = { ...binsAt(frequencies, scale), tuning };
      tunings.set(frequencies[0], bins);
    }
    const values = levels;
    const read = (from: number, to: number, numbers: Float64Array): number => {
      const part = values.slice(from, to);
      numbers.set(part);
      return part.length;
    };
    log.add({ bins, time, read });
    [frequencies, levels] = [[], []];
  };

  await forEachLine(source, (line, number, hasEnd) => {
    if (line.startsWith("#") || line.startsWith('"#')) {
      if (isFftw) endHop();
      time = START.exec(line)?.[1].trim() ?? time;
      return;
    }
    const cells = cellsOf(line, delimiter);
    if (cells.length === 0 || number < layout.first || line === "END") return;
    const frequency = Number(cells[0]) || frequencyIn(cells[0]);
    // soapy_power prints as many decimals as it needs, so only a number with one or none is surely cut short.
    const isCutShort = !hasEnd && isFftw && decimalsOf(cells[1] ?? "") < Math.min(2, decimalsOf(before));
    if ((cells.length < 2 && (isFftw || !hasEnd)) || !Number.isFinite(frequency) || isCutShort)
      return log.skipLine(number, hasEnd);
    if (frequency < frequencies[frequencies.length - 1]) endHop();
    try {
      levels.push(readNumber(cells[1] ?? ""));
    } catch (error) {
      throw placed(`line ${number}`, error);
    }
    frequencies.push(frequency);
    before = cells[1] ?? "";
  });
  endHop();
  if (isFftw) return { format: "spectrum sweeps (soapy_power or rtl_power_fftw)", zone: "utc" };
  if (!isStated(layout))
    warnings.push(
      'the first column is taken as frequency: if it is time, head it "time", or name the readings with --receivers',
    );
  if (layout.width > 2) warnings.push("only the first trace is read, which is the second column");
  return { format: "spectrum sweeps (a line of frequency and level for each bin)", warnings };
}

export const frequencyLines: Format = sweepFormat(recognises, readHops);
