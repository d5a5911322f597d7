/**
 * The reports of identical sensors, drawn as they are asked for, at a cost that does not depend on M. They are the
 * very reports that the same seed gives in the block kernel.
 */
import type { State } from "../../../model/channel.js";
import { randomFor } from "../../../model/world/streams.js";
import { commonLaw } from "../../../model/world/true-laws.js";
import { binomial } from "../../../numerics/binomial.js";
import { Cache } from "../../../numerics/cache.js";
import { type Distribution, logMagnitudeTails } from "../../../numerics/distribution.js";
import type { Random } from "../../../numerics/random.js";
import type { FusionCentre } from "../../../schemes/fusion-centre.js";
import type { Arrival, Participants, ReportSource } from "../../../schemes/slot/source.js";
import { RankedSampler } from "./ranked-sampler.js";
import { Shuffle } from "./shuffle.js";
import { Turnout } from "./turnout.js";

export class EqualSource implements ReportSource, Participants {
  count = 0;
  private readonly law: Distribution;
  private readonly sampler: RankedSampler;
  private readonly turnout: Turnout;
  private readonly random: Random;
  /** Identical sensors rank in any order with equal chance, whatever their values. */
  private readonly senders: Shuffle | undefined;
  private readonly arrival: Arrival = { kind: "report", sensor: -1, llr: Number.NaN };
  private readonly depths = new Cache<number, number>(Infinity);
  /** Whether the same sensors take part in every slot, and each has its turn. */
  private readonly isSteady: boolean;
  private drawn = 0;
  private undrawn = 0;
  private ceiling = Infinity;

  /** Unless it `namesSenders`, each sender is −1. The sensors that are `leftOut` never take part. */
  constructor(
    { scenario, network }: FusionCentre,
    truth: State,
    seed: number,
    namesSenders: boolean,
    private readonly leftOut: readonly number[] = [],
  ) {
    this.law = commonLaw(scenario, network.laws[0], truth);
    this.sampler = new RankedSampler(this.law, seed, truth);
    this.turnout = new Turnout(scenario);
    this.random = randomFor("world", seed, truth);
    this.isSteady = !scenario.fading && !scenario.access;
    if (!namesSenders) return;
    const isLeftOut = new Set(leftOut);
    const sensors = Int32Array.from(Array(scenario.sensors).keys()).filter((each) => !isLeftOut.has(each));
    this.senders = new Shuffle(sensors, randomFor("senders", seed, truth));
  }

  get sensors(): readonly number[] {
    return this.senders?.firstSorted(this.count) ?? [];
  }

  start(slot: number): Participants {
    this.sampler.startSlot(slot);
    this.senders?.start(slot);
    if (!this.isSteady) this.random.startStream(slot);
    this.count = this.turnout.draw(this.random) - this.leftOut.length;
    this.undrawn = this.count;
    this.drawn = 0;
    this.ceiling = Infinity;
    return this;
  }

  next(): Arrival | undefined {
    if (this.undrawn === 0) return undefined;
    const { arrival, senders, sampler } = this;
    if (senders) arrival.sensor = senders.at(this.drawn);
    const stage = ++this.drawn;
    const llr = this.isSteady
      ? sampler.drawReportAmong(stage, this.count)
      : sampler.drawReport(stage, this.undrawn);
    this.undrawn--;
    // The sampler's table keeps the order only to within its own error.
    arrival.llr = Math.abs(llr) <= this.ceiling ? llr : Math.sign(llr) * this.ceiling;
    arrival.kind = "report";
    this.ceiling = Math.abs(arrival.llr);
    return arrival;
  }

  /** The LLR of one more such sensor, which is not ranked. */
  drawApart(random: Random): number {
    return this.sampler.llrAt(random.exponential(), random.word());
  }

  /** The sensors that are left are independent, so a binomial number of them reach the magnitude. */
  skipFrom(magnitude: number): void {
    const { sampler } = this;
    const depth = this.depths.get(magnitude, () => -logMagnitudeTails(this.law, magnitude).below);
    this.undrawn -= binomial(this.random, this.undrawn, -Math.expm1(Math.min(0, sampler.depth - depth)));
    sampler.depth = Math.max(depth, sampler.depth);
  }
}
