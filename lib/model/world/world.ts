/** Draws a slot in full: what reaches each sensor, its LLR, who takes part, and who lies. */
import type { Random } from "../../numerics/random.js";
import type { State } from "../channel.js";
import type { Network } from "../network.js";
import { type BySensor, type FullScenario, ofSensor } from "../scenario.js";
import type { LlrLaw } from "../signals/llr-law.js";
import { type Attack, drawAttackers, hasAttackers, lieOf } from "./attack.js";
import { participationOf } from "./participation.js";
import { Powers } from "./powers.js";
import { randomFor } from "./streams.js";

/** One state of the channel. Each slot has a random stream of its own, so slots can be drawn in any order. */
export class World {
  /** By sensor, in the latest slot: the LLR that it would send, true or not. */
  readonly llrs: Float64Array;
  present: readonly number[];
  attackers: readonly number[] = [];
  protected readonly laws: readonly LlrLaw[];
  protected readonly powers: Powers;
  protected readonly random: Random;
  private readonly everyone: readonly number[];
  private readonly participation: BySensor;
  private readonly attack: Attack | undefined;
  private readonly words: Int32Array;

  constructor(
    scenario: FullScenario,
    network: Network,
    private readonly truth: State,
    seed: number,
  ) {
    this.llrs = new Float64Array(scenario.sensors);
    this.words = new Int32Array(scenario.sensors);
    this.everyone = [...this.llrs.keys()];
    this.present = this.everyone;
    this.laws = this.everyone.map((sensor) => network.lawOf(sensor));
    this.participation = participationOf(scenario);
    this.attack = hasAttackers(scenario.actual?.attack) ? scenario.actual.attack : undefined;
    this.powers = new Powers(scenario, truth);
    this.random = randomFor("world", seed, truth);
  }

  drawSlot(slot: number): void {
    const { random, participation, attack, llrs, everyone } = this;
    random.startStream(slot);
    this.powers.drawSlot(random);
    this.measure();
    if (participation !== 1) {
      this.present = everyone.filter((sensor) => random.uniform() < ofSensor(participation, sensor));
    }
    if (!attack) return;
    this.attackers = drawAttackers(attack, everyone, random);
    for (const sensor of this.attackers) llrs[sensor] = lieOf(attack, llrs[sensor], sensor, this.truth);
  }

  /** One draw of its statistic stands for a sensor's N samples. */
  protected measure(): void {
    const { llrs, laws, words, powers, random } = this;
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

/** The same world by the literal route: N samples at each sensor. */
export class LiteralWorld extends World {
  /** Sees each sensor's samples, in an array that is then reused. */
  onSamples: ((samples: Float64Array) => void) | undefined;
  private readonly samples = new Float64Array(this.laws[0].signal.values);

  protected override measure(): void {
    const { samples, powers, random } = this;
    this.laws.forEach((law, sensor) => {
      const power = powers.signal[sensor];
      const noise = powers.noise[sensor];
      for (let i = 0; i < samples.length; i++) samples[i] = law.signal.drawSample(random, power, noise);
      this.onSamples?.(samples);
      this.llrs[sensor] = law.llrOfStatistic(law.signal.statisticOf(samples));
    });
  }
}
