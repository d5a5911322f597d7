/** Marsaglia and Tsang's ziggurat (2000): a falling density covered by 256 layers of equal area. */
export interface Ziggurat {
  /** Each layer's width, from the base up, and a final 0. The base's includes the tail's area. */
  readonly width: Float64Array;
  /** The density at each width. */
  readonly height: Float64Array;
  /** Where the tail begins. */
  readonly edge: number;
}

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
