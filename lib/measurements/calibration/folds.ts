/** Cross-validation: which slots are held out together, and which slots a calibration has seen. */
import { type Readings, slotsWhere } from "../readings.js";
import type { TrainingSlots } from "./training.js";

const FOLDS = 10;
/** The fold of a slot that no calibration learns from. */
export const UNSEEN = FOLDS;

/** Neighbours in time are alike, so they are held out together, in runs of up to this many. */
const LONGEST_RUN = 20;

/** Each slot's fold. Free and busy slots are dealt out apart, so that every fold has its share of both. */
export function dealFolds({ free, busy }: TrainingSlots, slots: number): Uint8Array {
  const folds = new Uint8Array(slots).fill(UNSEEN);
  for (const labelled of [free, busy]) {
    const runs = FOLDS * Math.ceil(labelled.length / (FOLDS * LONGEST_RUN));
    labelled.forEach((slot, rank) => {
      folds[slot] = Math.floor((rank * runs) / labelled.length) % FOLDS;
    });
  }
  return folds;
}

export function without({ free, busy }: TrainingSlots, folds: Uint8Array, fold: number): TrainingSlots {
  const kept = (slot: number): boolean => folds[slot] !== fold;
  return { free: slotsWhere(free, kept), busy: slotsWhere(busy, kept) };
}

/** Fewer readings than this can be the same in two slots by chance, so the times must agree too. */
const TELLING = 4;

function fingerprint(
  { power, times }: Readings,
  receivers: readonly number[],
  slot: number,
): number | string {
  let [sum, count] = [0, 0];
  for (let i = 0; i < receivers.length; i++) {
    const reading = power[receivers[i]][slot];
    if (Number.isNaN(reading)) continue;
    sum += Math.log(reading) / (i + Math.PI) + Math.sqrt(i + Math.E);
    count++;
  }
  if (count === 0) return Number.NaN;
  return count < TELLING ? `${sum} ${times[slot] ?? slot}` : sum;
}

/**
 * The folds of the slots to replay, when a separate file calibrates. A slot that is in that file too takes
 * the fold that it has there. `twins` gives each receiver's column in the calibration file, or −1.
 */
export function foldsOfCopies(
  readings: Readings,
  source: Readings,
  folds: Uint8Array,
  twins: readonly number[],
): Uint8Array {
  const here = [...twins.keys()].filter((receiver) => twins[receiver] >= 0);
  const there = here.map((receiver) => twins[receiver]);
  const seen = new Map<number | string, number>();
  folds.forEach((fold, slot) => {
    if (fold !== UNSEEN) seen.set(fingerprint(source, there, slot), fold);
  });
  seen.delete(Number.NaN);
  return new Uint8Array(readings.truth.length).map(
    (_, slot) => seen.get(fingerprint(readings, here, slot)) ?? UNSEEN,
  );
}
