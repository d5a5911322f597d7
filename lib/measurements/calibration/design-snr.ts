/**
 * One SNR to design for, from the busy slots. Let R be a slot's mean of reading/floor over its m receivers.
 * At a steady SNR γ, R is (1 + γ) χ²_mN/(mN), so each quantile of R gives an estimate of the same γ.
 *
 * A real SNR varies, and errors come from the weak slots: a rule designed for them catches the strong ones
 * too. So the estimate is that of a low quantile. Slots in which the signal is lost altogether would drag it
 * to zero, and every free slot would then be a coin toss. So it goes no lower than the SNR that the receivers
 * can reliably detect, unless the median slot is itself that weak.
 */
import { Cache } from "../../numerics/cache.js";
import { median, quantile, thinned } from "../quantiles.js";
import { slotsWhere } from "../readings.js";
import { unitChiSquareQuantile } from "./noise.js";

const WEAK = 0.01;
/** Signal and noise are told apart reliably when R's means lie this many deviations of the noise apart. */
const SEPARATION = 8;

/** A receiver's linear readings in every slot, and its floor. */
export interface Scaled {
  readonly power: Float64Array;
  readonly floor: number;
}

export interface SnrEstimate {
  /** γ, linear. */
  readonly snr: number;
  /** Whether the median busy slot is above the noise. If it is not, `snr` is the least reliable one. */
  readonly aboveNoise: boolean;
}

/** The least SNR that is reliably detected in so many real samples, over all receivers. */
export const detectableSnr = (freedom: number): number => SEPARATION * Math.sqrt(2 / freedom);

/** Undefined if no busy slot has a reading. */
export function estimateSnr(
  receivers: readonly Scaled[],
  busy: Int32Array,
  samples: number,
): SnrEstimate | undefined {
  const heard = slotsWhere(busy, (slot) => receivers.some(({ power }) => !Number.isNaN(power[slot])));
  if (heard.length === 0) return undefined;
  const slots = Array.from(thinned(heard), (slot) => {
    const ratios = receivers
      .map(({ power, floor }) => power[slot] / floor)
      .filter((ratio) => !Number.isNaN(ratio));
    return {
      mean: ratios.reduce((sum, ratio) => sum + ratio) / ratios.length,
      freedom: ratios.length * samples,
    };
  });
  const snrAt = (probability: number): number => {
    const noise = new Cache<number, number>(receivers.length);
    const gains = slots.map(
      ({ mean, freedom }) => mean / noise.get(freedom, () => unitChiSquareQuantile(freedom, probability)),
    );
    return quantile(gains, probability) - 1;
  };
  const reliable = detectableSnr(median(slots.map(({ freedom }) => freedom)));
  const typical = snrAt(0.5);
  if (typical <= 0) return { snr: reliable, aboveNoise: false };
  return { snr: Math.min(typical, Math.max(snrAt(WEAK), reliable)), aboveNoise: true };
}
