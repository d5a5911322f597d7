/** What every recording of samples shares: it is cut into slots, whose power is measured whole or in a band. */
import { InputError } from "../../../input/input-error.js";
import type { ReadSettings } from "../../read-options.js";
import { counted, type Label, roughly, TABLE_LIMITS, toDecibels } from "../../readings.js";
import type { Format, Recording } from "../format.js";
import type { Source } from "../source.js";
import { type Band, type Bins, binsIn, type Spectra, spanRead } from "../spectra.js";
import { blankSlots, tooSteady } from "./faults.js";
import { findOffsets } from "./offset.js";
import { binsOfFrames, type Framing, forEachSpectrum } from "./periodogram.js";
import { measurePower } from "./power.js";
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
interface Slots {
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

async function cutIntoSlots(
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
function binsOfRuns({ samples, framing, rate }: Slots, { centre }: ReadSettings): [Bins[], string[]] {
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

/** Each channel's power in a band. It is missing while the receiver is tuned elsewhere. */
async function measureBand(
  { samples, zeros, framing, count }: Slots,
  bins: readonly Bins[],
  band: Band,
): Promise<Float64Array[]> {
  const power = Array.from({ length: samples.channels }, () => new Float64Array(count).fill(Number.NaN));
  const ranges = bins.map((each) => binsIn(each, band));
  await forEachSpectrum(
    samples,
    zeros,
    framing,
    () => true,
    (slot, run, channel, spectrum) => {
      const [from, to] = ranges[run];
      if (from < to) power[channel][slot] = spectrum.subarray(from, to).reduce((sum, each) => sum + each);
    },
  );
  return power;
}

/** Visits each slot with the index of its first sample and, if the rate is known, its time. */
function forEachSlot(
  { samples, framing, rate = Number.NaN }: Slots,
  visit: (slot: number, first: number, seconds: number) => void,
): void {
  let slot = 0;
  for (const { first, count, seconds = first / rate } of samples.runs)
    for (let from = 0; from + framing.slot <= count; from += framing.slot)
      visit(slot++, first + from, seconds + from / rate);
}

async function readSlots(samples: Samples, settings: ReadSettings): Promise<Recording> {
  const [{ type, channels, labels, start }, { band }] = [samples, settings];
  const most = Math.min(TABLE_LIMITS.slots, Math.floor(TABLE_LIMITS.cells / channels));
  const slots = await cutIntoSlots(samples, settings, most, band && band[1] - band[0]);
  const { count, rate, framing, warnings } = slots;
  if (settings.free && !rate)
    throw new InputError(
      "--free is in seconds, and the file does not give its sample rate: give --sample-rate",
    );
  const [bins, assumed] = band ? binsOfRuns(slots, settings) : [[], []];
  const span = band ? `, from ${spanRead(bins, band)}` : "";
  const power = band
    ? await measureBand(slots, bins, band)
    : await measurePower(samples, slots.zeros, framing.slot, count);
  const tunings = [...new Set(samples.runs.flatMap(({ tuning }) => tuning ?? []))];
  if (tunings.length > 1 && !band) {
    const some = tunings
      .slice(0, 2)
      .map((hertz) => `${hertz / 1e6} MHz`)
      .join(", ");
    warnings.push(
      `the captures are tuned to ${tunings.length} frequencies (${some}), but read as one channel: choose one with --band`,
    );
  }
  const blanked = blankSlots(power, type);
  const areMissing = settings.missingValues.includes(0);

  const truth: Label[] = new Array(count).fill(null);
  const seconds = rate ? new Float64Array(count) : undefined;
  forEachSlot(slots, (slot, first, time) => {
    if (labels) truth[slot] = labels.labelOf(first, first + framing.slot);
    if (seconds) seconds[slot] = time;
  });
  const receivers = power.map((_, channel) => (channels > 1 ? `channel ${channel}` : ""));
  const clock = seconds && { seconds, start, duration: rate && framing.slot / rate, zone: "utc" as const };
  return {
    format: samples.format,
    tracks: [{ receivers, power, truth, times: new Array(count).fill(null), clock }],
    slots: slots.rule + span,
    unit: "linear",
    unitReason: slots.measure,
    truth: labels?.truth ?? null,
    skipped: labels?.skipped ?? [],
    headings: labels?.names,
    missingValues: areMissing ? [{ value: 0, count: blanked.zeros }] : [],
    silent: areMissing ? 0 : blanked.zeros,
    named: false,
    warnings: [
      ...warnings,
      ...assumed,
      ...(labels?.warnings() ?? []),
      ...(band && tunings.length > 1 ? [] : blanked.warnings),
      ...(blanked.zeros > 0 ? [] : tooSteady(power, type, framing.slot)),
    ],
  };
}

/** A survey holds nothing for each slot, so it may have far more than a replay. */
const MOST_SURVEYED_SLOTS = 1e9;

async function readSpectra(
  samples: Samples,
  settings: ReadSettings,
  channelWidth?: number,
): Promise<Spectra> {
  const { band } = settings;
  const span = band ? band[1] - band[0] : Infinity;
  const width =
    channelWidth ??
    (span < (settings.sampleRate ?? samples.rate ?? ASSUMED_RATE) / FINE ? span / FINE : undefined);
  const slots = await cutIntoSlots(samples, settings, MOST_SURVEYED_SLOTS, width);
  const { framing, rate, zeros } = slots;
  const [bins, assumed] = binsOfRuns(slots, settings);
  const others =
    samples.channels > 1 ? [`only the first of the file's ${samples.channels} receivers is surveyed`] : [];
  return {
    format: samples.format,
    slots: slots.rule,
    unit: `dB: ${slots.measure}`,
    slotCount: slots.count,
    tunings: [...new Set(bins)],
    addsUp: true,
    warnings: [...slots.warnings, ...assumed, ...others],
    secondsAt(slot) {
      if (!rate) return undefined;
      let before = 0;
      for (const { first, count, seconds = first / rate } of samples.runs) {
        const own = Math.floor(count / framing.slot);
        if (slot < before + own) return seconds + ((slot - before) * framing.slot) / rate;
        before += own;
      }
      return undefined;
    },
    scan: (isWanted, take) =>
      forEachSpectrum(samples, zeros, framing, isWanted, (slot, run, channel, power) => {
        if (channel === 0) take(slot, bins[run], power);
      }),
  };
}

/** A format of samples, from what tells it and what finds its samples. */
export function sampleFormat(
  recognises: Format["recognises"],
  open: (source: Source, settings: ReadSettings) => Promise<Samples>,
  options: Format["options"] = [],
): Format {
  return {
    options: ["slotSamples", "sampleRate", "band", "centre", "keepDc", "missing", ...options],
    recognises,
    read: async (source, settings) => readSlots(await open(source, settings), settings),
    spectra: async (source, settings, width) => readSpectra(await open(source, settings), settings, width),
  };
}
