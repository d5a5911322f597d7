import type { Distribution } from "../../numerics/distribution.js";
import { NormalDistribution } from "../../numerics/normal-distribution.js";
import type { Random } from "../../numerics/random.js";
import type { Signal } from "./signal.js";

/** An offset that is as large as the power, sensed by the mean of the samples. */
export class OffsetSignal implements Signal {
  readonly statisticName = "the mean of its samples";

  constructor(readonly values: number) {}

  drawSample(random: Random, power: number, noise: number): number {
    return power + Math.sqrt(noise) * random.normal();
  }

  statisticOf(samples: ArrayLike<number>): number {
    return Array.from(samples).reduce((sum, sample) => sum + sample) / this.values;
  }

  drawStatistic(_word: number, random: Random, power: number, noise: number): number {
    return this.drawSample(random, power, noise / this.values);
  }

  logDensity(mean: number, power: number, noise: number): number {
    return new NormalDistribution(power, Math.sqrt(noise / this.values)).logDensity(mean);
  }

  lawAt(power: number): Distribution {
    return new NormalDistribution(power, Math.sqrt(1 / this.values));
  }
}
