/**
 * The logs of rtl_power, hackrf_sweep and soapy_power. A row is one hop of a sweep:
 *
 *   date, time, Hz low, Hz high, Hz step, samples, dB, dB, …
 *
 * The tools differ, as their sources show (rtl_power.c, hackrf_sweep.c, and soapy_power's writer.py):
 *
 *   tool             bin i of n is centred on           clock   power
 *   rtl_power        (low + high)/2 + (i − n/2) step    local   dB, with the last bin printed twice
 *   keenerd's fork   low + i step                       local   dB to two decimals, or linear with -L
 *   soapy_power      low + i step                       UTC     dB, or linear with -l
 *   hackrf_sweep     low + (i + ½) step                 local   dB
 *
 * With -c, rtl_power prints a bin or two more than its frequencies span. A hop of one bin is the power of the
 * whole hop. With -E, the fork writes seconds since 1970 and the receiver's name in place of the date and time.
 */
import type { PowerUnit } from "../readings.js";
import type { Format } from "./format.js";
import { placed } from "./source.js";
import { type Bins, evenBins } from "./spectra.js";
import { frequencyIn, unquoted } from "./sweeps/frequencies.js";
import { decimalsOf, type LogKind, type ReadHops } from "./sweeps/hops.js";
import { sweepFormat } from "./sweeps/sweep-format.js";
import { isMissing, isMoment, readNumber } from "./table/cells.js";
import { firstLines, forEachLine } from "./text-chunks.js";

interface Row {
  readonly time: string;
  readonly low: number;
  readonly high: number;
  readonly step: number;
  /** The texts of its step, its samples and its bins. */
  readonly stepText: string;
  readonly samples: string;
  readonly bins: string;
}

type Tool = "rtl_power" | "rtl_power, keenerd's fork" | "soapy_power" | "hackrf_sweep";

const START = /^(\d[^,]{4,20}), *([^,]{1,255}),([^,]+),([^,]+),([^,]+),([^,]+),/;
const TIME = /^\d{1,2}:.{2,20}$/;
const EPOCH = /^\d{9,10}(?:\.\d+)?$/;
/** A hop of hackrf_sweep is a quarter of its FFT, whose size it prints as the samples. */
const HACKRF_HOP = 5e6;
/** The longest FFT of rtl_power. */
const MOST_HOP_BINS = 2 ** 21;
/** The step is printed to two decimals. */
const STEP_ROUNDING = 0.005;

/** A row that has been through a spreadsheet, as the tool wrote it. */
function asWritten(line: string): string {
  const plain = /^"[^"]*"$/.test(line) ? line.slice(1, -1) : unquoted(line);
  return /^[^,]{0,30}[;\t]/.test(plain) ? plain.replaceAll(",", ".").replace(/[;\t]/g, ",") : plain;
}

const numberIn = (cell: string): number => Number(cell) || frequencyIn(cell.trim());

function rowIn(line: string): Row | undefined {
  const text = asWritten(line);
  const match = START.exec(text);
  if (!match) return undefined;
  const [date, clock] = [match[1].trim(), match[2].trim()];
  const time = TIME.test(clock) ? `${date} ${clock}` : EPOCH.exec(String(numberIn(date)))?.[0];
  const [low, high, step] = [numberIn(match[3]), numberIn(match[4]), numberIn(match[5])];
  if (!(time && step > 0 && step < 2 * (high - low) && high < Infinity)) return undefined;
  return { time, low, high, step, stepText: match[5], samples: match[6], bins: text.slice(match[0].length) };
}

const spannedBins = ({ low, high, step }: Row): number => Math.round((high - low) / step);
/** How far the rounding of the step may put that count out. */
const slackOf = (row: Row): number => Math.floor((spannedBins(row) * STEP_ROUNDING) / row.step);

function cellsOf({ bins }: Row): string[] {
  const cells = bins.split(",").map((cell) => cell.trim());
  while (cells.at(-1) === "") cells.pop();
  return cells;
}

function repeatsLastBin(row: Row, cells: readonly string[]): boolean {
  const last = cells[cells.length - 1];
  const isOver = cells.length > spannedBins(row) || (slackOf(row) > 0 && cells.length % 2 === 1);
  return isOver && (last === cells.at(-2) || isMissing(last));
}

function isCutShort(row: Row, before: Row | undefined): boolean {
  const [cells, earlier] = [cellsOf(row), cellsOf(before ?? row)];
  const least = before && spannedBins(before) === spannedBins(row) ? earlier.length : spannedBins(row);
  return cells.length < least || earlier.every((cell) => decimalsOf(cell) > decimalsOf(cells.at(-1) ?? ""));
}

