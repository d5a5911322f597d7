/** A known waveform, sensed by a matched filter. Its sum Σx is normal, and Y = √γ Σx − nγ/2. */
import type { Distribution } from "../../numerics/distribution.js";
import { NormalDistribution } from "../../numerics/normal-distribution.js";
import { QuantileTable } from "../../numerics/quantile-table.js";
import type { Random } from "../../numerics/random.js";
import type { Signal } from "./signal.js";

const STANDARD_NORMAL: Distribution = new NormalDistribution(0, 1);

export class MeanShiftSignal implements Signal {
  readonly statisticName = "the sum of its samples";
  private table: QuantileTable | undefined;

  constructor(readonly values: number) {}

  drawSample(random: Random, power: number, noise: number): number {
    return Math.sqrt(power) + Math.sqrt(noise) * random.normal();
  }

  statisticOf(samples: ArrayLike<number>): number {
    let sum = 0;
    for (let i = 0; i < samples.length; i++) sum += samples[i];
    return sum;
  }

  drawStatistic(word: number, random: Random, power: number, noise: number): number {
    this.table ??= new QuantileTable(STANDARD_NORMAL);
    return this.values * Math.sqrt(power) + Math.sqrt(this.values * noise) * this.table.draw(word, random);
  }

  logDensity(sum: number, power: number, noise: number): number {
    const variance = this.values * noise;
    return -0.5 * ((sum - this.values * Math.sqrt(power)) ** 2 / variance + Math.log(2 * Math.PI * variance));
  }

  lawAt(power: number): Distribution {
    return new NormalDistribution(this.values * Math.sqrt(power), Math.sqrt(this.values));
  }

  estimate(sum: number, noise: number): { power: number; error: number } {
    const [amplitude, error] = [Math.max(0, sum / this.values), Math.sqrt(noise / this.values)];
    return { power: amplitude ** 2, error: error * (2 * amplitude + error) };
  }

  llrLine(snr: number): { slope: number; intercept: number } {
    return { slope: Math.sqrt(snr), intercept: -(this.values * snr) / 2 };
  }
}
