import type { Random } from "./random.js";
import { climb, EXPONENTIAL_LAYERS, NORMAL_LAYERS } from "./ziggurat.js";

/** Draws a whole array at a time, in loops that are several times quicker than a call for each value. */
export class BulkDraws {
  readonly values: Float64Array;
  private readonly part: Float64Array;
  private readonly words: Int32Array;
  private readonly unfinished: Int32Array;

  constructor(size: number) {
    this.values = new Float64Array(size);
    this.part = new Float64Array(size);
    this.words = new Int32Array(size);
    this.unfinished = new Int32Array(size);
  }

  /** Fills `values` with Gamma(shape) variables, where twice the shape is whole, or else with standard normals. */
  draw(random: Random, shape: number | undefined): void {
    const { values, part } = this;
    if (shape === undefined || shape > 3) {
      for (let i = 0; i < values.length; i++)
        values[i] = shape === undefined ? random.normal() : random.gamma(shape);
      return;
    }
    values.fill(0);
    for (let left = shape; left > 0; left--) {
      this.drawPart(random, left < 1);
      if (left < 1) for (let i = 0; i < values.length; i++) values[i] += 0.5 * part[i] * part[i];
      else for (let i = 0; i < values.length; i++) values[i] += part[i];
    }
  }

  /** Exponentials, or normals whose signs mean nothing. */
  private drawPart(random: Random, normal: boolean): void {
    const { part, words, unfinished } = this;
    random.fillWords(words);
    const left = climb(normal ? NORMAL_LAYERS : EXPONENTIAL_LAYERS, words, words.length, part, unfinished);
    for (let next = 0; next < left; next++) {
      const i = unfinished[next];
      part[i] = normal ? random.normal(words[i]) : random.exponential(words[i]);
    }
  }
}
