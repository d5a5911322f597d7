/** Groups a recording's bins into channels, and reads the channels' power slot by slot. */
import { InputError } from "../../input/input-error.js";
import { written } from "../../input/validation.js";
import { type Band, type Bins, binsIn, ROUNDING, type Spectra } from "../formats/spectra.js";

const MOST_CHANNELS = 200_000;
/** A receiver's DC spike reaches one bin to each side, or else this share of the bins. */
const SPIKE_REACH = 1 / 128;

export interface Channel {
  readonly low: number;
  high: number;
  /** Whether it holds the frequency that the receiver is tuned to. */
  isTuned: boolean;
  /** The column of its power away from any DC spike: its own, or an extra one. It has none if it is all in reach. */
  clearColumn?: number;
}

/** A column is a mean of bins. The first are the channels, in rising order. */
export interface ChannelPlan {
  readonly channels: readonly Channel[];
  readonly columns: number;
  /** For each tuning, each bin's channel, and its extra column. Either may be −1, for none. */
  readonly columnsOf: ReadonlyMap<Bins, { channel: Int32Array; extra: Int32Array }>;
  /** What turns a column's mean into its power. */
  readonly gains: Float64Array;
}

/** How many bins a bin lies from its tuning. */
const fromTuning = ({ centres, width, tuning = Infinity }: Bins, bin: number): number =>
  Math.abs(centres[bin] - tuning) / width;

const isInReach = (bins: Bins, bin: number): boolean =>
  fromTuning(bins, bin) <= Math.max(1, SPIKE_REACH * bins.centres.length) + 0.5;

function checkCount(count: number): void {
  if (count <= MOST_CHANNELS) return;
  const fix = "widen them with --channel-width, or take fewer with --band";
  throw new InputError(
    `a survey must have at most ${written(MOST_CHANNELS)} channels (got ${written(count)} or more): ${fix}`,
  );
}

/** The channels, and the channel of each bin in the band. With no `width`, bins of one frequency make a channel. */
function cutChannels(
  { tunings, addsUp }: Spectra,
  band: Band,
  width?: number,
): [Channel[], Map<Bins, Int32Array>] {
  const ranges = tunings.map((bins) => binsIn(bins, band));
  if (!width) checkCount(ranges.reduce((sum, [from, to]) => sum + to - from, 0));
  // Wide channels of IQ start from the edge of its band, which is the centre of its first bin.
  const startOf = (bins: Bins, bin: number): number => bins.centres[bin] - (addsUp && width ? 0 : bins.lead);
  const lowest = tunings.reduce((least, bins) => Math.min(least, startOf(bins, 0)), Infinity);
  const origin = Number.isFinite(band[0]) ? band[0] : lowest;
  const pieces: { bins: Bins; from: number; to: number; low: number; high: number }[] = [];
  for (const [i, bins] of tunings.entries()) {
    for (let bin = ranges[i][0]; bin < ranges[i][1]; bin++) {
      const start = startOf(bins, bin);
      const place = width ? Math.floor((bins.centres[bin] + ROUNDING * bins.width - origin) / width) : 0;
      const low = width ? origin + place * width : start;
      const high = width ? Math.min(low + width, band[1]) : start + bins.width;
      const last = pieces.at(-1);
      if (last?.bins === bins && last.low === low) last.to++;
      else checkCount(pieces.push({ bins, from: bin, to: bin + 1, low, high }));
    }
  }
  const channels: Channel[] = [];
  const channelOf = new Map(tunings.map((bins) => [bins, new Int32Array(bins.centres.length).fill(-1)]));
  for (const { bins, from, to, low, high } of pieces.sort((a, b) => a.low - b.low)) {
    const last = channels.at(-1);
    if (!last || low >= (last.low + last.high) / 2) channels.push({ low, high, isTuned: false });
    channelOf.get(bins)?.fill(channels.length - 1, from, to);
  }
  const highest = tunings.reduce(
    (most, bins) => Math.max(most, startOf(bins, bins.centres.length - 1) + bins.width),
    -Infinity,
  );
  const top = channels[channels.length - 1];
  top.high = Math.min(top.high, highest);
  return [channels, channelOf];
}

export function planChannels(spectra: Spectra, band: Band, width?: number): ChannelPlan {
  const [channels, channelOf] = cutChannels(spectra, band, width);
  const [hasNear, hasClear] = [new Uint8Array(channels.length), new Uint8Array(channels.length)];
  for (const [bins, own] of channelOf) {
    own.forEach((channel, bin) => {
      if (channel < 0) return;
      (isInReach(bins, bin) ? hasNear : hasClear)[channel] = 1;
      if (fromTuning(bins, bin) <= 0.5 + ROUNDING) channels[channel].isTuned = true;
    });
  }
  const gains = channels.map(({ low, high }) =>
    spectra.addsUp ? (high - low) / spectra.tunings[0].width : 1,
  );
  channels.forEach((channel, i) => {
    if (hasClear[i]) channel.clearColumn = hasNear[i] ? gains.push(gains[i]) - 1 : i;
  });
  const extraOf = (bins: Bins, channel: number, bin: number): number =>
    channel >= 0 && hasNear[channel] && !isInReach(bins, bin)
      ? (channels[channel].clearColumn as number)
      : -1;
  const columnsOf = new Map(
    [...channelOf].map(([bins, channel]) => [
      bins,
      { channel, extra: channel.map((each, bin) => extraOf(bins, each, bin)) },
    ]),
  );
  return { channels, columns: gains.length, columnsOf, gains: Float64Array.from(gains) };
}

/** Streams the wanted slots as rows of linear power, with NaN for no reading. A row lasts until the next. */
export async function forEachRow(
  spectra: Spectra,
  { channels, columns, columnsOf, gains }: ChannelPlan,
  isWanted: (slot: number) => boolean,
  take: (slot: number, row: Float32Array) => void,
): Promise<void> {
  const [sums, counts, row] = [new Float64Array(columns), new Int32Array(columns), new Float32Array(columns)];
  let current = -1;
  const endSlot = (): void => {
    if (current < 0) return;
    for (let column = 0; column < columns; column++)
      row[column] = (gains[column] * sums[column]) / counts[column];
    take(current, row);
    sums.fill(0);
    counts.fill(0);
  };
  const add = (power: Float64Array, columnOf: Int32Array): void => {
    for (let bin = 0; bin < power.length; bin++) {
      const column = columnOf[bin];
      if (!(column >= 0 && power[bin] < Infinity)) continue;
      sums[column] += power[bin];
      counts[column]++;
    }
  };
  await spectra.scan(isWanted, (slot, bins, power) => {
    if (slot !== current) endSlot();
    current = slot;
    const { channel, extra } = columnsOf.get(bins) as { channel: Int32Array; extra: Int32Array };
    add(power, channel);
    if (columns > channels.length) add(power, extra);
  });
  endSlot();
}
