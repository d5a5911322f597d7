/**
 * Where in frequency a recording is busy. The file is streamed twice. The first time keeps a sample of its slots,
 * from which each channel's floor and threshold are inferred as a replay's are. The second counts every slot.
 */
import { InputError, mustBe } from "../../input/input-error.js";
import { unitChiSquareQuantile } from "../calibration/noise.js";
import { openSource, placed, sourceOfBytes } from "../formats/source.js";
import { EVERY_FREQUENCY, megahertz, type Spectra, spanRead } from "../formats/spectra.js";
import { inferTrack } from "../inference/track.js";
import { quantile, spreadPlaces } from "../quantiles.js";
import { type SurveyOptions, type SurveySettings, surveySettings, unheeded } from "../read-options.js";
import { counted, roughly, toDecibels } from "../readings.js";
import { allowForChance, type Levels } from "./chance.js";
import { type Channel, type ChannelPlan, forEachRow, planChannels } from "./channels.js";
import { findSteadyCarriers } from "./steady-carriers.js";
import { Waterfall, type WaterfallRow } from "./waterfall.js";

/** One channel of a survey, as a tidy row. */
export type SurveyChannel = {
  /** Its ends in hertz, which may be given to `band`. */
  low: number;
  high: number;
  /** The share of its slots that are busy, or null if it has no reading. */
  occupancy: number | null;
  /** Its mean noise power in dB, or null if that is zero. Under a steady carrier, it is that of its neighbours. */
  floorDb: number | null;
};

/** What `survey` found in a recording. */
export interface Survey {
  slots: number;
  /** In rising order of frequency. */
  channels: SurveyChannel[];
  /** Rows for `heatMap`, of at most 256 frequencies by 128 times. */
  waterfall: WaterfallRow[];
  /** What was read, in words. */
  read: { format: string; slots: string; channels: string; unit: string };
  warnings: string[];
}

/** The floors are inferred from so many slots at most, and so many readings in all. */
const SAMPLE = { slots: 2_048, readings: 8e6 };
/** With fewer slots, a channel's own history tells little. */
const FEW_SLOTS = 10;
/** The chance that noise takes a steady carrier below its threshold. */
const FADE = 1e-4;

async function inferColumns(spectra: Spectra, plan: ChannelPlan): Promise<(Levels & { quartile: number })[]> {
  const places = spreadPlaces(
    spectra.slotCount,
    Math.min(SAMPLE.slots, Math.floor(SAMPLE.readings / plan.columns)),
  );
  const placeOf = new Map(Array.from(places, (slot, place) => [slot, place]));
  const sample = new Float32Array(places.length * plan.columns).fill(Number.NaN);
  await forEachRow(
    spectra,
    plan,
    (slot) => placeOf.has(slot),
    (slot, row) => sample.set(row, (placeOf.get(slot) as number) * plan.columns),
  );
  const trackOf = (column: number): Float64Array =>
    places.map((_, place) => sample[place * plan.columns + column]);
  const estimates = Array.from({ length: plan.columns }, (_, column) => inferTrack(trackOf(column)));
  return allowForChance(estimates, trackOf).map((levels, column) => ({
    ...levels,
    quartile: quantile(
      trackOf(column).filter((power) => power >= 0),
      0.25,
    ),
  }));
}

/** A channel whose own floor is a carrier is free only where it falls towards its neighbours' floor. */
function underCarrier({ floor: level, samples }: Levels, floor: number): Levels {
  const lowest = samples > 0 && samples < 1e6 ? level * unitChiSquareQuantile(samples, FADE) : level;
  return { floor, samples, threshold: Math.min(Math.sqrt(level * floor), lowest) };
}

/** Some channels' frequencies, with neighbours run together. */
function spansOf(channels: readonly Channel[], indices: readonly number[]): string {
  const starts = indices.filter((index, i) => indices[i - 1] !== index - 1);
  const ends = indices.filter((index, i) => indices[i + 1] !== index + 1);
  const spans = starts.slice(0, 5).map((start, i) => megahertz(channels[start].low, channels[ends[i]].high));
  return spans.join(", ") + (starts.length > spans.length ? ` and ${starts.length - spans.length} more` : "");
}

