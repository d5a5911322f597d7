/**
 * Draws the reports of equal sensors in order, one at a time, at a cost that does not depend on M.
 * The depth −log G(|y_k|) grows at each rank by an exponential over the number of sensors still silent
 * (Rényi's representation). A table turns the depth into a magnitude, and gives the chance of each sign.
 */
import { LIMITS } from "../model/limits.js";
import { MagnitudeCells } from "../model/magnitude-cells.js";
import { MagnitudeGrid, MagnitudeSpan } from "../model/magnitude-grid.js";
import { onceEach } from "../numerics/cache.js";
import type { Distribution } from "../numerics/distribution.js";
import { type Polyline, placeAmong, valueAt } from "../numerics/polyline.js";
import { keyedWord, quickExponential, Random } from "../numerics/random.js";
import { BLOCK, type SlotBlock } from "./slot-block.js";

interface DepthTable {
  readonly places: Polyline;
  readonly magnitudes: Float64Array;
  readonly negativeShares: Float64Array;
}

/** It reaches tails of 1e-24, in steps of 0.003 standard deviations. */
const tableOf = onceEach((law: Distribution): DepthTable => {
  const points = MagnitudeGrid.over([new MagnitudeSpan([{ law, count: 1 }], 1, 1e-24)], 0.1).subdivided(32);
  const cells = new MagnitudeCells(law, points);
  const negativeShares = points.subarray(1).map((_, cell) => cells.signShare(cell, -1));
  return {
    places: placeAmong(cells.logWithin.map((logWithin) => Math.min(-logWithin, 100)).reverse()),
    magnitudes: points.slice().reverse(),
    negativeShares: negativeShares.reverse(),
  };
});

/**
 * A report's random words depend only on the seed, the slot and the stage, so every scheme meets the same
 * reports: each stage of a block has keys from the block's stream, and a slot takes its own word from each key.
 */
export class RankedSampler {
  private readonly table: DepthTable;
  private readonly blocks: Random;
  /** For the few exponentials that need more than one word. */
  private readonly extras: Random;
  private keys: number[] = [];
  private block = 0;

  constructor(law: Distribution, seed: number, family: number) {
    this.table = tableOf(law);
    this.blocks = new Random(seed, family + 2);
    this.extras = new Random(seed, family + 4);
  }

  startBlock(block: number): void {
    this.block = block;
    this.blocks.startStream(block);
    this.keys = [];
  }

  /** Gives each open slot its report of this stage. */
  drawReports({ open, ids, depths, llrs }: SlotBlock, stage: number, sensors: number): void {
    while (this.keys.length < 2 * stage) this.keys.push(this.blocks.word());
    const [stepKey, signKey] = [this.keys[2 * stage - 2] | 0, this.keys[2 * stage - 1] | 0];
    const { places, magnitudes, negativeShares } = this.table;
    const perSilentSensor = 1 / (sensors - stage + 1);
    for (let i = 0; i < open; i++) {
      const id = ids[i];
      const word = keyedWord(stepKey, id);
      const quick = quickExponential(word);
      const depth = depths[i] + perSilentSensor * (quick < 0 ? +this.finishStep(word, id, stage) : quick);
      const place = places.at(depth);
      const uniform = 0.5 + (keyedWord(signKey, id) + 0.5) * 2 ** -32;
      depths[i] = depth;
      // Signs are as unpredictable as coins, so arithmetic is quicker here than a branch.
      llrs[i] = valueAt(magnitudes, place) * (1 - 2 * Number(uniform < negativeShares[place | 0]));
    }
  }

  private finishStep(word: number, id: number, stage: number): number {
    this.extras.startStream((this.block * BLOCK + id) * LIMITS.maxReports + stage);
    return this.extras.finishExponential(word);
  }
}
