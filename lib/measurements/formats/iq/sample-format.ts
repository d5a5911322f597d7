/** What every recording of samples shares: its slots' power is measured whole, in a band, or across frequency. */
import { InputError } from "../../../input/input-error.js";
import type { ReadSettings } from "../../read-options.js";
import { type Label, TABLE_LIMITS } from "../../readings.js";
import type { Format, Recording } from "../format.js";
import type { Source } from "../source.js";
import { type Band, type Bins, binsIn, type Spectra, spanRead } from "../spectra.js";
import { blankSlots, tooSteady } from "./faults.js";
import { forEachSpectrum } from "./periodogram.js";
import { measurePower } from "./power.js";
import type { Samples } from "./samples.js";
import { binsOfRuns, cutIntoSlots, forEachSlot, type Slots, zoomedWidth } from "./slots.js";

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
  const width = channelWidth ?? zoomedWidth(samples, settings);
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
