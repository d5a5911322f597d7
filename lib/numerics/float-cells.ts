/**
 * Positive numbers fall into cells that are numbered by the leading bits of their floats: 2^bits cells an
 * octave. A table on such cells is as fine at 1e-20 as at 1, and is looked up with no search and no logarithm.
 */
const asFloat = new Float32Array(1);
const asBits = new Int32Array(asFloat.buffer);

export function cellOf(x: number, bits: number): number {
  asFloat[0] = x;
  return asBits[0] >> (23 - bits);
}

export function startOf(cell: number, bits: number): number {
  asBits[0] = cell << (23 - bits);
  return asFloat[0];
}

/** Where each cell starts, from the one that holds `low` to the one that holds `high`. */
export function startsBetween(low: number, high: number, bits: number): Float64Array {
  const first = cellOf(low, bits);
  return new Float64Array(cellOf(high, bits) - first + 1).map((_, i) => startOf(first + i, bits));
}
