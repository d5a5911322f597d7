/**
 * Draws the reports of equal sensors in order, one at a time, at a cost that does not depend on M.
 * The depth −log G(|y_k|) grows at each rank by an exponential over the number of sensors still silent
 * (Rényi's representation). A table turns the depth into a magnitude, and gives the chance of each sign.
 */
import type { State } from "../../../model/channel.js";
import type { Distribution } from "../../../numerics/distribution.js";
import * as random from "../../../numerics/random.js";
import { BLOCK, PLACES, slotBlock } from "../block/slot-block.js";
import { BlockRandom } from "./block-random.js";
import * as depthTable from "./depth-table.js";

const { keyedWord } = random;
const { depthTableOf, entryOf } = depthTable;

/** Part of the thread's workspace: for each state, a copy of the depth table that was last used. */
const copies: { readonly table: Float64Array; of?: Float64Array }[] = [];

/** Slots that are drawn alone have so many of their first reports drawn for their whole block at once. */
const MOST_AHEAD = 12;

/** A report depends only on the seed, the slot and the stage, so every scheme meets the same ones. */
export class RankedSampler {
  private readonly table: Float64Array;
  private readonly lacksLines: boolean;
  private readonly random: BlockRandom;
  /** The block's first reports, one stage after another, and each slot's depth at the last of those stages. */
  private ahead = new Float64Array(0);
  private readonly depthsAhead = new Float64Array(BLOCK);
  private stagesAhead = 0;
  /** For a slot that is drawn alone: its place in its block, and the depth of its latest report. */
  private id = 0;
  depth = 0;

  constructor(
    private readonly law: Distribution,
    seed: number,
    private readonly truth: State,
  ) {
    this.table = depthTableOf(law);
    this.lacksLines = depthTable.startsAbruptly(law);
    this.random = new BlockRandom(seed, truth);
  }

  startBlock(block: number): void {
    this.random.startBlock(block);
    this.stagesAhead = 0;
  }

  startSlot(slot: number): void {
    const block = Math.floor(slot / BLOCK);
    if (block !== this.random.block) this.startBlock(block);
    this.id = (slot - block * BLOCK) | 0;
    this.depth = 0;
  }

  /** The next report of the slot that is drawn alone, from among so many sensors that are still silent. */
  drawReport(stage: number, silent: number): number {
    const { random, id } = this;
    this.depth += (1 / silent) * random.exponential(random.key(2 * stage - 2), id, stage);
    return this.llrAt(this.depth, keyedWord(random.key(2 * stage - 1), id));
  }

  /** The same report, found more quickly, if every slot has so many sensors and none is passed over. */
  drawReportAmong(stage: number, sensors: number): number {
    if (stage > this.stagesAhead) return +this.drawFurther(stage, sensors);
    return this.ahead[(stage - 1) * BLOCK + this.id];
  }

  private drawFurther(stage: number, sensors: number): number {
    if (stage === MOST_AHEAD + 1) this.depth = this.depthsAhead[this.id];
    if (stage > MOST_AHEAD) return this.drawReport(stage, sensors - stage + 1);
    if (this.ahead.length === 0) this.ahead = new Float64Array(MOST_AHEAD * BLOCK);
    const block = slotBlock();
    block.open(PLACES);
    if (stage > 1) block.depths.set(this.depthsAhead);
    this.drawReports(BLOCK, stage, sensors);
    this.depthsAhead.set(block.depths);
    this.ahead.set(block.llrs, this.stagesAhead++ * BLOCK);
    return block.llrs[this.id];
  }

  llrAt(depth: number, signWord: number): number {
    const { table } = this;
    const entry = entryOf(depth);
    if (Number.isNaN(table[entry])) return +depthTable.solveForLlr(this.law, table, depth, signWord);
    // Signs are as unpredictable as coins, so arithmetic is quicker here than a branch.
    return (table[entry] + table[entry + 1] * depth) * (1 - 2 * Number(signWord < table[entry + 2]));
  }

  /** Gives each open slot its report of this stage. */
  drawReports(open: number, stage: number, sensors: number): void {
    const { random } = this;
    const { loops, llrs, depths, words } = slotBlock();
    random.deepen(open, random.key(2 * stage - 2), stage, 1 / (sensors - stage + 1));
    loops.drawWords(open, random.key(2 * stage - 1));
    loops.report(open, this.copy().byteOffset, depthTable.FIRST, depthTable.LAST);
    if (!this.lacksLines) return;
    for (let i = 0; i < open; i++) if (Number.isNaN(llrs[i])) llrs[i] = this.llrAt(depths[i], words[i]);
  }

  private copy(): Float64Array {
    const { table, truth } = this;
    copies[truth] ??= { table: slotBlock().take(table.length) };
    if (copies[truth].of !== table) copies[truth].table.set(table);
    copies[truth].of = table;
    return copies[truth].table;
  }
}
