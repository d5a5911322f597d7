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
import { keyedWords, Random } from "../numerics/random.js";
import { climb, EXPONENTIAL_LAYERS } from "../numerics/ziggurat.js";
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
  private readonly words = new Int32Array(BLOCK);
  private readonly steps = new Float64Array(BLOCK);
  private readonly unfinished = new Int32Array(BLOCK);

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
  drawReports(slots: SlotBlock, stage: number, sensors: number): void {
    while (this.keys.length < 2 * stage) this.keys.push(this.blocks.word());
    this.drawSteps(slots, stage);
    this.descend(slots, 1 / (sensors - stage + 1), this.keys[2 * stage - 1]);
  }

  private drawSteps({ open, ids }: SlotBlock, stage: number): void {
    const { words, steps, unfinished, extras } = this;
    keyedWords(this.keys[2 * stage - 2], ids, open, words);
    const left = climb(EXPONENTIAL_LAYERS, words, open, steps, unfinished);
    for (let next = 0; next < left; next++) {
      const i = unfinished[next];
      extras.startStream((this.block * BLOCK + ids[i]) * LIMITS.maxReports + stage);
      steps[i] = extras.exponential(words[i]);
    }
  }

  private descend({ open, ids, depths, llrs }: SlotBlock, perSilentSensor: number, signKey: number): void {
    const { steps, words } = this;
    const interpolate = valueAt;
    keyedWords(signKey, ids, open, words);
    const { places, magnitudes, negativeShares } = this.table;
    for (let i = 0; i < open; i++) {
      depths[i] += steps[i] * perSilentSensor;
      const place = places.at(depths[i]);
      const uniform = 0.5 + (words[i] + 0.5) * 2 ** -32;
      // Signs are as unpredictable as coins, so arithmetic is quicker here than a branch.
      llrs[i] = interpolate(magnitudes, place) * (1 - 2 * Number(uniform < negativeShares[place | 0]));
    }
  }
}
