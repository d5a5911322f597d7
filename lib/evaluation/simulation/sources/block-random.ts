/**
 * Random words for a block of slots, any of which can be had without the others. So they depend only on the seed, the
 * slot and the draw: each draw has keys from the block's stream, and a slot takes its own `keyedWord` from each key.
 */

import type { State } from "../../../model/channel.js";
import { LIMITS } from "../../../model/limits.js";
import { randomFor } from "../../../model/world/streams.js";
import { keyedWord, quickExponential, type Random } from "../../../numerics/random.js";
import { BLOCK, slotBlock } from "../block/slot-block.js";

export class BlockRandom {
  private readonly blocks: Random;
  /** For the few exponentials that need more than one word. */
  private readonly extras: Random;
  private keys: number[] = [];
  block = -1;

  constructor(seed: number, truth: State) {
    this.blocks = randomFor("rankedBlocks", seed, truth);
    this.extras = randomFor("rankedExtras", seed, truth);
  }

  startBlock(block: number): void {
    this.block = block;
    this.blocks.startStream(block);
    this.keys = [];
  }

  key(index: number): number {
    while (this.keys.length <= index) this.keys.push(this.blocks.word());
    return this.keys[index];
  }

  /** The exponential that a key gives to the slot at this place in the block. */
  exponential(key: number, id: number, draw: number): number {
    const word = keyedWord(key, id);
    const quick = quickExponential(word);
    return quick < 0 ? +this.finishExponential(word, id, draw) : quick;
  }

  /** The same for every open slot of the workspace: it is scaled, and added to the slot's depth. */
  deepen(open: number, key: number, draw: number, scale: number): void {
    const { loops, ids, depths, setAside } = slotBlock();
    loops.drawWords(open, key);
    for (let left = loops.deepen(open, scale); left > 0; left--) {
      const i = setAside[left - 1];
      depths[i] += scale * this.exponential(key, ids[i], draw);
    }
  }

  private finishExponential(word: number, id: number, draw: number): number {
    this.extras.startStream((this.block * BLOCK + id) * LIMITS.maxReports + draw);
    return this.extras.finishExponential(word);
  }
}
