/** Draws a slot in full: an LLR at every sensor, and who takes part. */
import type { State } from "../model/channel.js";
import { participationOf } from "../model/fading.js";
import type { LlrLaw } from "../model/llr-law.js";
import type { Network } from "../model/network.js";
import { type BySensor, type FullScenario, ofSensor } from "../model/scenario.js";
import { Powers } from "../model/world.js";
import { QuantileTable } from "../numerics/quantile-table.js";
import type { Random } from "../numerics/random.js";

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
    this.measure(random);
    if (participation === 1) return;
    this.present = this.everyone.filter((sensor) => random.uniform() < ofSensor(participation, sensor));
  }
}

/** The literal route: N samples at each sensor. */
export class SampleDraws extends SensorDraws {
  /** Sees each sensor's samples, in an array that is then reused. */
  onSamples: ((samples: Float64Array) => void) | undefined;
  private readonly samples = new Float64Array(this.scenario.samples);

  protected measure(random: Random): void {
    const { samples, powers } = this;
    this.laws.forEach((law, sensor) => {
      const [signal, noise] = [powers.signal(random, sensor), powers.noise(random)];
      for (let i = 0; i < samples.length; i++) samples[i] = law.drawSample(random, signal, noise);
      this.onSamples?.(samples);
      this.llrs[sensor] = law.llrOfStatistic(law.statisticOf(samples));
    });
  }
}

/** One gamma or normal variable a sensor stands for its N samples. */
export class StatisticDraws extends SensorDraws {
  private readonly standard = new QuantileTable(this.laws[0].standard, this.llrs.length);
  /** Given the powers, each LLR is a line in its draw: these are the intercepts and slopes. */
  private readonly lines = new Float64Array(2 * this.llrs.length);
  private areKnown = false;

  protected measure(random: Random): void {
    if (!this.areKnown) this.drawPowers(random);
    this.standard.draw(random, this.llrs, this.lines);
  }

  private drawPowers(random: Random): void {
    const { laws, lines, powers } = this;
    for (let sensor = 0; sensor < laws.length; sensor++) {
      const signal = powers.signal(random, sensor);
      const noise = powers.noise(random);
      lines[2 * sensor] = laws[sensor].llrOfDraw(0, signal, noise);
      lines[2 * sensor + 1] = laws[sensor].llrOfDraw(1, signal, noise) - lines[2 * sensor];
    }
    this.areKnown = !powers.vary;
  }
}
