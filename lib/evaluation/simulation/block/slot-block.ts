/**
 * Slots are simulated side by side, a stage at a time, in one workspace a thread. The first `open` entries of each
 * array are the slots still undecided.
 *
 * The hot loops that use it are shaped for V8, as are those of `numerics/` and the sources:
 * - Arrays are module-level constants, so that their addresses are compiled into the loops, which halves their time.
 * - Imported functions are copied into constants, since an import is a live binding that is checked at every call.
 * - Counts are marked as integers with `| 0`, which spares a check on every turn.
 */

/** Slots a block: enough to fill the processor's pipeline, few enough to stay in its nearest cache. */
export const BLOCK = 512;

export const SLOTS = {
  /** Each slot's place in the block. */
  ids: new Int32Array(BLOCK),
  depths: new Float64Array(BLOCK),
  llrs: new Float64Array(BLOCK),
  sums: new Float64Array(BLOCK),
  /** The few slots that a quick loop leaves for a slow one. */
  setAside: new Int32Array(BLOCK),
} as const;

/** The blocks that hold some of the slots from `from` up to `to`, and the places in each that those take. */
export function* blocksOf(from: number, to: number): Generator<[block: number, first: number, end: number]> {
  for (let slot = from; slot < to; slot += BLOCK - (slot % BLOCK)) {
    const first = slot % BLOCK;
    yield [(slot - first) / BLOCK, first, Math.min(BLOCK, first + to - slot)];
  }
}

/** Opens these slots, and returns their number. */
export function openSlots(ids: ArrayLike<number>): number {
  SLOTS.ids.set(ids);
  SLOTS.depths.fill(0, 0, ids.length);
  SLOTS.sums.fill(0, 0, ids.length);
  return ids.length;
}
