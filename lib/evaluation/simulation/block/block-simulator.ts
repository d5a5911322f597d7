/**
 * The fast path: a threshold rule on identical sensors, for a block of slots at once. It draws only the reports that
 * the rule asks for, and counts just what the plain loop would.
 */
import type { State } from "../../../model/channel.js";
import type { FullScenario } from "../../../model/scenario.js";
import { hasProperties } from "../../../model/world/properties.js";
import { randomFor } from "../../../model/world/streams.js";
import { commonLaw } from "../../../model/world/true-laws.js";
import type { Random } from "../../../numerics/random.js";
import { groupBy } from "../../../numerics/totals.js";
import { mostReports, schemeOf } from "../../../schemes/catalogue.js";
import type { FusionCentre } from "../../../schemes/fusion-centre.js";
import type { ThresholdRule } from "../../../schemes/rule.js";
import { noOutcomes, type Outcomes, outcomeIndex } from "../../outcomes.js";
import { type Drawing, samplerFor } from "../sources/choose.js";
import { RankedSampler } from "../sources/ranked-sampler.js";
import { Turnout } from "../sources/turnout.js";
import { BLOCK, blocksOf, PLACES, slotBlock } from "./slot-block.js";
import { BANDED_STAGES, BandedThresholdTest, ThresholdTest } from "./threshold-test.js";

export class BlockSimulator {
  private readonly sampler: RankedSampler;
  private readonly random: Random;
  private readonly turnout: Turnout;
  private readonly tests: BandedThresholdTest[] = [];
  /** The magnitudes at which a density that the design knows starts or jumps. */
  private readonly cusps: readonly number[];

  static suits(scenario: FullScenario, drawing: Drawing): boolean {
    const arrivesAsSent = hasProperties(scenario, "honest", "lossless", "errorFree", "unrounded");
    return (
      arrivesAsSent &&
      schemeOf(scenario).isThresholdRule === true &&
      samplerFor(scenario, drawing) === "equal"
    );
  }

  constructor(
    private readonly centre: FusionCentre,
    truth: State,
    seed: number,
  ) {
    const { scenario, network } = centre;
    this.sampler = new RankedSampler(commonLaw(scenario, network.laws[0], truth), seed, truth);
    this.random = randomFor("world", seed, truth);
    this.turnout = new Turnout(scenario);
    this.cusps = network.laws[0].given.flatMap(({ lowest, jumps = [] }) => [lowest, ...jumps]).map(Math.abs);
  }

  simulate(from: number, to: number): Outcomes {
    const counts = noOutcomes(mostReports(this.centre.scenario));
    for (const [block, first, end] of blocksOf(from, to)) {
      this.sampler.startBlock(block);
      const ids = PLACES.subarray(first, end);
      for (const [sensors, group] of this.byTurnout(block * BLOCK, ids))
        this.simulateGroup(sensors, group, counts);
    }
    return counts;
  }

  /** Slots in which as many sensors take part share a rule. */
  private byTurnout(first: number, ids: Int32Array): Iterable<[sensors: number, ids: ArrayLike<number>]> {
    if (!this.centre.scenario.fading) return [[this.centre.scenario.sensors, ids]];
    return groupBy(ids, (id) => {
      this.random.startStream(first + id);
      return this.turnout.draw(this.random);
    });
  }

  private simulateGroup(sensors: number, ids: ArrayLike<number>, counts: Outcomes): void {
    if (sensors === 0) {
      counts[outcomeIndex(0, this.centre.decisionOnPrior())] += ids.length;
      return;
    }
    const rule = this.centre.thresholdRuleFor(sensors);
    for (let stage = 1, open = slotBlock().open(ids); open > 0; stage++) {
      this.sampler.drawReports(open, stage, sensors);
      open = this.testOf(rule, stage).apply(open, counts);
    }
  }

  /** Under fading there are too many rules, each used too little, to repay their bands. */
  private testOf(rule: ThresholdRule, stage: number): ThresholdTest {
    if (this.centre.scenario.fading || stage > BANDED_STAGES) return new ThresholdTest(rule, stage);
    this.tests[stage - 1] ??= new BandedThresholdTest(rule, stage, this.cusps);
    return this.tests[stage - 1];
  }
}
