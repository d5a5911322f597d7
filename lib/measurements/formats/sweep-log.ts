/** Turns the bins of spectrum sweeps into slots: a sweep is a slot, and its power is the mean over the band. */
import { InputError } from "../../input/input-error.js";
import { median } from "../quantiles.js";
import type { ReadSettings } from "../read-options.js";
import { checkTableSize, counted, fromDecibels } from "../readings.js";
import { secondsOfMoments } from "../timing/clock.js";
import type { Recording } from "./format.js";
import { copyOf } from "./text-chunks.js";

const megahertz = (low: number, high: number): string =>
  `${[low, high].map((hertz) => Number((hertz / 1e6).toFixed(6))).join(" to ")} MHz`;

/** A number's decimals. A last number with fewer than those before it was cut short. */
export const decimalsOf = (cell: string): number => /\.(\d*)/.exec(cell)?.[1].length ?? -1;

export class SweepLog {
  readonly band: readonly [number, number];
  /** By sweep: its time, its hops, its bins in the band, those that hold a reading, and their sum. */
  private readonly times: string[] = [];
  private readonly hops: number[] = [];
  private readonly bins: number[] = [];
  private readonly heard: number[] = [];
  private readonly sums: number[] = [];
  private firstHop = Number.NaN;
  private span = [Infinity, -Infinity];
  private truncated = false;
  private strays = { first: 0, count: 0 };
  private readonly marks: Map<number, number>;

  constructor(private readonly settings: ReadSettings) {
    this.band = settings.band ?? [-Infinity, Infinity];
    this.marks = new Map(settings.missingValues.map((value) => [value, 0]));
  }

  /** Starts a hop. Hops may come in any order, so a sweep ends where its first frequency recurs. */
  startHop(low: number, high: number, time: string, startsSweep = false): void {
    if (startsSweep || low === this.firstHop || this.times.length === 0) {
      checkTableSize(this.times.push(copyOf(time)), 1);
      for (const totals of [this.hops, this.bins, this.heard, this.sums]) totals.push(0);
      this.firstHop = low;
    }
    this.hops[this.hops.length - 1]++;
    if (low < this.span[0]) this.span[0] = low;
    if (high > this.span[1]) this.span[1] = high;
  }

  /** Adds a bin that lies in the band. NaN is a bin with no reading. */
  addBin(value: number): void {
    const sweep = this.bins.length - 1;
    this.bins[sweep]++;
    const marked = this.marks.size > 0 ? this.marks.get(value) : undefined;
    if (marked !== undefined) return void this.marks.set(value, marked + 1);
    const power = this.settings.unit === "linear" ? value : fromDecibels(value);
    if (!(power > 0 && power < Infinity)) return;
    this.heard[sweep]++;
    this.sums[sweep] += power;
  }

  /** Notes a line that is no part of a sweep. If the file ends in it, it is a hop that was cut short. */
  skipLine(number: number, hasEnd: boolean): void {
    if (hasEnd) this.strays = { first: this.strays.first || number, count: this.strays.count + 1 };
    else this.truncated = true;
  }

  private warnings(whole: readonly number[]): string[] {
    const last = this.times.length - 1;
    const lostLast = whole.at(-1) !== last;
    const others = last + 1 - whole.length - Number(lostLast);
    const { first, count } = this.strays;
    return [
      (lostLast || this.truncated) && "the last sweep is truncated, and is dropped",
      others > 0 && `dropped, with more or fewer bins than the rest: ${counted(others, "sweep")}`,
      count > 0 &&
        `line ${first}${count > 1 ? ` (and ${count - 1} more)` : ""}: skipped, as no part of a sweep`,
      !this.settings.band && "a slot's power is the mean of the whole sweep: choose a channel with --band",
    ].filter((warning) => warning !== false);
  }

  finish(format: string): Recording {
    const { hops, bins, band, span, settings } = this;
    if (hops.length === 0) throw new InputError("there must be a whole sweep, and the first is truncated");
    // The last sweep may be truncated, so it has no say in what is usual.
    const usual = (counts: number[]): number =>
      Math.ceil(median(counts.length > 1 ? counts.slice(0, -1) : counts));
    const [usualHops, usualBins] = [usual(hops), usual(bins)];
    if (usualBins === 0) {
      const got = megahertz(band[0], band[1]);
      throw new InputError(
        `--band must hold a bin of the sweeps, which cover ${megahertz(span[0], span[1])} (got ${got})`,
      );
    }
    const whole = [...hops.keys()].filter(
      (sweep) => bins[sweep] === usualBins && (sweep < hops.length - 1 || hops[sweep] >= usualHops),
    );
    if (whole.length === 0) throw new InputError("the sweeps must cover the same bins, and they differ");
    const times = whole.map((sweep) => this.times[sweep] || null);
    const power = Float64Array.from(whole, (sweep) => this.sums[sweep] / this.heard[sweep]);
    const seconds = secondsOfMoments(times);
    const covered = megahertz(Math.max(band[0], span[0]), Math.min(band[1], span[1]));
    return {
      format,
      tracks: [
        {
          receivers: [""],
          power: [power],
          truth: times.map(() => null),
          times,
          clock: seconds && { seconds, start: 0 },
        },
      ],
      slots: `a sweep each, as the mean of ${counted(usualBins, "bin")} from ${covered}`,
      unit: settings.unit ?? "dB",
      unitReason: settings.unit ? "given by --unit" : "as the format has it",
      truth: null,
      skipped: [],
      missingValues: [...this.marks].flatMap(([value, count]) => (count > 0 ? [{ value, count }] : [])),
      named: false,
      warnings: this.warnings(whole),
    };
  }
}
