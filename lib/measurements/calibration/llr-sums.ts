/** What a design makes of some slots, if the centre hears every receiver. */
import type { Scaled } from "./design-snr.js";

/** Each slot's sum of LLRs, for a Gaussian signal with these SNRs, one a receiver. */
export function llrSums(
  receivers: readonly Scaled[],
  snrs: readonly number[],
  samples: number,
  slots: ArrayLike<number>,
): Float64Array {
  const sums = new Float64Array(slots.length);
  receivers.forEach(({ power, floor }, receiver) => {
    const snr = snrs[receiver];
    const [slope, offset] = [snr / (1 + snr) / floor, Math.log1p(snr)];
    for (let i = 0; i < slots.length; i++) {
      const llr = (samples / 2) * (slope * power[slots[i]] - offset);
      if (!Number.isNaN(llr)) sums[i] += llr;
    }
  });
  return sums;
}
