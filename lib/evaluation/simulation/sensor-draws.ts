/** Draws a slot in full: an LLR at every sensor, and who takes part. */
import { BUSY, type State } from "../../model/channel.js";
import { participationOf } from "../../model/fading.js";
import type { Network } from "../../model/network.js";
import { type BySensor, type FullScenario, ofSensor } from "../../model/scenario.js";
import type { LlrLaw } from "../../model/signals/llr-law.js";
import { Powers } from "../../model/world.js";
import { QuantileTable } from "../../numerics/quantile-table.js";
import type { Random } from "../../numerics/random.js";
import { Shortlist, shortlistLength } from "./shortlist.js";

export abstract class SensorDraws {
  readonly llrs: Float64Array;
  present: readonly number[];
  /** If set, no other sensor can be heard in this slot, and only these have their LLRs. */
  contenders: readonly number[] | undefined;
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
  private readonly standard = new QuantileTable(this.laws[0].standard);
  protected readonly words = new Int32Array(this.llrs.length);
  /** Given the powers, each LLR is a line in its draw: these are the intercepts and slopes. */
  protected readonly lines = new Float64Array(2 * this.llrs.length);
  private areKnown = false;

  protected measure(random: Random): void {
    if (!this.areKnown) this.drawPowers(random);
    random.fill(this.words);
    this.workOutLlrs(random);
  }

  protected workOutLlrs(random: Random): void {
    for (let sensor = 0; sensor < this.llrs.length; sensor++) this.workOutLlr(sensor, random);
  }

  protected workOutLlr(sensor: number, random: Random): number {
    const { llrs, lines, words } = this;
    const llr = lines[2 * sensor] + lines[2 * sensor + 1] * this.standard.draw(words[sensor], random);
    llrs[sensor] = llr;
    return llr;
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

/** The same slots, for many ranked sensors with steady powers. Only the contenders' LLRs are worked out. */
export class ShortlistDraws extends StatisticDraws {
  private shortlist: Shortlist | undefined;

  static suits(scenario: FullScenario): boolean {
    const isSteady = participationOf(scenario) === 1 && !new Powers(scenario, BUSY).vary;
    return isSteady && scenario.sensors > 2 * shortlistLength(scenario.maxReports);
  }

  protected override workOutLlrs(random: Random): void {
    const { maxReports } = this.scenario;
    this.shortlist ??= new Shortlist(this.laws[0].standard, this.lines, maxReports);
    const { sensors, cutoff } = this.shortlist;
    const picked = this.shortlist.pick(this.words);
    const passing: number[] = [];
    for (let i = 0; i < picked; i++) {
      if (Math.abs(this.workOutLlr(sensors[i], random)) > cutoff) passing.push(sensors[i]);
    }
    this.contenders = passing.length >= maxReports ? passing : undefined;
    if (!this.contenders) super.workOutLlrs(random);
  }
}
