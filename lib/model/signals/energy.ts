/** What the signals that are sensed by their energy, Σx², have in common. */
import { Cache } from "../../numerics/cache.js";
import type { Distribution } from "../../numerics/distribution.js";
import { GammaDistribution } from "../../numerics/gamma-distribution.js";

export function energyOf(samples: ArrayLike<number>): number {
  let energy = 0;
  for (let i = 0; i < samples.length; i++) energy += samples[i] * samples[i];
  return energy;
}

const chiSquares = new Cache<number, Distribution>(64);

/** The law of the energy of so many samples of noise. There is one object for each, so its tables are built once. */
export function noiseEnergy(values: number): Distribution {
  return chiSquares.get(values, () => new GammaDistribution(values / 2, 2));
}

export const ENERGY_NAME = "the sum of the squares of its samples";
