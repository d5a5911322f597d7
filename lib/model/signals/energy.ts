/** What the signals that are sensed by their energy, Σx², have in common. */
import { Cache } from "../../numerics/cache.js";
import type { Distribution } from "../../numerics/distribution.js";
import { GammaDistribution } from "../../numerics/gamma-distribution.js";

export function energyOf(samples: ArrayLike<number>): number {
  return Array.from(samples).reduce((sum, sample) => sum + sample * sample, 0);
}

const chiSquares = new Cache<number, Distribution>(64);

/** The law of the energy of so many samples of noise. There is one object for each, so its tables are built once. */
export function noiseEnergy(values: number): Distribution {
  return chiSquares.get(values, () => new GammaDistribution(values / 2, 2));
}
