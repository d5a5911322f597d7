/**
 * Draws the reports of equal sensors in order, one at a time, at a cost that does not depend on M.
 * The depth −log G(|y_k|) grows at each rank by an exponential over the number of sensors still silent
 * (Rényi's representation). A table turns the depth into a magnitude, and gives the chance of each sign.
 */
import type { State } from "../../../model/channel.js";
import type { Distribution } from "../../../numerics/distribution.js";
import * as random from "../../../numerics/random.js";
import { BLOCK, SLOTS } from "../block/slot-block.js";
import { BlockRandom } from "./block-random.js";
import * as depthTable from "./depth-table.js";

const { keyedWord, quickExponential } = random;
const { depthTableOf, entryOf } = depthTable;
const { ids, depths, llrs, setAside } = SLOTS;

/** Part of the thread's workspace: a copy of the depth table that was last used. */
const table = new Float64Array(depthTable.TABLE_LENGTH);
let copied: Float64Array | undefined;

const llrAt = (from: Float64Array, depth: number, signWord: number): number => {
  const entry = entryOf(depth);
  // Signs are as unpredictable as coins, so arithmetic is quicker here than a branch.
  return (from[entry] + from[entry + 1] * depth) * (1 - 2 * Number(signWord < from[entry + 2]));
};

const report = (i: number, depth: number, signWord: number): void => {
  depths[i] = depth;
  llrs[i] = llrAt(table, depth, signWord);
};

/** A report depends only on the seed, the slot and the stage, so every scheme meets the same ones. */
export class RankedSampler {
  private readonly table: Float64Array;
  private readonly random: BlockRandom;
  /** For a slot that is drawn alone: its place in its block, and the depth of its latest report. */
  private id = 0;
  depth = 0;

  constructor(law: Distribution, seed: number, truth: State) {
    this.table = depthTableOf(law);
    this.random = new BlockRandom(seed, truth);
  }

  startBlock(block: number): void {
    this.random.startBlock(block);
  }

  startSlot(slot: number): void {
    const block = Math.floor(slot / BLOCK);
    if (block !== this.random.block) this.startBlock(block);
    this.id = slot - block * BLOCK;
    this.depth = 0;
  }

  /** The next report of the slot that is drawn alone, from among so many sensors that are still silent. */
  drawReport(stage: number, silent: number): number {
    const { random, id } = this;
    const word = keyedWord(random.key(2 * stage - 2), id);
    const quick = quickExponential(word);
    this.depth += (1 / silent) * (quick < 0 ? +random.finishExponential(word, id, stage) : quick);
    return llrAt(this.table, this.depth, keyedWord(random.key(2 * stage - 1), id));
  }

  /** Gives each open slot its report of this stage. */
  drawReports(open: number, stage: number, sensors: number): void {
    if (copied !== this.table) table.set(this.table);
    copied = this.table;
    const [stepKey, signKey] = [this.random.key(2 * stage - 2) | 0, this.random.key(2 * stage - 1) | 0];
    const perSilentSensor = 1 / (sensors - stage + 1);
    const count = open | 0;
    for (let i = 0; i < count; i++) llrs[i] = quickExponential(keyedWord(stepKey, ids[i]));
    let left = 0;
    for (let i = 0; i < count; i++) {
      const step = llrs[i];
      if (step < 0) setAside[left++] = i;
      else report(i, depths[i] + perSilentSensor * step, keyedWord(signKey, ids[i]));
    }
    while (left > 0) {
      const i = setAside[--left];
      const step = this.random.finishExponential(keyedWord(stepKey, ids[i]), ids[i], stage);
      report(i, depths[i] + perSilentSensor * step, keyedWord(signKey, ids[i]));
    }
  }
}
