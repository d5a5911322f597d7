import { EXPONENTIAL_LAYERS, FINE_BITS, NORMAL_LAYERS } from "./ziggurat.js";

const EXPONENTIAL_WIDTH = EXPONENTIAL_LAYERS.width;
const NORMAL_WIDTH = NORMAL_LAYERS.width;
const WORD = 2 ** 32;

/** A bijection of 32-bit words in which every input bit affects every output bit (MurmurHash3's constants). */
function scramble(word: number): number {
  let mixed = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
  return mixed ^ (mixed >>> 16);
}

/**
 * For each n in `places`, word n of the sequence that a random key starts (SplitMix, in 32 bits).
 * Any word of it can be had without the others.
 */
export function keyedWords(key: number, places: Int32Array, count: number, words: Int32Array): void {
  for (let i = 0; i < count; i++) words[i] = scramble((key + Math.imul(places[i], 0x9e3779b9)) | 0);
}

/**
 * Random streams from Blackman and Vigna's xoshiro128++. A stream's 128-bit state is a hash of the seed, a
 * family and the stream's index. Each slot has its own stream, so its numbers do not depend on which thread
 * draws them, nor on how many numbers the slots before it used.
 */
export class Random {
  private a = 0;
  private b = 0;
  private c = 0;
  private d = 0;
  private readonly key: Int32Array;

  constructor(seed: number, family = 0) {
    this.key = new Int32Array(4).map((_, part) =>
      scramble(scramble(scramble(0x9e3779b9 + 4 * family + part) ^ seed) + Math.floor(seed / WORD)),
    );
    this.startStream(0);
  }

  startStream(index: number): void {
    const { key } = this;
    const low = index | 0;
    const high = (index / WORD) | 0;
    this.a = scramble(key[0] ^ low);
    this.b = scramble((key[1] + high) ^ this.a);
    this.c = scramble((key[2] + low) ^ this.b);
    this.d = scramble((key[3] + high) ^ this.c);
  }

  /** 32 random bits, as a signed integer. */
  word(): number {
    const { a, b } = this;
    const sum = (a + this.d) | 0;
    const c = this.c ^ a;
    const d = this.d ^ b;
    this.a = a ^ d;
    this.b = b ^ c;
    this.c = c ^ (b << 9);
    this.d = (d << 11) | (d >>> 21);
    return (((sum << 7) | (sum >>> 25)) + a) | 0;
  }

  fillWords(words: Int32Array): void {
    for (let i = 0; i < words.length; i++) words[i] = this.word();
  }

  /** Uniform on (0, 1), to 52 bits. */
  uniform(): number {
    return ((this.word() >>> 8) + ((this.word() >>> 4) + 0.5) * 2 ** -28) * 2 ** -24;
  }

  private fraction(bits: number): number {
    return (bits + (bits < FINE_BITS ? this.uniform() : 0.5)) * 2 ** -23;
  }

  exponential(word: number = this.word()): number {
    const layer = word & 255;
    const x = this.fraction(word >>> 9) * EXPONENTIAL_WIDTH[layer];
    return x < EXPONENTIAL_WIDTH[layer + 1] ? x : this.exponentialFringe(layer, x);
  }

  private exponentialFringe(layer: number, x: number): number {
    const { edge, height } = EXPONENTIAL_LAYERS;
    if (layer === 0) return edge + this.exponential();
    return this.heightIn(height, layer) < Math.exp(-x) ? x : this.exponential();
  }

  normal(word: number = this.word()): number {
    const layer = word & 255;
    const size = this.fraction(word >>> 9) * NORMAL_WIDTH[layer];
    const sign = ((word >>> 7) & 2) - 1;
    return sign * (size < NORMAL_WIDTH[layer + 1] ? size : this.normalFringe(layer, size));
  }

  private normalFringe(layer: number, x: number): number {
    const { edge, height } = NORMAL_LAYERS;
    if (layer > 0) return this.heightIn(height, layer) < Math.exp(-0.5 * x * x) ? x : Math.abs(this.normal());
    for (;;) {
      const excess = this.exponential() / edge;
      if (2 * this.exponential() > excess * excess) return edge + excess;
    }
  }

  private heightIn(height: Float64Array, layer: number): number {
    return height[layer] + this.uniform() * (height[layer + 1] - height[layer]);
  }

  /** Gamma(shape, 1), by Marsaglia and Tsang's method (2000): a normal, cubed. */
  gamma(shape: number): number {
    if (shape < 1) return this.gamma(shape + 1) * this.uniform() ** (1 / shape);
    const mode = shape - 1 / 3;
    const spread = 1 / Math.sqrt(9 * mode);
    for (;;) {
      const normal = this.normal();
      const root = 1 + spread * normal;
      if (root <= 0) continue;
      const cube = root * root * root;
      const square = normal * normal;
      const chance = this.uniform();
      if (chance < 1 - 0.0331 * square * square) return mode * cube;
      if (Math.log(chance) < 0.5 * square + mode * (1 - cube + Math.log(cube))) return mode * cube;
    }
  }
}