function toolOf(row: Row): Tool {
  if (repeatsLastBin(row, cellsOf(row))) return "rtl_power";
  const isQuarter = row.high - row.low === HACKRF_HOP && Number(row.samples) === 4 * spannedBins(row);
  if (isQuarter || /:\d\d\.\d/.test(row.time)) return "hackrf_sweep";
  const decimals = decimalsOf(row.stepText);
  if (decimals < 0) return "rtl_power, keenerd's fork";
  const hasTwoDecimals = decimals === 2 && cellsOf(row).every((cell) => decimalsOf(cell) <= 2);
  return hasTwoDecimals ? "rtl_power" : "soapy_power";
}

function unitOf(row: Row, tool: Tool): PowerUnit | undefined {
  const cells = cellsOf(row).filter((cell) => !isMissing(cell));
  if (cells.length > 0 && cells.every((cell) => /^-?\d{1,3}\.\d\d$/.test(cell))) return "dB";
  const isLinear = !cells.some((cell) => Number(cell) < 0) && cells.some((cell) => decimalsOf(cell) > 2);
  return tool === "rtl_power, keenerd's fork" && isLinear ? "linear" : undefined;
}

function binsOf(row: Row, tool: Tool): Bins {
  const { low, high, step } = row;
  const [cells, spanned, middle] = [cellsOf(row), spannedBins(row), (low + high) / 2];
  const repeats = repeatsLastBin(row, cells);
  const printed = cells.length - Number(repeats);
  // A row that is cut short, or run together with the next, does not tell the number of bins.
  const isWhole = printed >= spanned - slackOf(row) && printed <= spanned + slackOf(row) + 2;
  const count = Math.max(1, isWhole ? printed : Math.min(spanned, MOST_HOP_BINS));
  const width = Math.abs((high - low) / count - step) <= 2 * STEP_ROUNDING ? (high - low) / count : step;
  if (tool === "hackrf_sweep" || count === 1)
    return { centres: evenBins(low + width / 2, width, count), width, lead: width / 2 };
  const first = count > spanned ? middle - Math.floor(count / 2) * width : low;
  return { centres: evenBins(first, width, count), width, lead: 0, tuning: middle };
}

function readBins(text: string, from: number, to: number, numbers: Float64Array): number {
  let bin = 0;
  for (let start = 0; bin < to && start < text.length; bin++) {
    const comma = text.indexOf(",", start);
    const end = comma < 0 ? text.length : comma;
    if (bin >= from) numbers[bin - from] = readNumber(text, start, end);
    start = end + 1;
  }
  return Math.max(0, bin - from);
}

const readHops: ReadHops = async (source, log) => {
  const tunings = new Map<number, { bins: Bins; high: number; step: number }[]>();
  let before: Row | undefined;
  let first: (LogKind & { tool: Tool; unit?: PowerUnit }) | undefined;
  await forEachLine(source, (line, number, hasEnd) => {
    if (line === "" || line.startsWith("#")) return;
    const row = rowIn(line);
    if (!row || (!hasEnd && isCutShort(row, before))) return log.skipLine(number, hasEnd);
    if (!first) {
      const tool = toolOf(row);
      const zone = tool === "soapy_power" || EPOCH.test(row.time) ? "utc" : "local";
      first = { tool, zone, unit: unitOf(row, tool), format: `spectrum sweeps (${tool})` };
    }
    const { low, high, step, time } = row;
    const known = tunings.get(low) ?? [];
    let bins = known.find((each) => each.high === high && each.step === step)?.bins;
    if (!bins) {
      bins = binsOf(row, first.tool);
      tunings.set(low, [{ bins, high, step }, ...known.slice(0, 100)]);
    }
    const read = (from: number, to: number, numbers: Float64Array): number => {
      try {
        return readBins(row.bins, from, to, numbers);
      } catch (error) {
        throw placed(`line ${number}`, error);
      }
    };
    log.add({ bins, time, unit: first.unit, read });
    before = row;
  });
  return first ?? { format: "spectrum sweeps" };
};

export const rtlPower: Format = sweepFormat((source) => {
  const lines = firstLines(source);
  return lines.slice(0, 30).some((line, at) => {
    const row = rowIn(line.trim());
    if (!row || !(isMoment(row.time) || EPOCH.test(row.time)) || row.high < 1e4) return false;
    const spare = cellsOf(row).length - spannedBins(row);
    return spare <= 3 + slackOf(row) && (spare >= -1 - slackOf(row) || at === lines.length - 1);
  });
}, readHops);