async function surveySpectra(
  spectra: Spectra,
  { channelWidth, ...settings }: SurveySettings,
): Promise<Survey> {
  const band = settings.band ?? EVERY_FREQUENCY;
  spanRead(spectra.tunings, band);
  const { slotCount: slots } = spectra;
  const binWidth = spectra.tunings.reduce((most, { width }) => Math.max(most, width), 0);
  const isTooNarrow = channelWidth !== undefined && channelWidth < 0.99 * binWidth;
  const plan = planChannels(spectra, band, isTooNarrow ? undefined : channelWidth);
  const { channels } = plan;
  const estimates = await inferColumns(spectra, plan);
  const { carriers, spikes } = findSteadyCarriers(channels, estimates);
  const levels = channels.map((_, i) =>
    carriers.has(i) ? underCarrier(estimates[i], carriers.get(i) as number) : estimates[i],
  );

  const thresholds = Float64Array.from(levels, ({ threshold }) => threshold);
  const [busy, heard] = [new Int32Array(channels.length), new Int32Array(channels.length)];
  const waterfall = new Waterfall(channels, slots);
  await forEachRow(
    spectra,
    plan,
    () => true,
    (slot, row) => {
      for (let i = 0; i < thresholds.length; i++) {
        if (row[i] >= 0) heard[i]++;
        if (row[i] > thresholds[i]) busy[i]++;
      }
      waterfall.add(slot, row);
    },
  );

  const width = roughly((channels[0].high - channels[0].low) / 1e3);
  const warnings = [
    isTooNarrow && `--channel-width is less than a bin, so each bin of ${roughly(binWidth)} Hz is a channel`,
    slots < FEW_SLOTS &&
      `with ${counted(slots, "slot")}, little but the neighbours can show that a channel is busy`,
    carriers.size > 0 &&
      `always above the neighbours' floor, so taken as a steady carrier: ${spansOf(channels, [...carriers.keys()])}`,
    spikes.length > 0 &&
      `taken as the receiver's DC spike, and not as a carrier: ${spansOf(channels, spikes)}`,
  ].filter((warning) => warning !== false);
  return {
    slots,
    channels: channels.map(({ low, high }, i) => ({
      low,
      high,
      occupancy: heard[i] > 0 && levels[i].threshold >= 0 ? busy[i] / heard[i] : null,
      floorDb: estimates[i].quartile > 0 ? toDecibels(levels[i].floor) : null,
    })),
    waterfall: waterfall.rows(spectra.secondsAt),
    read: {
      format: spectra.format,
      slots: `${slots}: ${spectra.slots}`,
      channels: `${channels.length} of ${width} kHz, from ${megahertz(channels[0].low, channels[channels.length - 1].high)}`,
      unit: spectra.unit,
    },
    warnings: [...spectra.warnings, ...warnings],
  };
}

/**
 * Each channel's noise floor and occupancy in a log of sweeps or a recording of IQ, with no labels needed, and a
 * waterfall to draw. A file of any size is streamed.
 *
 * @example const { channels, waterfall } = await survey("roof.csv", { channelWidth: 25e3 });
 */
export async function survey(file: string | Uint8Array, options: SurveyOptions = {}): Promise<Survey> {
  const isPath = typeof file === "string";
  if (!(isPath ? /^[^\n\0]+$/.test(file) : ArrayBuffer.isView(file)))
    throw mustBe("the recording", "a file's path or its bytes", file);
  const settings = surveySettings(options);
  const { formatOf } = await import("../formats/catalogue.js");
  try {
    const source = isPath ? await openSource(file) : sourceOfBytes(file);
    // A band tells the formats that a doubtful column is one of frequencies.
    const format = formatOf(source, { ...settings, band: settings.band ?? [-Infinity, Infinity] });
    if (!format.spectra) {
      // A file that is no table either has a better message of its own.
      const { format: kind } = await format.read(source, settings);
      throw new InputError(`a survey needs spectrum sweeps or IQ, and this is ${kind}: give it to replay`);
    }
    const spectra = await format.spectra(source, settings, settings.channelWidth);
    const result = await surveySpectra(spectra, settings);
    return {
      ...result,
      warnings: [...result.warnings, ...unheeded(settings, format.options, spectra.format)],
    };
  } catch (error) {
    throw isPath ? placed(`cannot read ${JSON.stringify(file)}`, error) : error;
  }
}
