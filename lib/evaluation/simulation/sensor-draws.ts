/** Draws a slot in full: an LLR at every sensor, and who takes part. */
import type { State } from "../../model/channel.js";
import { participationOf } from "../../model/fading.js";
import type { Network } from "../../model/network.js";
import { Powers } from "../../model/powers.js";
import { type BySensor, type FullScenario, ofSensor } from "../../model/scenario.js";
import type { LlrLaw } from "../../model/signals/llr-law.js";
import type { Random } from "../../numerics/random.js";

export abstract class SensorDraws {
  readonly llrs: Float64Array;
  present: readonly number[];
  protected readonly laws: readonly LlrLaw[];
  protected readonly powers: Powers;
  private readonly everyone: readonly number[];
  private readonly participation: BySensor;

  constructor(
    protected readonly scenario: FullScenario,
    network: Network,
    truth: State,
  ) {
    this.llrs = new Float64Array(scenario.sensors);
    this.everyone = [...this.llrs.keys()];
    this.present = this.everyone;
    this.laws = this.everyone.map((sensor) => network.lawOf(sensor));
    this.participation = participationOf(scenario);
    this.powers = new Powers(scenario, truth);
  }

  protected abstract measure(random: Random): void;

  drawSlot(random: Random): void {
    const { participation } = this;
    this.powers.drawSlot(random);
    this.measure(random);
    if (participation === 1) return;
    this.present = this.everyone.filter((sensor) => random.uniform() < ofSensor(participation, sensor));
  }
}

/** The literal route: N samples at each sensor. */
export class SampleDraws extends SensorDraws {
  /** Sees each sensor's samples, in an array that is then reused. */
  onSamples: ((samples: Float64Array) => void) | undefined;
  private readonly samples = new Float64Array(this.laws[0].signal.values);

  protected measure(random: Random): void {
    const { samples, powers } = this;
    this.laws.forEach((law, sensor) => {
      const [power, noise] = [powers.signal[sensor], powers.noise[sensor]];
      for (let i = 0; i < samples.length; i++) samples[i] = law.signal.drawSample(random, power, noise);
      this.onSamples?.(samples);
      this.llrs[sensor] = law.llrOfStatistic(law.signal.statisticOf(samples));
    });
  }
}

/** One draw of its statistic stands for a sensor's N samples. */
export class StatisticDraws extends SensorDraws {
  private readonly words = new Int32Array(this.llrs.length);

  protected measure(random: Random): void {
    const { llrs, laws, words, powers } = this;
    const { signal } = laws[0];
    random.fill(words);
    for (let sensor = 0; sensor < llrs.length; sensor++) {
      const statistic = signal.drawStatistic(
        words[sensor],
        random,
        powers.signal[sensor],
        powers.noise[sensor],
      );
      llrs[sensor] = laws[sensor].llrOfStatistic(statistic);
    }
  }
}
