/** Simulates slots of equal sensors whose reports come in order, drawing only the reports that the rule asks for. */
import type { State } from "../../model/channel.js";
import { commonLaw, type Quantiser } from "../../model/world.js";
import { Random } from "../../numerics/random.js";
import type { FusionCentre } from "../../schemes/fusion-centre.js";
import { type Decision, GO_ON, type Rule, ThresholdRule } from "../../schemes/rule.js";
import { type Outcomes, outcomeIndex } from "../outcomes.js";
import { RankedSampler } from "./ranked-sampler.js";
import { BLOCK, blocksOf, openSlots, SLOTS } from "./slot-block.js";
import { BANDED_STAGES, BandedThresholdTest, ThresholdTest } from "./threshold-test.js";
import { Turnout } from "./turnout.js";

const PLACES = new Int32Array(BLOCK).map((_, place) => place);

export class RankedSimulator {
  private readonly sampler: RankedSampler;
  private readonly random: Random;
  private readonly turnout: Turnout;
  private readonly quantiser: Quantiser | undefined;
  private readonly tests: BandedThresholdTest[] = [];

  constructor(
    private readonly centre: FusionCentre,
    truth: State,
    seed: number,
  ) {
    const { scenario, network } = centre;
    this.sampler = new RankedSampler(commonLaw(scenario, network.laws[0], truth), seed, truth);
    this.random = new Random(seed, truth);
    this.turnout = new Turnout(scenario);
    this.quantiser = centre.quantiser;
  }

  simulate(from: number, to: number, counts: Outcomes): void {
    for (const [block, first, end] of blocksOf(from, to)) {
      this.sampler.startBlock(block);
      const ids = PLACES.subarray(first, end);
      for (const [sensors, group] of this.byTurnout(block * BLOCK, ids))
        this.simulateGroup(sensors, group, counts);
    }
  }

  /** Slots in which as many sensors take part share a rule. */
  private byTurnout(first: number, ids: Int32Array): Iterable<[sensors: number, ids: ArrayLike<number>]> {
    if (!this.centre.scenario.fading) return [[this.centre.scenario.sensors, ids]];
    const groups = new Map<number, number[]>();
    for (const id of ids) {
      this.random.startStream(first + id);
      const sensors = this.turnout.draw(this.random);
      if (groups.get(sensors)?.push(id) === undefined) groups.set(sensors, [id]);
    }
    return groups;
  }

  private simulateGroup(sensors: number, ids: ArrayLike<number>, counts: Outcomes): void {
    const rule = this.centre.ruleForCount(sensors);
    if (rule instanceof ThresholdRule) {
      for (let stage = 1, open = openSlots(ids); open > 0; stage++) {
        this.drawReports(open, stage, sensors);
        open = this.testOf(rule, stage).apply(open, counts);
      }
    } else {
      for (let i = 0; i < ids.length; i++) counts[this.simulateAlone(rule, sensors, ids[i])]++;
    }
  }

  /** Under fading there are too many rules, each used too little, to repay their bands. */
  private testOf(rule: ThresholdRule, stage: number): ThresholdTest {
    if (this.centre.scenario.fading || stage > BANDED_STAGES) return new ThresholdTest(rule, stage);
    this.tests[stage - 1] ??= new BandedThresholdTest(rule, stage);
    return this.tests[stage - 1];
  }

  /** A rule that keeps its own state sees one slot at a time. Equal sensors are numbered as they report. */
  private simulateAlone(rule: Rule, sensors: number, id: number): number {
    openSlots([id]);
    let stage = 0;
    let decision: Decision = sensors === 0 ? this.centre.priorDecision : GO_ON;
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
