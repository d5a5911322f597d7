/** Cuts a recording of samples into slots, and slots into the frames of a spectrum. */
import { InputError } from "../../../input/input-error.js";
import type { ReadSettings } from "../../read-options.js";
import { counted, roughly, toDecibels } from "../../readings.js";
import type { Bins } from "../spectra.js";
import { findOffsets } from "./offset.js";
import { binsOfFrames, type Framing } from "./periodogram.js";
import type { Samples } from "./samples.js";

const DEFAULT_SLOT_SAMPLES = 1_024;
/** The rate that gives frequencies to a recording that has none. */
const ASSUMED_RATE = 1e6;
/** With no width asked for, a slot has 16 frames, if that leaves from 64 to 1,024 bins. */
const FRAME = { inSlot: 16, least: 64, most: 1_024, longest: 1 << 20 };
/** A channel has this many bins, and by default its slot has as many frames. */
const FINE = 4;
/** An offset with this share of the noise's power earns a warning. */
const LARGE_OFFSET = 0.1;

/** A recording, cut into slots. */
export interface Slots {
  readonly samples: Samples;
  readonly framing: Framing;
  readonly count: number;
  readonly rate?: number;
  /** What each part of each channel reads at no voltage. */
  readonly zeros: Float64Array;
  /** What makes a slot, and what its power is, in words. */
  readonly rule: string;
  readonly measure: string;
  readonly warnings: string[];
}

const powerOfTwo = (round: (x: number) => number, x: number): number => 2 ** round(Math.log2(x));

/** The slot that the options ask for, and frames that resolve `width` hertz if the slot has room for them. */
function framingOf({ slotSamples, slotWidth }: ReadSettings, rate?: number, width?: number): Framing {
  if (slotWidth && !slotSamples && !rate)
    throw new InputError("--slot-width needs the sample rate: give --sample-rate or --slot-samples");
  const fine =
    width && Math.min(FRAME.longest, powerOfTwo(Math.ceil, (FINE * (rate ?? ASSUMED_RATE)) / width));
  const timed = slotWidth && rate && Math.max(1, Math.round(slotWidth * rate));
  const slot = slotSamples ?? timed ?? Math.max(DEFAULT_SLOT_SAMPLES, FINE * (fine ?? 0));
  const wanted = fine || Math.min(FRAME.most, powerOfTwo(Math.floor, slot / FRAME.inSlot));
  return { slot, frame: Math.min(Math.max(FRAME.least, wanted), powerOfTwo(Math.floor, slot)) };
}

export async function cutIntoSlots(
  samples: Samples,
  settings: ReadSettings,
  most: number,
  width?: number,
): Promise<Slots> {
  const { slotSamples, slotWidth, sampleRate = samples.rate } = settings;
  const rate = sampleRate ?? (slotSamples && slotWidth && slotSamples / slotWidth);
  const framing = framingOf(settings, rate, width);
  const length = framing.slot;
  const count = samples.runs.reduce((sum, run) => sum + Math.floor(run.count / length), 0);
  const total = samples.runs.reduce((sum, run) => sum + run.count, 0);
  if (count < 1 || count > most) {
    const got = `${length}, which gives ${count} from ${counted(total, "sample")}`;
    throw new InputError(`--slot-samples must give from 1 to ${counted(most, "slot")} (got ${got})`);
  }
  const { zeros, strength, isWrapped } = await findOffsets(samples, settings.keepDc);
  const warnings = [...samples.warnings];
  if (!slotSamples && !slotWidth)
    warnings.push(`a slot is taken as ${length} samples: choose another length with --slot-samples`);
  if (isWrapped)
    warnings.push(
      `even the quiet samples are near full scale, so the receiver is overloaded, or the sample type is not ${samples.type.name}: see --sample-type`,
    );
  if (strength > LARGE_OFFSET) {
    const level = strength < Infinity ? `, at ${toDecibels(strength).toFixed(1)} dB over the noise,` : "";
    warnings.push(`a DC offset${level} is removed: if it is a carrier on the very centre, give --keep-dc`);
  }
  const spare = total - count * length;
  const rule = [
    `${counted(length, "sample")} each`,
    rate ? ` (${roughly(length / rate)} s)` : "",
    spare > 0 ? `, with ${counted(spare, "sample")} left over` : "",
  ].join("");
  const measure = `the mean square of the samples${strength > 0 ? " less their DC offset" : ""}, over full scale`;
  return { samples, framing, count, rate, zeros, rule, measure, warnings };
}

/** Each run's bins, which are the same object where the tuning is, and what was assumed for them. */
export function binsOfRuns({ samples, framing, rate }: Slots, { centre }: ReadSettings): [Bins[], string[]] {
  if (framing.frame < FINE)
    throw new InputError(`--slot-samples must be at least ${FINE} for a spectrum (got ${framing.slot})`);
  const known = new Map<number, Bins>();
  const bins = samples.runs.map((run) => {
    const tuning = centre ?? run.tuning ?? 0;
    if (!known.has(tuning))
      known.set(tuning, binsOfFrames(samples, framing.frame, rate ?? ASSUMED_RATE, tuning));
    return known.get(tuning) as Bins;
  });
  const isUntuned = centre === undefined && samples.type.parts === 2 && samples.runs[0].tuning === undefined;
  const warnings = [
    !rate && "the file does not give its sample rate, so frequencies are for 1 MHz: give --sample-rate",
    isUntuned && "the file does not give its tuning, so frequencies count from the centre: give --centre",
  ];
  return [bins, warnings.filter((warning) => warning !== false)];
}

/** Visits each slot with the index of its first sample and, if the rate is known, its time. */
export function forEachSlot(
  { samples, framing, rate = Number.NaN }: Slots,
  visit: (slot: number, first: number, seconds: number) => void,
): void {
  let slot = 0;
  for (const { first, count, seconds = first / rate } of samples.runs)
    for (let from = 0; from + framing.slot <= count; from += framing.slot)
      visit(slot++, first + from, seconds + from / rate);
}

/** A width of channel that shows some detail in a narrow band. A wide one needs no more than the usual bins. */
export function zoomedWidth(samples: Samples, { band, sampleRate }: ReadSettings): number | undefined {
  const span = band ? band[1] - band[0] : Infinity;
  return span < (sampleRate ?? samples.rate ?? ASSUMED_RATE) / FINE ? span / FINE : undefined;
}
