/**
 * The paper's signal: Gaussian, like the noise, and sensed by its energy. From n real samples the energy is
 * (1 + γ) times a chi-square variable, and Y = γ/(2(1 + γ)) Σx² − b, with b = (n/2) log(1 + γ).
 */
import type { Distribution } from "../../numerics/distribution.js";
import { GammaDistribution } from "../../numerics/gamma-distribution.js";
import { QuantileTable } from "../../numerics/quantile-table.js";
import type { Random } from "../../numerics/random.js";
import { ENERGY_NAME, energyOf, noiseEnergy } from "./energy.js";
import type { Signal } from "./signal.js";

export class GaussianSignal implements Signal {
  readonly statisticName = ENERGY_NAME;
  readonly statisticOf = energyOf;
  private readonly chiSquare: Distribution;
  private table: QuantileTable | undefined;

  constructor(readonly values: number) {
    this.chiSquare = noiseEnergy(values);
  }

  drawSample(random: Random, power: number, noise: number): number {
    return Math.sqrt(power + noise) * random.normal();
  }

  drawStatistic(word: number, random: Random, power: number, noise: number): number {
    this.table ??= new QuantileTable(this.chiSquare);
    return (power + noise) * this.table.draw(word, random);
  }

  logDensity(energy: number, power: number, noise: number): number {
    return this.chiSquare.logDensity(energy / (power + noise)) - Math.log(power + noise);
  }

  lawAt(power: number): Distribution {
    return new GammaDistribution(this.values / 2, 2 * (1 + power));
  }

  estimate(energy: number, noise: number): { power: number; error: number } {
    const total = energy / this.values;
    return { power: total - noise, error: Math.max(total, noise) * Math.sqrt(2 / this.values) };
  }

  llrLine(snr: number): { slope: number; intercept: number } {
    return { slope: snr / (2 * (1 + snr)), intercept: -(this.values / 2) * Math.log1p(snr) };
  }
}
