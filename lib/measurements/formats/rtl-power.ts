/**
 * The logs of rtl_power, hackrf_sweep and soapy_power. A row is one hop of a sweep:
 *
 *   date, time, Hz low, Hz high, Hz step, samples, dB, dB, …
 *
 * Bin i lies at low + i × step. rtl_power alone prints its last bin twice.
 */
import type { Format } from "./format.js";
import { placed } from "./source.js";
import { decimalsOf, SweepLog } from "./sweep-log.js";
import { isMoment, readNumber } from "./table/cells.js";
import { firstLines, forEachLine } from "./text-chunks.js";

interface Hop {
  readonly time: string;
  readonly low: number;
  readonly high: number;
  readonly step: number;
  /** The text of its bins. */
  readonly bins: string;
}

const START = /^(\d[^,]{4,20}), *(\d{1,2}:[^,]{2,20}),([^,]+),([^,]+),([^,]+),[^,]+,/;
/** The step is printed rounded, so a bin that lies this share of a step under an edge is on it. */
const ROUNDING = 0.01;

/** A row that has been through a spreadsheet, as the tool wrote it. */
function asWritten(line: string): string {
  const plain = line.includes('"') ? line.replaceAll('"', "") : line;
  return /^[^,]{0,30}[;\t]/.test(plain) ? plain.replaceAll(",", ".").replace(/[;\t]/g, ",") : plain;
}

function hopIn(line: string): Hop | undefined {
  const row = asWritten(line);
  const match = START.exec(row);
  if (!match) return undefined;
  const [low, high, step] = [Number(match[3]), Number(match[4]), Number(match[5])];
  if (!(step > 0 && high > low && high < Infinity)) return undefined;
  return { time: `${match[1].trim()} ${match[2].trim()}`, low, high, step, bins: row.slice(match[0].length) };
}

const binCount = ({ low, high, step }: Hop): number => Math.round((high - low) / step);

function cellsOf({ bins }: Hop): string[] {
  const cells = bins.split(",");
  while (cells.at(-1)?.trim() === "") cells.pop();
  return cells;
}

const repeatsLastBin = (hop: Hop, cells: readonly string[]): boolean =>
  cells.length > binCount(hop) && cells.at(-1)?.trim() === cells.at(-2)?.trim();

function isCutShort(hop: Hop, before: Hop | undefined): boolean {
  const [cells, earlier] = [cellsOf(hop), cellsOf(before ?? hop)];
  const least = before && binCount(before) === binCount(hop) ? earlier.length : binCount(hop);
  return cells.length < least || earlier.every((cell) => decimalsOf(cell) > decimalsOf(cells.at(-1) ?? ""));
}

function toolOf(hop: Hop): string {
  if (repeatsLastBin(hop, cellsOf(hop))) return "rtl_power";
  return hop.time.includes(".", 10) ? "hackrf_sweep" : "soapy_power";
}

const isLast = (bins: string, end: number): boolean => /^[, ]*$/.test(bins.slice(end, end + 20));

function addBins(log: SweepLog, hop: Hop): void {
  const [first, end] = log.band.map((edge) => Math.ceil((edge - hop.low) / hop.step - ROUNDING));
  // Cropping leaves rtl_power a bin or two more than its frequencies say.
  if (end <= 0 || first > binCount(hop) + 2) return;
  const [{ bins }, count] = [hop, binCount(hop)];
  for (let bin = 0, from = 0, before = 0; bin < end && from < bins.length; bin++) {
    const comma = bins.indexOf(",", from);
    const to = comma < 0 ? bins.length : comma;
    if (bin >= first) {
      const value = readNumber(bins, from, to);
      const isSpare = bin >= count && isLast(bins, to) && (Number.isNaN(value) || value === before);
      if (!isSpare) log.addBin(value);
      before = value;
    } else if (bin === first - 1) before = readNumber(bins, from, to);
    from = to + 1;
  }
}

export const rtlPower: Format = {
  options: ["band", "unit", "missing"],
  recognises(source) {
    const lines = firstLines(source);
    return lines.slice(0, 30).some((line, at) => {
      const hop = hopIn(line.trim());
      if (!hop || !isMoment(hop.time) || hop.high < 1e4) return false;
      const spare = cellsOf(hop).length - binCount(hop);
      return spare <= 3 && (spare >= -1 || at === lines.length - 1);
    });
  },
  async read(source, settings) {
    const log = new SweepLog(settings);
    let before: Hop | undefined;
    let tool = "";
    await forEachLine(source, (line, number, hasEnd) => {
      if (line === "" || line.startsWith("#")) return;
      const hop = hopIn(line);
      if (!hop || (!hasEnd && isCutShort(hop, before))) return log.skipLine(number, hasEnd);
      tool ||= toolOf(hop);
      // All the hops of an rtl_power sweep have one time, which parts sweeps even if the log starts within one.
      const startsSweep = tool === "rtl_power" && before && hop.time !== before.time && hop.low < before.low;
      log.startHop(hop.low, hop.high, hop.time, startsSweep);
      try {
        addBins(log, hop);
      } catch (error) {
        throw placed(`line ${number}`, error);
      }
      before = hop;
    });
    return log.finish(`spectrum sweeps (${tool})`);
  },
};
