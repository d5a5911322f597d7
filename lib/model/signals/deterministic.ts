/**
 * A signal of fixed energy, such as PSK or a tone, sensed by its energy (Urkowitz, 1967). From n real samples the energy
 * is noncentral chi-square, with n degrees of freedom and noncentrality nγ. The waveform does not matter, so it is a constant.
 */
import type { Distribution } from "../../numerics/distribution.js";
import { NoncentralGamma } from "../../numerics/noncentral-gamma.js";
import type { Random } from "../../numerics/random.js";
import { TabulatedDistribution } from "../../numerics/tabulated-distribution.js";
import { ENERGY_NAME, energyOf, noiseEnergy } from "./energy.js";
import { type Signal, supportOf } from "./signal.js";

export class DeterministicSignal implements Signal {
  readonly statisticName = ENERGY_NAME;
  readonly statisticOf = energyOf;
  private readonly halfEnergy: NoncentralGamma;

  constructor(readonly values: number) {
    this.halfEnergy = new NoncentralGamma(values / 2);
  }

  drawSample(random: Random, power: number, noise: number): number {
    return Math.sqrt(power) + Math.sqrt(noise) * random.normal();
  }

  /** The signal lies along one axis, and the other n − 1 hold only noise. */
  drawStatistic(_word: number, random: Random, power: number, noise: number): number {
    const along = this.drawSample(random, this.values * power, noise);
    return along * along + 2 * noise * random.gamma((this.values - 1) / 2);
  }

  logDensity(energy: number, power: number, noise: number): number {
    const unit = 2 * noise;
    return this.halfEnergy.logDensity(energy / unit, (this.values * power) / unit) - Math.log(unit);
  }

  steadyLlr(energy: number, snr: number): number {
    return this.halfEnergy.logRatio(energy / 2, (this.values * snr) / 2);
  }

  lawAt(power: number): Distribution {
    const { values } = this;
    if (power === 0) return noiseEnergy(values);
    const support = supportOf(0, values * (1 + power), Math.sqrt(2 * values * (1 + 2 * power)));
    return new TabulatedDistribution((energy) => this.logDensity(energy, power, 1), support);
  }

  estimate(energy: number, noise: number): { power: number; error: number } {
    const power = energy / this.values - noise;
    return { power, error: Math.sqrt((2 * noise * (noise + 2 * Math.max(0, power))) / this.values) };
  }
}
