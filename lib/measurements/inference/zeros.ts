/**
 * A receiver whose noise lies below its least step reads exactly zero while the channel is free. One that drops out
 * reads zero too, but it does so now and then, and in the midst of its noise.
 */
import { inferStates, type States, slotsToStudy } from "./states.js";

/** Fewer silent slots than this share are dropouts. */
const LEAST_SHARE = 0.05;
/** A stand-in for zero lies this far below the weakest reading. */
const BELOW_WEAKEST = 0.1;

export interface Inference extends States {
  /** The readings to decide on. Where quiet slots are zero, they hold a stand-in for the floor. */
  readonly power: readonly Float64Array[];
  readonly isQuietZero: boolean;
}

/** Whether the readings have a floor of their own: bursts rise from it more often than from silence. */
function risesFromFloor({ slots, busy }: States, isSilent: Uint8Array): boolean {
  let [fromFloor, fromSilence, free] = [0, 0, 0];
  for (let i = 1; i < slots.length; i++) {
    if (!(busy[i] > 0.5)) free++;
    else if (!(busy[i - 1] > 0.5)) {
      if (isSilent[slots[i] - 1]) fromSilence++;
      else fromFloor++;
    }
  }
  return fromFloor > fromSilence && free > slots.length / 4;
}

/** The weakest reading, and whether it is a single step of the converter, which noise reaches now and then. */
function weakestOf(column: Float64Array): { weakest: number; isStep: boolean } {
  const weakest = column.reduce((least, each) => (each > 0 && each < least ? each : least), Infinity);
  const count = (from: number, to: number): number =>
    column.reduce((sum, each) => sum + Number(each >= from * weakest && each < to * weakest), 0);
  return { weakest, isStep: count(1.9, 2.1) > 0 && count(1, 1.05) > 2 && count(1.05, 1.9) === 0 };
}

/**
 * Infers the states of readings in which some slots may be silent. `blanked` counts the zeros that a reader has
 * already marked as missing.
 */
export function inferWithZeros(power: readonly Float64Array[], blanked: number): Inference {
  const isSilent = new Uint8Array(power[0].length);
  let [silent, zeros] = [0, blanked];
  for (let slot = 0; slot < isSilent.length; slot++) {
    if (power.some((column) => column[slot] > 0)) continue;
    isSilent[slot] = 1;
    silent++;
    for (const column of power) zeros += Number(column[slot] === 0);
  }
  const states = inferStates(power);
  const areDropouts = silent < LEAST_SHARE * isSilent.length || zeros < (silent * power.length) / 2;
  if (areDropouts || risesFromFloor(states, isSilent)) return { ...states, power, isQuietZero: false };

  const lowest = power.map(weakestOf);
  const filled = power.map((column, receiver) => {
    const { weakest, isStep } = lowest[receiver];
    const standIn = weakest < Infinity ? weakest * (isStep ? 1 : BELOW_WEAKEST) : Number.NaN;
    return column.map((each, slot) => (isSilent[slot] ? standIn : each));
  });
  // Noise that reaches a step or two is free too, and lies far below any burst.
  const isFaint = (slot: number): boolean =>
    power.every((column, i) => !(column[slot] > (lowest[i].isStep ? 10 * lowest[i].weakest : 0)));
  const slots = slotsToStudy(filled);
  return {
    slots,
    busy: Float64Array.from(slots, (slot) => Number(!isFaint(slot))),
    power: filled,
    isQuietZero: true,
  };
}
