/** A recording as power across frequency, slot by slot. Sweep logs hold that, and IQ is turned into it. */
import { InputError } from "../../input/input-error.js";

/** The bins of one tuning of a receiver. */
export interface Bins {
  /** The frequency that each bin hears best, in hertz and in rising order. */
  readonly centres: Float64Array;
  readonly width: number;
  /** How far below its centre a bin is said to start: half its width, or 0 in a log that names bins by their start. */
  readonly lead: number;
  /** The frequency that the receiver is tuned to, where it may have a spike of its own. */
  readonly tuning?: number;
}

/** Takes the linear power of some bins in a slot, with NaN for no reading. The array lasts until the next call. */
export type TakePower = (slot: number, bins: Bins, power: Float64Array) => void;

export interface Spectra {
  readonly format: string;
  /** What makes a slot, and what the power is measured in, in words. */
  readonly slots: string;
  readonly unit: string;
  readonly slotCount: number;
  readonly tunings: readonly Bins[];
  /** Whether a channel's power is the sum of its bins. Otherwise it is their mean. */
  readonly addsUp: boolean;
  readonly warnings: readonly string[];
  /** A slot's time from the start, if the recording has a clock. In a long log it may be that of a slot nearby. */
  secondsAt(slot: number): number | undefined;
  /** Streams the file, and passes on the wanted slots in order. */
  scan(isWanted: (slot: number) => boolean, take: TakePower): Promise<void>;
}

export type Band = readonly [low: number, high: number];

export const EVERY_FREQUENCY: Band = [-Infinity, Infinity];

/** Frequencies are printed rounded, so a bin that lies this share of its width under an edge is on it. */
export const ROUNDING = 0.01;

export const megahertz = (low: number, high: number): string =>
  `${[low, high].map((hertz) => Number((hertz / 1e6).toFixed(6))).join(" to ")} MHz`;

export function evenBins(first: number, width: number, count: number): Float64Array {
  return new Float64Array(count).map((_, bin) => first + bin * width);
}

function binsBelow({ centres, width }: Bins, edge: number): number {
  let [low, high] = [0, centres.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (centres[middle] + ROUNDING * width < edge) low = middle + 1;
    else high = middle;
  }
  return low;
}

const isNarrow = ([low, high]: Band, { width }: Bins): boolean => high - low < (1 - ROUNDING) * width;

/** The bins whose centres lie in a band, from one index up to another. A band narrower than a bin has the nearest. */
export function binsIn(bins: Bins, band: Band): [from: number, to: number] {
  const middle = (band[0] + band[1]) / 2;
  const [low, high] = isNarrow(band, bins) ? [middle - bins.width / 2, middle + bins.width / 2] : band;
  return [binsBelow(bins, low), binsBelow(bins, high)];
}

/** The frequencies that are read for a band, in words. A band that holds no bin is refused. */
export function spanRead(tunings: readonly Bins[], band: Band): string {
  let [lowest, highest] = [Infinity, -Infinity];
  for (const bins of tunings) {
    const [from, to] = binsIn(bins, band);
    if (from === to) continue;
    const lead = isNarrow(band, bins) ? bins.width / 2 : bins.lead;
    lowest = Math.min(lowest, bins.centres[from] - lead);
    highest = Math.max(highest, bins.centres[to - 1] - lead + bins.width);
  }
  if (lowest < highest) return megahertz(lowest, highest);
  const covered = band === EVERY_FREQUENCY ? "nothing" : spanRead(tunings, EVERY_FREQUENCY);
  throw new InputError(
    `--band must hold a bin of the recording, which covers ${covered} (got ${megahertz(...band)})`,
  );
}
