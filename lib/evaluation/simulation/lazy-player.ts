/** Plays slots of equal sensors whose reports come in order, drawing only the reports that the rule asks for. */
import type { State } from "../../model/channel.js";
import { commonLaw, Quantiser } from "../../model/world.js";
import { Random } from "../../numerics/random.js";
import { type Decision, GO_ON, type Rule, ThresholdRule } from "../../schemes/rule.js";
import type { RuleBook } from "../../schemes/rule-book.js";
import { type Outcomes, outcomeIndex } from "../outcomes.js";
import { RankedSampler } from "./ranked-sampler.js";
import { BLOCK, openSlots, SLOTS } from "./slot-block.js";
import { BANDED_STAGES, BandedHearing, StageHearing } from "./stage-hearing.js";
import { Turnout } from "./turnout.js";

const PLACES = new Int32Array(BLOCK).map((_, place) => place);

export class LazyPlayer {
  private readonly sampler: RankedSampler;
  private readonly random: Random;
  private readonly turnout: Turnout;
  private readonly quantiser: Quantiser | undefined;
  private readonly hearings: BandedHearing[] = [];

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
    const rule = this.book.ruleForCount(sensors);
    if (rule instanceof ThresholdRule) {
      for (let stage = 1, open = openSlots(ids); open > 0; stage++) {
        this.drawReports(open, stage, sensors);
        open = this.hearingOf(rule, stage).hear(open, counts);
      }
    } else {
      for (let i = 0; i < ids.length; i++) counts[this.playAlone(rule, sensors, ids[i])]++;
    }
  }

  /** Under fading there are too many rules, each used too little, to repay their bands. */
  private hearingOf(rule: ThresholdRule, stage: number): StageHearing {
    if (this.book.scenario.fading || stage > BANDED_STAGES) return new StageHearing(rule, stage);
    this.hearings[stage - 1] ??= new BandedHearing(rule, stage);
    return this.hearings[stage - 1];
  }

  /** A rule that keeps its own state sees one slot at a time. Equal sensors are numbered as they report. */
  private playAlone(rule: Rule, sensors: number, id: number): number {
    openSlots([id]);
    let stage = 0;
    let decision: Decision = sensors === 0 ? this.book.priorDecision : GO_ON;
    while (decision === GO_ON) {
      this.drawReports(1, ++stage, sensors);
      decision = rule.observe(stage, SLOTS.llrs[0], stage - 1);
    }
    return outcomeIndex(stage, decision as State);
  }

  private drawReports(open: number, stage: number, sensors: number): void {
    const { quantiser } = this;
    this.sampler.drawReports(open, stage, sensors);
    for (let i = 0; quantiser && i < open; i++) SLOTS.llrs[i] = quantiser.round(SLOTS.llrs[i]);
  }
}
