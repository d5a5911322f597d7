/** Plays slots of equal sensors whose reports come in order, drawing only the reports that the rule asks for. */
import type { State } from "../model/channel.js";
import { commonLaw, Quantiser } from "../model/world.js";
import { Random } from "../numerics/random.js";
import { type Decision, GO_ON, type Rule, ThresholdRule } from "../schemes/rule.js";
import type { RuleBook } from "../schemes/rule-book.js";
import { type Outcomes, outcomeIndex } from "./outcomes.js";
import { RankedSampler } from "./ranked-sampler.js";
import { BLOCK, SlotBlock } from "./slot-block.js";
import { Turnout } from "./turnout.js";

const PLACES = new Int32Array(BLOCK).map((_, place) => place);

export class LazyPlayer {
  private readonly slots = new SlotBlock();
  private readonly sampler: RankedSampler;
  private readonly random: Random;
  private readonly turnout: Turnout;
  private readonly quantiser: Quantiser | undefined;

  constructor(
    private readonly book: RuleBook,
    truth: State,
    seed: number,
  ) {
    const { scenario, network } = book;
    this.sampler = new RankedSampler(commonLaw(scenario, network.laws[0], truth), seed, truth);
    this.random = new Random(seed, truth);
    this.turnout = new Turnout(scenario);
    this.quantiser = Quantiser.of(scenario, network);
  }

  play(from: number, to: number, counts: Outcomes): void {
    for (let block = Math.floor(from / BLOCK); block * BLOCK < to; block++) {
      const first = block * BLOCK;
      this.sampler.startBlock(block);
      const ids = PLACES.subarray(Math.max(0, from - first), Math.min(BLOCK, to - first));
      for (const [sensors, group] of this.byTurnout(first, ids)) this.playGroup(sensors, group, counts);
    }
  }

  /** Slots in which as many sensors take part share a rule. */
  private byTurnout(first: number, ids: Int32Array): Iterable<[sensors: number, ids: ArrayLike<number>]> {
    if (!this.book.scenario.fading) return [[this.book.scenario.sensors, ids]];
    const groups = new Map<number, number[]>();
    for (const id of ids) {
      this.random.startStream(first + id);
      const sensors = this.turnout.draw(this.random);
      if (groups.get(sensors)?.push(id) === undefined) groups.set(sensors, [id]);
    }
    return groups;
  }

  private playGroup(sensors: number, ids: ArrayLike<number>, counts: Outcomes): void {
    const { slots, book } = this;
    const rule = book.ruleForCount(sensors);
    if (rule instanceof ThresholdRule) {
      slots.start(ids);
      for (let stage = 1; slots.open > 0; stage++) {
        this.drawReports(stage, sensors);
        slots.hear(rule, stage, counts);
      }
    } else {
      for (let i = 0; i < ids.length; i++) counts[this.playAlone(rule, sensors, ids[i])]++;
    }
  }

  /** A rule that keeps its own state sees one slot at a time. Equal sensors are numbered as they report. */
  private playAlone(rule: Rule, sensors: number, id: number): number {
    this.slots.start([id]);
    let stage = 0;
    let decision: Decision = sensors === 0 ? this.book.priorDecision : GO_ON;
    while (decision === GO_ON) {
      this.drawReports(++stage, sensors);
      decision = rule.observe(stage, this.slots.llrs[0], stage - 1);
    }
    return outcomeIndex(stage, decision as State);
  }

  private drawReports(stage: number, sensors: number): void {
    const { slots, quantiser } = this;
    this.sampler.drawReports(slots, stage, sensors);
    for (let i = 0; quantiser && i < slots.open; i++) slots.llrs[i] = quantiser.round(slots.llrs[i]);
  }
}
