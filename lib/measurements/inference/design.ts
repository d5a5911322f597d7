/** The rule for readings with no labels: the one that errs least, if each slot is busy with its inferred chance. */
import { LIMITS } from "../../model/limits.js";
import { llrSums } from "../calibration/llr-sums.js";
import type { Trained } from "../calibration/training.js";
import { fromDecibels } from "../readings.js";
import { busyShare } from "./intervals.js";
import type { Inference } from "./zeros.js";

/** A prior is no surer than this, so that a strong reading can always outweigh it. */
const SUREST_PERCENT = 99;
/** Moves of the design SNR in dB, the smallest first. */
const MOVES = Array.from({ length: 100 }, (_, i) => (i < 8 ? (i + 1) / 2 : i - 3)).flatMap((move) => [
  move,
  -move,
]);
const LOWEST_MOVE = -20;

export function inferredPrior(inference: Inference): number {
  const percent = Math.round(100 * (1 - busyShare(inference)));
  return Math.max(100 - SUREST_PERCENT, Math.min(SUREST_PERCENT, percent)) / 100;
}

/**
 * Moves the design SNR to where the errors are fewest. That sets the threshold between the floor and the weakest
 * bursts, and above noise that has a long tail or that drifts.
 */
export function withFewestErrors(
  trained: Trained,
  { power, slots, busy }: Inference,
  priorFree: number,
): Trained {
  const receivers = power.map((column, i) => ({
    power: column,
    floor: trained.noises[i]?.floor ?? Number.NaN,
  }));
  const common = trained.estimate?.snr ?? trained.detectable;
  const snrs = trained.ownSnrs ?? receivers.map(() => common);
  const threshold = Math.log(priorFree / (1 - priorFree));
  const errorsAt = (gain: number): number =>
    llrSums(
      receivers,
      snrs.map((snr) => Math.min(fromDecibels(LIMITS.snrDb), gain * snr)),
      trained.samples,
      slots,
    ).reduce((errors, sum, i) => errors + (sum >= threshold ? 1 - (busy[i] || 0) : busy[i] || 0), 0);

  let best = { gain: 1, errors: errorsAt(1) };
  for (const move of MOVES) {
    if (best.errors < 0.5 || move > LIMITS.snrDb) break;
    if (move < LOWEST_MOVE) continue;
    const errors = errorsAt(fromDecibels(move));
    if (errors < best.errors - 0.5) best = { gain: fromDecibels(move), errors };
  }
  return {
    ...trained,
    estimate: trained.estimate && { ...trained.estimate, snr: best.gain * common },
    detectable: best.gain * trained.detectable,
    ownSnrs: trained.ownSnrs?.map((snr) => best.gain * snr),
  };
}
