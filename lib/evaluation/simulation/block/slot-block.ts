/**
 * Slots are simulated side by side, a stage at a time, in one workspace a thread. The first `open` entries of each
 * array are the slots still undecided. `kernel.as.ts` has the loops over them.
 */
import { EXPONENTIAL_LAYERS } from "../../../numerics/ziggurat.js";
import { startCode } from "../../../platform/webassembly.js";
import { kernel } from "./kernel-compiled.js";

/** Slots a block: enough to fill the processor's pipeline, few enough to stay in its nearest cache. */
export const BLOCK = 512;

/** Each slot's place in the block. */
export const PLACES: Int32Array = new Int32Array(BLOCK).map((_, place) => place);

/** Enough for the depth tables of both states, and a rule's bands. */
const BYTES = 2 ** 22;

type ArrayName =
  "IDS" | "SET_ASIDE" | "WORDS" | "DEPTHS" | "LLRS" | "EVIDENCE" | "SUMS" | "VERDICTS" | "WIDTHS";

/** What `kernel.as.ts` exports. An array is known to it by its `byteOffset`. */
interface Loops extends Record<ArrayName, { value: number }> {
  drawWords(open: number, key: number): void;
  deepen(open: number, scale: number): number;
  report(open: number, table: number, first: number, last: number): void;
  compare(open: number, evidence: number, bands: number): number;
  count(open: number, verdict: number): number;
  closeUp(open: number): number;
}

export class SlotBlock {
  readonly loops: Loops;
  readonly ids: Int32Array;
  /** The few slots that a quick loop leaves for a slow one. */
  readonly setAside: Int32Array;
  readonly words: Int32Array;
  readonly depths: Float64Array;
  readonly llrs: Float64Array;
  readonly evidence: Float64Array;
  readonly sums: Float64Array;
  readonly verdicts: Int32Array;
  private readonly buffer: ArrayBuffer;
  private used: number;

  constructor() {
    const { exports, buffer } = startCode(kernel, BYTES);
    const loops = exports as Loops;
    this.loops = loops;
    this.buffer = buffer;
    this.ids = new Int32Array(buffer, loops.IDS.value, BLOCK);
    this.setAside = new Int32Array(buffer, loops.SET_ASIDE.value, BLOCK);
    this.words = new Int32Array(buffer, loops.WORDS.value, BLOCK);
    this.depths = new Float64Array(buffer, loops.DEPTHS.value, BLOCK);
    this.llrs = new Float64Array(buffer, loops.LLRS.value, BLOCK);
    this.evidence = new Float64Array(buffer, loops.EVIDENCE.value, BLOCK);
    this.sums = new Float64Array(buffer, loops.SUMS.value, BLOCK);
    this.verdicts = new Int32Array(buffer, loops.VERDICTS.value, BLOCK);
    this.used = loops.WIDTHS.value;
    this.take(EXPONENTIAL_LAYERS.width.length).set(EXPONENTIAL_LAYERS.width);
  }

  /** Room for a table that the loops can read. It is never given back. */
  take(length: number): Float64Array {
    const table = new Float64Array(this.buffer, this.used, length);
    this.used += table.byteLength;
    return table;
  }

  /** Opens these slots, and returns their number. */
  open(ids: ArrayLike<number>): number {
    this.ids.set(ids);
    this.depths.fill(0, 0, ids.length);
    this.sums.fill(0, 0, ids.length);
    return ids.length;
  }
}

let block: SlotBlock | undefined;

/** This thread's workspace, which is started when it is first needed. */
export function slotBlock(): SlotBlock {
  block ??= new SlotBlock();
  return block;
}

/** The blocks that hold some of the slots from `from` up to `to`, and the places in each that those take. */
export function* blocksOf(from: number, to: number): Generator<[block: number, first: number, end: number]> {
  for (let slot = from; slot < to; slot += BLOCK - (slot % BLOCK)) {
    const first = slot % BLOCK;
    yield [(slot - first) / BLOCK, first, Math.min(BLOCK, first + to - slot)];
  }
}
