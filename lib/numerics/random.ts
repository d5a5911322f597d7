import { EXPONENTIAL_LAYERS, NORMAL_LAYERS } from "./ziggurat.js";

const EXPONENTIAL_WIDTH = EXPONENTIAL_LAYERS.width;
const NORMAL_WIDTH = NORMAL_LAYERS.width;
const WORD = 2 ** 32;

/** Rare events lie near 0, so a place along a layer that is under this draws more bits. */
const FINE_PLACES = 1024;

/**
 * The ziggurat's quick case, which serves over 99 words in 100, or else −1. Bits 0 to 9 pick the layer, bit 10 is
 * a normal's sign, and bits 11 to 31 are the place along the layer.
 */
const quickDraw = (width: Float64Array, word: number): number => {
  const place = word >>> 11;
  const x = (place + 0.5) * 2 ** -21 * width[word & 1023];
  return x < width[(word & 1023) + 1] && place >= FINE_PLACES ? x : -1;
};

/** An exponential from this word alone, or −1 if `Random.finishExponential` must take it on. */
export function quickExponential(word: number): number {
  return quickDraw(EXPONENTIAL_WIDTH, word);
}

/** A bijection of 32-bit words in which every input bit affects every output bit (MurmurHash3's constants). */
const scramble = (word: number): number => {
  let mixed = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
  return mixed ^ (mixed >>> 16);
};

/** Word n of the sequence that a random key starts (SplitMix, in 32 bits). Any word can be had without the others. */
export function keyedWord(key: number, n: number): number {
  return scramble(((key | 0) + Math.imul(n, 0x9e3779b9)) | 0);
}

/**
 * Random streams from Blackman and Vigna's xoshiro128++. A stream's 128-bit state is a hash of the seed, a
 * family and the stream's index. Each slot has its own stream, so its numbers do not depend on which thread
 * draws them, nor on how many numbers the slots before it used.
 *
 * A unary plus on a rare call tells V8 that the result is a number, so that it does not box the common one.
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

  /** The same as a `word` for each entry, with the state kept in registers. */
  fill(words: Int32Array): void {
    let a = this.a | 0;
    let b = this.b | 0;
    let c = this.c | 0;
    let d = this.d | 0;
    for (let i = 0, count = words.length | 0; i < count; i++) {
      const sum = (a + d) | 0;
      const shifted = b << 9;
      words[i] = ((sum << 7) | (sum >>> 25)) + a;
      c ^= a;
      d ^= b;
      b ^= c;
      a ^= d;
      c ^= shifted;
      d = (d << 11) | (d >>> 21);
    }
    this.a = a;
    this.b = b;
    this.c = c;
    this.d = d;
  }

  /** Uniform on (0, 1), to 52 bits. */
  uniform(): number {
    return ((this.word() >>> 8) + ((this.word() >>> 4) + 0.5) * 2 ** -28) * 2 ** -24;
  }

  exponential(): number {
    const word = this.word();
    const x = quickDraw(EXPONENTIAL_WIDTH, word);
    return x < 0 ? +this.finishExponential(word) : x;
  }

  finishExponential(word: number): number {
    const { edge, width, height } = EXPONENTIAL_LAYERS;
    const layer = word & 1023;
    const x = this.finePlace(word) * width[layer];
    if (x < width[layer + 1]) return x;
    if (layer === 0) return edge + this.exponential();
    return this.heightIn(height, layer) < Math.exp(-x) ? x : this.exponential();
  }

  normal(): number {
    const word = this.word();
    const size = quickDraw(NORMAL_WIDTH, word);
    return (((word >>> 9) & 2) - 1) * (size < 0 ? +this.finishNormal(word) : size);
  }

  private finishNormal(word: number): number {
    const { edge, width, height } = NORMAL_LAYERS;
    const layer = word & 1023;
    const x = this.finePlace(word) * width[layer];
    if (x < width[layer + 1]) return x;
    if (layer > 0) return this.heightIn(height, layer) < Math.exp(-0.5 * x * x) ? x : Math.abs(this.normal());
    for (;;) {
      const excess = this.exponential() / edge;
      if (2 * this.exponential() > excess * excess) return edge + excess;
    }
  }

  private finePlace(word: number): number {
    return ((word >>> 11) + this.uniform()) * 2 ** -21;
  }

  private heightIn(height: Float64Array, layer: number): number {
    return height[layer] + this.uniform() * (height[layer + 1] - height[layer]);
  }

  /** Gamma(shape, 1). */
  gamma(shape: number): number {
    if (shape > 2) return +this.largeGamma(shape);
    if (!Number.isInteger(2 * shape)) return this.largeGamma(shape + 1) * this.uniform() ** (1 / shape);
    let sum = 0;
    let left = shape;
    for (; left >= 1; left--) sum += this.exponential();
    if (left === 0) return sum;
    const normal = this.normal();
    return sum + 0.5 * normal * normal;
  }

  /** Marsaglia and Tsang's method (2000): the cube of a normal, corrected by rejection. */
  private largeGamma(shape: number): number {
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
