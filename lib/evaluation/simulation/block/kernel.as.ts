/**
 * The loops over a block of slots. This file is AssemblyScript: TypeScript with machine types, compiled to WebAssembly,
 * which checks no index and boxes no number. Its draws are those of `RankedSampler.drawReport`, to the last bit.
 * Signs and decisions are as unpredictable as coins, so the loops use arithmetic where a branch would be usual.
 */

const BLOCK = 512;
/** Tables are indexed as in `numerics/float-cells.ts`. A depth table has 2⁸ cells an octave. */
const DEPTH_BITS = 8;
/** Bands are kept for eight octaves of magnitudes, in 2⁷ cells each. */
const BAND_BITS = 7;
const BAND_PLACES = 8 << BAND_BITS;

/** Where each array starts. The first `open` entries of each are the slots that are still undecided. */
export const IDS: usize = 0;
export const SET_ASIDE: usize = IDS + 4 * BLOCK;
export const WORDS: usize = SET_ASIDE + 4 * BLOCK;
export const DEPTHS: usize = WORDS + 4 * BLOCK;
export const LLRS: usize = DEPTHS + 8 * BLOCK;
export const EVIDENCE: usize = LLRS + 8 * BLOCK;
export const SUMS: usize = EVIDENCE + 8 * BLOCK;
/** Bit 0 says that a sum is below `freeBelow`, and bit 1 that it is not above `busyAbove`. There are four to spare. */
export const VERDICTS: usize = SUMS + 8 * BLOCK;
/** The ziggurat's widths. The tables that follow it are placed by the caller. */
export const WIDTHS: usize = VERDICTS + 4 * (BLOCK + 4);

/** Gives each slot its `keyedWord` from this key, four at once. */
export function drawWords(open: i32, key: i32): void {
  const keys = i32x4.splat(key);
  const step = i32x4.splat(0x9e3779b9);
  const first = i32x4.splat(0x85ebca6b);
  const second = i32x4.splat(0xc2b2ae35);
  for (let i = 0; i < open; i += 4) {
    let words = i32x4.add(keys, i32x4.mul(v128.load(i << 2, IDS), step));
    words = i32x4.mul(v128.xor(words, i32x4.shr_u(words, 16)), first);
    words = i32x4.mul(v128.xor(words, i32x4.shr_u(words, 13)), second);
    v128.store(i << 2, v128.xor(words, i32x4.shr_u(words, 16)), WORDS);
  }
}

/** Adds each word's quick exponential, times `scale`, to its slot's depth. Returns the number of slots set aside for a slow one. */
export function deepen(open: i32, scale: f64): i32 {
  let left = 0;
  for (let i = 0; i < open; i++) {
    const word = load<u32>(i << 2, WORDS);
    const layer = (word & 1023) << 3;
    // Twice the place along the layer, and one for its middle.
    const halves = <i32>(word >>> 10) | 1;
    const step = <f64>halves * (1 / 4194304.0) * load<f64>(layer, WIDTHS);
    if (halves < 2048 || step >= load<f64>(layer, WIDTHS + 8)) store<i32>(left++ << 2, i, SET_ASIDE);
    else store<f64>(i << 3, load<f64>(i << 3, DEPTHS) + scale * step, DEPTHS);
  }
  return left;
}

/** Turns each depth and word into an LLR, by a depth table whose entries run from cell `first` to cell `first + last`. */
export function report(open: i32, table: usize, first: i32, last: i32): void {
  for (let i = 0; i < open; i++) {
    const depth = load<f64>(i << 3, DEPTHS);
    let cell = (reinterpret<i32>(<f32>depth) >> (23 - DEPTH_BITS)) - first;
    if (<u32>cell > <u32>last) cell = cell < 0 ? 0 : last;
    const entry = table + 24 * cell;
    const isNegative = <f64>load<i32>(i << 2, WORDS) < load<f64>(entry, 16);
    const magnitude = load<f64>(entry) + load<f64>(entry, 8) * depth;
    store<f64>(i << 3, magnitude * <f64>(1 - 2 * <i32>isNegative), LLRS);
  }
}

/**
 * Adds each slot's evidence to its sum, and gives the verdict of the `bands` of its magnitude's cell. Returns the number
 * of slots that they leave unsure, which are set aside.
 */
export function compare(open: i32, evidence: usize, bands: usize): i32 {
  let unsure = 0;
  for (let i = 0; i < open; i++) {
    const sum = load<f64>(i << 3, SUMS) + load<f64>(evidence + (i << 3));
    const cell = (reinterpret<i32>(<f32>load<f64>(i << 3, LLRS)) & 0x7fffffff) >> (23 - BAND_BITS);
    const band = bands + 40 * (cell & (BAND_PLACES - 1));
    const surely = i64x2.bitmask(f64x2.lt(f64x2.splat(sum), v128.load(band)));
    const perhaps = i64x2.bitmask(f64x2.le(f64x2.splat(sum), v128.load(band, 16)));
    store<f64>(i << 3, sum, SUMS);
    store<i32>(i << 2, surely, VERDICTS);
    if ((surely ^ perhaps) | <i32>(load<f64>(band, 32) !== <f64>cell))
      store<i32>(unsure++ << 2, i, SET_ASIDE);
  }
  return unsure;
}

/** The number of slots with this verdict. */
export function count(open: i32, verdict: i32): i32 {
  for (let i = open; i < open + 3; i++) store<i32>(i << 2, -1, VERDICTS);
  const wanted = i32x4.splat(verdict);
  let totals = i32x4.splat(0);
  for (let i = 0; i < open; i += 4) totals = i32x4.sub(totals, i32x4.eq(v128.load(i << 2, VERDICTS), wanted));
  v128.store(SET_ASIDE, totals);
  return load<i32>(SET_ASIDE) + load<i32>(SET_ASIDE, 4) + load<i32>(SET_ASIDE, 8) + load<i32>(SET_ASIDE, 12);
}

/** Closes up the slots that go on, and returns their number. */
export function closeUp(open: i32): i32 {
  let kept = 0;
  for (let i = 0; i < open; i++) {
    store<i32>(kept << 2, load<i32>(i << 2, IDS), IDS);
    store<f64>(kept << 3, load<f64>(i << 3, DEPTHS), DEPTHS);
    store<f64>(kept << 3, load<f64>(i << 3, SUMS), SUMS);
    kept += <i32>(load<i32>(i << 2, VERDICTS) === 2);
  }
  return kept;
}
