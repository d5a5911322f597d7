/** Gathers the hops of a log into sweeps. A hop is the bins of one tuning, and a sweep visits each tuning once. */
import { InputError } from "../../../input/input-error.js";
import { median } from "../../quantiles.js";
import type { ReadSettings } from "../../read-options.js";
import { fromDecibels, type PowerUnit } from "../../readings.js";
import type { Clock } from "../../timing/track.js";
import type { Source } from "../source.js";
import type { Bins } from "../spectra.js";

export interface Hop {
  /** The same object each time that a tuning recurs. */
  readonly bins: Bins;
  readonly time: string;
  /** The unit, if the tool that wrote the hop leaves no doubt. */
  readonly unit?: PowerUnit;
  /** Writes the numbers of some bins to the start of an array, and counts them. A hop may be cut short. */
  read(from: number, to: number, numbers: Float64Array): number;
}

/** What the lines of a log are passed to. */
export interface HopLog {
  add(hop: Hop): void;
  /** Notes a line that is no part of a sweep. If the file ends in it, it is a hop that was cut short. */
  skipLine(number: number, hasEnd: boolean): void;
}

export interface LogKind {
  readonly format: string;
  readonly zone?: Clock["zone"];
  /** The heading of the times, which may name their unit. */
  readonly timeHeading?: string;
  readonly warnings?: readonly string[];
}

export type ReadHops = (source: Source, log: HopLog) => Promise<LogKind>;

interface UnitChoice {
  readonly unit: PowerUnit;
  readonly reason: string;
  readonly warning?: string;
}

/** The unit is told from so many values at the start. */
const FIRST_VALUES = 500;
const MOST_DECIBELS = 300;
const MOST_BINS = 5e6;

/** Tools with a switch for linear power print the same headings either way, so only the values can tell. */
function unitOf(values: readonly number[]): UnitChoice {
  if (values.some((value) => value < 0)) return { unit: "dB", reason: "there are negative readings" };
  if (values.some((value) => value > MOST_DECIBELS))
    return { unit: "linear", reason: "the readings are too large for dB" };
  if (median(values) < 1) return { unit: "linear", reason: "the readings are positive and close to 0" };
  const warning = "no reading is negative, and they are taken as dB: if they are linear, give --unit linear";
  return { unit: "dB", reason: "as such logs usually are", warning };
}

/** Numbers the sweeps of a log, and passes each hop on once the unit is known. */
export class Sweeps implements HopLog {
  readonly tunings = new Set<Bins>();
  /** How often each value of --missing has come. */
  readonly marks: Map<number, number>;
  /** The readings of no power at all. */
  silent = 0;
  choice?: UnitChoice;
  isTruncated = false;
  private sweep = -1;
  private readonly lastSweepOf = new Map<number, number>();
  /** The frequency at which a sweep starts. */
  private start = Number.NaN;
  private time = "";
  private binCount = 0;
  private numbers = new Float64Array(0);
  private readonly waiting: Hop[] = [];
  private readonly firstValues: number[] = [];
  private strays = { first: 0, count: 0 };

  constructor(
    { unit, missingValues }: Pick<ReadSettings, "unit" | "missingValues">,
    private readonly visit: (sweep: number, hop: Hop) => void,
  ) {
    this.marks = new Map(missingValues.map((value) => [value, 0]));
    if (unit) this.choice = { unit, reason: "given by --unit" };
  }

  add(hop: Hop): void {
    if (!this.tunings.has(hop.bins)) this.addTuning(hop.bins);
    if (hop.unit) this.choice ??= { unit: hop.unit, reason: "as the tool writes it" };
    this.waiting.push(hop);
    if (!this.choice) {
      const count = hop.read(0, hop.bins.centres.length, this.numbers);
      for (const value of this.numbers.subarray(0, count))
        if (Number.isFinite(value) && !this.marks.has(value)) this.firstValues.push(value);
    }
    if (this.choice || Math.max(this.firstValues.length, this.waiting.length) >= FIRST_VALUES) this.flush();
  }

  skipLine(number: number, hasEnd: boolean): void {
    if (hasEnd) this.strays = { first: this.strays.first || number, count: this.strays.count + 1 };
    else this.isTruncated = true;
  }

  private addTuning(bins: Bins): void {
    this.tunings.add(bins);
    this.binCount += bins.centres.length;
    if (this.binCount > MOST_BINS) throw new InputError("the sweeps must have at most 5 million bins");
    if (bins.centres.length > this.numbers.length) this.numbers = new Float64Array(bins.centres.length);
  }

  /** A sweep ends where the first tuning comes again, or any other does, since a hop may be lost. */
  private flush(): void {
    this.choice ??= unitOf(this.firstValues);
    for (const hop of this.waiting) {
      const low = hop.bins.centres[0];
      // A log may begin in the middle of a sweep.
      if (this.sweep < 0 || (low < this.start && hop.time !== this.time)) this.start = low;
      if (low === this.start || this.lastSweepOf.get(low) === this.sweep) this.sweep++;
      this.lastSweepOf.set(low, this.sweep);
      this.time = hop.time;
      this.visit(this.sweep, hop);
    }
    this.waiting.length = 0;
  }

  /** The linear power of some of a hop's bins, with NaN for no reading. It lasts until the next call. */
  powerOf(hop: Hop, from: number, to: number): Float64Array {
    const power = this.numbers.subarray(0, hop.read(from, to, this.numbers));
    const isLinear = this.choice?.unit === "linear";
    for (let bin = 0; bin < power.length; bin++) {
      const value = power[bin];
      power[bin] = Number.NaN;
      const marked = this.marks.size > 0 ? this.marks.get(value) : undefined;
      if (marked !== undefined) {
        this.marks.set(value, marked + 1);
        continue;
      }
      if (isLinear && value < 0) {
        const fix = `if it means "not heard", give --missing ${value}, or else give --unit dB`;
        throw new InputError(`a reading of linear power must not be negative (got ${value}): ${fix}`);
      }
      const linear = isLinear ? value : fromDecibels(value);
      if (linear > 0 && linear < Infinity) power[bin] = linear;
      else if (linear === 0) this.silent++;
    }
    return power;
  }

  /** Reads a whole log. Its warnings are those of the lines and the unit. */
  async read(source: Source, readHops: ReadHops): Promise<LogKind & UnitChoice & { warnings: string[] }> {
    const kind = await readHops(source, this);
    this.flush();
    if (this.sweep < 0) throw new InputError("there must be a whole sweep, and there is none");
    const choice = this.choice as UnitChoice;
    const warnings = [...(kind.warnings ?? [])];
    const { first, count } = this.strays;
    if (count > 0)
      warnings.push(
        `line ${first}${count > 1 ? ` (and ${count - 1} more)` : ""}: skipped, as no part of a sweep`,
      );
    if (choice.warning) warnings.push(choice.warning);
    return { ...kind, ...choice, warnings };
  }
}

/** A number's decimals. A last number with fewer than those before it was cut short. */
export const decimalsOf = (cell: string): number => /[.,](\d*)/.exec(cell)?.[1].length ?? -1;
