/** Marsaglia and Tsang's ziggurat (2000): a falling density covered by 256 layers of equal area. */
export interface Ziggurat {
  /** Each layer's width, from the base up, and a final 0. The base's includes the tail's area. */
  readonly width: Float64Array;
  /** The density at each width. */
  readonly height: Float64Array;
  /** Where the tail begins. */
  readonly edge: number;
}

/** Rare events lie near 0, so a place along a layer with fewer than this in its 23 bits draws more. */
export const FINE_BITS = 4096;

function stack(
  edge: number,
  area: number,
  density: (x: number) => number,
  inverse: typeof density,
): Ziggurat {
  const width = new Float64Array(257);
  width[0] = area / density(edge);
  width[1] = edge;
  for (let layer = 1; layer < 255; layer++) {
    width[layer + 1] = inverse(density(width[layer]) + area / width[layer]);
  }
  return { width, height: width.map(density), edge };
}

export const EXPONENTIAL_LAYERS: Ziggurat = stack(
  7.69711747013105,
  0.003949659822581557,
  (x) => Math.exp(-x),
  (height) => -Math.log(height),
);

export const NORMAL_LAYERS: Ziggurat = stack(
  3.654152885361009,
  0.004928673233974655,
  (x) => Math.exp(-0.5 * x * x),
  (height) => Math.sqrt(-2 * Math.log(height)),
);

/**
 * Turns words into the values of their layers: bits 0 to 7 pick the layer, and bits 9 to 31 the place along it.
 * About 1 in 50 needs more work, because it lies at a layer's end or very near 0. Their indices go to `unfinished`,
 * and their number is returned. The loop has no branch to mispredict.
 */
export function climb(
  { width }: Ziggurat,
  words: Int32Array,
  count: number,
  values: Float64Array,
  unfinished: Int32Array,
): number {
  const fineBits = FINE_BITS;
  let left = 0;
  for (let i = 0; i < count; i++) {
    const layer = words[i] & 255;
    const bits = words[i] >>> 9;
    const x = (bits + 0.5) * 2 ** -23 * width[layer];
    values[i] = x;
    unfinished[left] = i;
    left += Number(x >= width[layer + 1]) | Number(bits < fineBits);
  }
  return left;
}
