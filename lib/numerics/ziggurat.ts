/** Marsaglia and Tsang's ziggurat (2000): a falling density covered by 1,024 layers of equal area. */
export interface Ziggurat {
  /** Each layer's width, from the base up, and a final 0. The base's includes the tail's area. */
  readonly width: Float64Array;
  /** The density at each width. */
  readonly height: Float64Array;
  /** Where the tail begins. */
  readonly edge: number;
}

/** `edge` and `area` are the pair for which the top layer ends at the density's peak. */
function stack(
  edge: number,
  area: number,
  density: (x: number) => number,
  inverse: typeof density,
): Ziggurat {
  const width = new Float64Array(1025);
  width[0] = area / density(edge);
  width[1] = edge;
  for (let layer = 1; layer < 1023; layer++) {
    width[layer + 1] = inverse(density(width[layer]) + area / width[layer]);
  }
  return { width, height: width.map(density), edge };
}

export const EXPONENTIAL_LAYERS: Ziggurat = stack(
  9.256164544265545,
  0.00097967899066202,
  (x) => Math.exp(-x),
  (height) => -Math.log(height),
);

export const NORMAL_LAYERS: Ziggurat = stack(
  4.038849846109505,
  0.0012263246463530852,
  (x) => Math.exp(-0.5 * x * x),
  (height) => Math.sqrt(-2 * Math.log(height)),
);
