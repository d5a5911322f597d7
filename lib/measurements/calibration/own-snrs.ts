/**
 * An SNR for each receiver, where they differ steadily. One SNR for all lets a deaf receiver's noise drown what a
 * good one hears. But when the transmitter moves, a receiver's past says little of its next slot. So the receivers
 * get their own SNRs only if these make clearly fewer errors on the training slots.
 */
import { median, thinned } from "../quantiles.js";
import { presentIn } from "../readings.js";
import type { Scaled } from "./design-snr.js";
import { llrSums } from "./llr-sums.js";
import { unitChiSquareQuantile } from "./noise.js";
import type { TrainingSlots } from "./training.js";

/** A receiver that hears nothing counts for this share of the best one's SNR, or of 0 dB if that is less. */
const DEAF = 0.01;
/** Errors come from the weak slots, so where the strength varies a design below the median does better. */
const BACK_OFFS = [1, 1 / 2, 1 / 4, 1 / 8];
/** The standard errors by which a design must beat a simpler one. */
const CLEARLY = 1.5;

/** Whether each free slot, and each busy one, is decided wrongly. */
type Mistakes = readonly (readonly boolean[])[];

/** McNemar's test, with the free and the busy slots counting for half each. */
function isClearlyBetter(design: Mistakes, rival: Mistakes): boolean {
  let [lead, variance] = [0, 0];
  design.forEach((mistakes, state) => {
    mistakes.forEach((isWrong, i) => {
      const saved = (Number(rival[state][i]) - Number(isWrong)) / mistakes.length;
      lead += saved;
      variance += saved * saved;
    });
  });
  return lead > CLEARLY * Math.sqrt(variance);
}

/** The sums of LLRs in these slots, for any design. Their readings lie far apart, so they are fetched only once. */
function llrSumsIn(
  receivers: readonly Scaled[],
  samples: number,
  slots: Int32Array,
): (snrs: readonly number[]) => Float64Array {
  const fetched = receivers.map(({ power, floor }) => {
    const readings = new Float64Array(slots.length);
    for (let i = 0; i < slots.length; i++) readings[i] = power[slots[i]];
    return { power: readings, floor };
  });
  const all = slots.map((_, i) => i);
  return (snrs) => llrSums(fetched, snrs, samples, all);
}

/** One linear SNR for each of the receivers, or undefined if the common one serves as well. */
export function ownSnrs(
  receivers: readonly Scaled[],
  training: TrainingSlots,
  samples: number,
  common: number,
): number[] | undefined {
  const [free, busy] = [training.free, training.busy].map((slots) => Int32Array.from(thinned(slots)));
  const [sumsIfFree, sumsIfBusy] = [free, busy].map((slots) => llrSumsIn(receivers, samples, slots));
  const mistakesOf = (snrs: readonly number[]): Mistakes => [
    Array.from(sumsIfFree(snrs), (sum) => sum >= 0),
    Array.from(sumsIfBusy(snrs), (sum) => sum < 0),
  ];
  const rival = mistakesOf(receivers.map(() => common));
  if (!rival.some((mistakes) => mistakes.includes(true))) return undefined;

  const noise = unitChiSquareQuantile(samples, 0.5);
  const medians = receivers.map(
    ({ power, floor }) => median(presentIn(power, busy)) / floor / noise - 1 || 0,
  );
  const least = DEAF * Math.min(1, Math.max(common, ...medians));
  const designs = BACK_OFFS.map((share) => {
    const snrs = medians.map((snr) => share * Math.max(least, snr));
    return { snrs, mistakes: mistakesOf(snrs) };
  });
  const best = designs.reduce((kept, each) => (isClearlyBetter(each.mistakes, kept.mistakes) ? each : kept));
  // Receivers that are all alike gain nothing from their own SNRs, even where the common one is not the best.
  const mean = best.snrs.reduce((sum, snr) => sum + snr) / receivers.length;
  const alike = mistakesOf(receivers.map(() => mean));
  return [rival, alike].every((each) => isClearlyBetter(best.mistakes, each)) ? best.snrs : undefined;
}
