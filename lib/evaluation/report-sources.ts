/** The ways to draw a slot's reports. All give the same law; the lazy ones draw only what the rule asks for. */
import type { State } from "../model/channel.js";
import { participationOf, turnoutOf } from "../model/fading.js";
import type { LlrLaw } from "../model/llr-law.js";
import { type BySensor, type FullScenario, ofSensor } from "../model/scenario.js";
import { commonLaw, Powers, unevenKeys } from "../model/world.js";
import { running } from "../numerics/polyline.js";
import type { Random } from "../numerics/random.js";
import { ReportQueue } from "../schemes/report-queue.js";
import type { Rule } from "../schemes/rule.js";
import type { RuleBook } from "../schemes/rule-book.js";
import type { FullOptions } from "./options.js";
import { type RankedSampler, rankedSamplerOf } from "./ranked-sampler.js";

export interface ReportSource {
  /** Starts a slot, and returns the rule for the sensors that take part in it. */
  begin(random: Random): Rule;
  next(random: Random): number;
  /** Who sent the latest report. */
  readonly sensor: number;
}

/** Equal sensors are interchangeable, so they are numbered in the order in which they report. */
abstract class LazySource implements ReportSource {
  sensor = 0;
  protected present = 0;
  private readonly cumulativeTurnout: Float64Array | undefined;
  private readonly ruleForAll: Rule | undefined;

  constructor(private readonly book: RuleBook) {
    const { scenario } = book;
    this.present = scenario.sensors;
    this.cumulativeTurnout = scenario.fading && running((a, b) => a + b, turnoutOf(scenario));
    this.ruleForAll = scenario.fading ? undefined : book.ruleForAll();
  }

  begin(random: Random): Rule {
    this.sensor = -1;
    return this.ruleForAll ?? this.drawTurnout(random);
  }

  private drawTurnout(random: Random): Rule {
    const cumulative = this.cumulativeTurnout as Float64Array;
    const chance = random.uniform() * cumulative[cumulative.length - 1];
    let [low, high] = [0, cumulative.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (cumulative[middle] < chance) low = middle + 1;
      else high = middle;
    }
    this.present = low;
    return this.book.ruleForCount(low);
  }

  abstract next(random: Random): number;
}

class LazyRanked extends LazySource {
  private readonly sampler: RankedSampler;
  private depth = Number.NaN;

  constructor(book: RuleBook, truth: State) {
    super(book);
    this.sampler = rankedSamplerOf(commonLaw(book.scenario, book.network.laws[0], truth));
  }

  next(random: Random): number {
    const earlier = ++this.sensor;
    this.depth = (earlier === 0 ? 0 : this.depth) + random.exponential() / (this.present - earlier);
    return this.sampler.llrAt(this.depth, random);
  }
}

class LazyArbitrary extends LazySource {
  private readonly law: LlrLaw;
  private readonly powers: Powers;

  constructor(book: RuleBook, truth: State) {
    super(book);
    this.law = book.network.laws[0];
    this.powers = new Powers(book.scenario, truth);
  }

  next(random: Random): number {
    return this.law.drawLlr(random, this.powers.signal(random, ++this.sensor), 1);
  }
}

/** Draws an LLR at every sensor, then puts those that take part in order. */
export class EverySensor implements ReportSource {
  sensor = 0;
  readonly llrs: Float64Array;
  present: readonly number[];
  protected readonly laws: readonly LlrLaw[];
  private readonly everyone: readonly number[];
  private readonly participation: BySensor;
  private readonly powers: Powers;
  private readonly queue: ReportQueue;

  constructor(
    protected readonly book: RuleBook,
    truth: State,
  ) {
    const { scenario, network } = book;
    this.llrs = new Float64Array(scenario.sensors);
    this.everyone = [...this.llrs.keys()];
    this.present = this.everyone;
    this.laws = this.everyone.map((sensor) => network.lawOf(sensor));
    this.participation = participationOf(scenario);
    this.powers = new Powers(scenario, truth);
    this.queue = new ReportQueue(book);
  }

  protected measure(random: Random, sensor: number, signal: number, noise: number): number {
    return this.laws[sensor].drawLlr(random, signal, noise);
  }

  begin(random: Random): Rule {
    const { llrs, powers, participation } = this;
    for (let sensor = 0; sensor < llrs.length; sensor++) {
      llrs[sensor] = this.measure(random, sensor, powers.signal(random, sensor), powers.noise(random));
    }
    if (participation !== 1) {
      this.present = this.everyone.filter((sensor) => random.uniform() < ofSensor(participation, sensor));
    }
    this.queue.fill(this.present, llrs);
    return this.book.ruleFor(this.present);
  }

  next(): number {
    this.sensor = this.queue.next();
    return this.llrs[this.sensor];
  }
}

/** The literal route: N samples at each sensor. */
export class EverySample extends EverySensor {
  /** Sees each sensor's samples, in an array that is then reused. */
  onSamples: ((samples: Float64Array) => void) | undefined;
  private readonly samples = new Float64Array(this.book.scenario.samples);

  protected override measure(random: Random, sensor: number, signal: number, noise: number): number {
    const { samples } = this;
    const law = this.laws[sensor];
    for (let i = 0; i < samples.length; i++) samples[i] = law.drawSample(random, signal, noise);
    this.onSamples?.(samples);
    return law.llrOfStatistic(law.statisticOf(samples));
  }
}

export function drawsEverySensor(scenario: FullScenario, sampling: FullOptions["sampling"]): boolean {
  return sampling === "literal" || unevenKeys(scenario).length > 0;
}

export function reportSource(book: RuleBook, truth: State, sampling: FullOptions["sampling"]): ReportSource {
  if (sampling === "literal") return new EverySample(book, truth);
  if (drawsEverySensor(book.scenario, sampling)) return new EverySensor(book, truth);
  return book.order === "ranked" ? new LazyRanked(book, truth) : new LazyArbitrary(book, truth);
}
