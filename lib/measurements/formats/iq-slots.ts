/** Cuts a recording of samples into slots. Raw IQ and SigMF share this. */
import { InputError } from "../../input/input-error.js";
import type { ReadSettings } from "../read-options.js";
import { counted, type Label, roughly, TABLE_LIMITS } from "../readings.js";
import type { Recording } from "./format.js";
import { type ByteRange, measurePower, type SampleType } from "./iq-samples.js";
import type { Source } from "./source.js";

/** Samples that follow each other with no gap and no retuning. No slot spans two runs. */
export interface Run {
  readonly ranges: ByteRange[];
  /** The index of its first sample in the file. */
  readonly first: number;
  count: number;
  /** Seconds from the start of the recording, if the samples before it do not tell. */
  readonly seconds?: number;
}

export interface Samples {
  readonly source: Source;
  readonly type: SampleType;
  readonly channels: number;
  readonly runs: readonly Run[];
  /** Samples a second, if the file tells. */
  readonly rate?: number;
  /** The time of the start, in seconds since 1970, if the file tells. */
  readonly start?: number;
  /** The label of the samples from one index up to another. It is asked in rising order. */
  labelOf?(from: number, to: number): Label;
}

const DEFAULT_SLOT_SAMPLES = 1_024;

/** The range less a last sample that is cut short, with a warning if there is one. */
export function wholeSamples({ from, to }: ByteRange, frameBytes: number): [ByteRange, string[]] {
  const spare = (to - from) % frameBytes;
  const warning = `the last sample is truncated, and is dropped (${counted(spare, "byte")})`;
  return [{ from, to: to - spare }, spare > 0 ? [warning] : []];
}

function slotLength(
  stated: number | undefined,
  settings: ReadSettings,
): [number, number | undefined, string[]] {
  const { slotSamples, slotWidth, sampleRate: rate = stated } = settings;
  if (slotSamples) return [slotSamples, rate ?? (slotWidth && slotSamples / slotWidth), []];
  if (slotWidth && rate) return [Math.max(1, Math.round(slotWidth * rate)), rate, []];
  if (slotWidth)
    throw new InputError("--slot-width needs the sample rate: give --sample-rate or --slot-samples");
  const warning = `a slot is taken as ${DEFAULT_SLOT_SAMPLES} samples: choose another length with --slot-samples`;
  return [DEFAULT_SLOT_SAMPLES, rate, [warning]];
}

/** Marks slots of zeros, NaN or infinities as missing, and counts them. */
function dropFaulty(power: readonly Float64Array[]): number {
  let faulty = 0;
  for (const column of power) {
    for (let slot = 0; slot < column.length; slot++) {
      if (column[slot] > 0 && column[slot] < Infinity) continue;
      column[slot] = Number.NaN;
      faulty++;
    }
  }
  return faulty;
}

export async function readSlots(
  { source, type, channels, runs, labelOf, start, ...stated }: Samples,
  settings: ReadSettings,
): Promise<Omit<Recording, "format" | "truth">> {
  const [length, rate, warnings] = slotLength(stated.rate, settings);
  if (settings.free && !rate)
    throw new InputError(
      "--free is in seconds, and the file does not give its sample rate: give --sample-rate",
    );
  const slots = runs.reduce((sum, { count }) => sum + Math.floor(count / length), 0);
  const most = Math.min(TABLE_LIMITS.slots, Math.floor(TABLE_LIMITS.cells / channels));
  const total = runs.reduce((sum, { count }) => sum + count, 0);
  if (slots < 1 || slots > most) {
    const got = `${length}, which gives ${slots} from ${counted(total, "sample")}`;
    throw new InputError(`--slot-samples must give from 1 to ${counted(most, "slot")} (got ${got})`);
  }

  const power = Array.from({ length: channels }, () => new Float64Array(slots));
  const truth: Label[] = new Array(slots).fill(null);
  const seconds = rate ? new Float64Array(slots) : undefined;
  let slot = 0;
  for (const { ranges, first, count, seconds: begins } of runs) {
    const end = slot + Math.floor(count / length);
    const part = power.map((column) => column.subarray(slot, end));
    if (end > slot) await measurePower(source, ranges, type, length, part);
    for (let from = first; slot < end; slot++, from += length) {
      if (labelOf) truth[slot] = labelOf(from, from + length);
      if (seconds && rate) seconds[slot] = (begins ?? first / rate) + (from - first) / rate;
    }
  }
  const faulty = dropFaulty(power);
  if (faulty > 0) {
    const cause = `check that the samples are ${type.name}`;
    warnings.push(`${counted(faulty, "reading")} of only zeros, or with NaN, taken as missing: ${cause}`);
  }

  const times = new Array(slots).fill(null);
  const receivers = power.map((_, channel) => (channels > 1 ? `channel ${channel}` : ""));
  const duration = rate && length / rate;
  const spare = total - slots * length;
  return {
    tracks: [{ receivers, power, truth, times, clock: seconds && { seconds, start, duration } }],
    slots: [
      `${counted(length, "sample")} each`,
      duration ? ` (${roughly(duration)} s)` : "",
      spare > 0 ? `, with ${counted(spare, "sample")} left over` : "",
    ].join(""),
    unit: "linear",
    unitReason: "the mean square of the samples, over full scale",
    skipped: [],
    missingValues: [],
    named: false,
    warnings,
  };
}
