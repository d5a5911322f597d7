/**
 * Simulates slots of many unequal sensors whose reports come in order, at a cost that does not depend on M. It draws
 * the points of their merged process one at a time, and passes over those of sensors that have been heard.
 */
import { BUSY, type State } from "../../model/channel.js";
import type { Network } from "../../model/network.js";
import type { Population } from "../../model/ranking/magnitude-grid.js";
import type { FullScenario } from "../../model/scenario.js";
import { isSteady } from "../../model/signals/reception.js";
import { trueLaw, trueReception } from "../../model/world.js";
import { MOST_OUTCOMES } from "../../numerics/alias-table.js";
import type { Distribution } from "../../numerics/distribution.js";
import { Random } from "../../numerics/random.js";
import { schemeOf } from "../../schemes/catalogue.js";
import type { FusionCentre } from "../../schemes/fusion-centre.js";
import { GO_ON, type Rule } from "../../schemes/rule.js";
import { type Outcomes, outcomeIndex } from "../outcomes.js";
import { MergedDepths, POINTS } from "./merged-depths.js";

const { magnitudes, owners } = POINTS;

/** The sensors that follow each law. */
function sensorsByLaw(scenario: FullScenario, network: Network, truth: State): Map<Distribution, number[]> {
  const groups = new Map<Distribution, number[]>();
  for (let sensor = 0; sensor < scenario.sensors; sensor++) {
    const law = trueLaw(scenario, network, sensor, truth);
    if (groups.get(law)?.push(sensor) === undefined) groups.set(law, [sensor]);
  }
  return groups;
}

/** The latest for each state, since other schemes and biases often follow on the same sensors. */
const latest: MergedDepths[] = [];

function depthsOf(populations: readonly Population[], truth: State): MergedDepths {
  const known = latest[truth]?.populations;
  const isSame =
    known?.length === populations.length &&
    known.every(({ law, count }, p) => law === populations[p].law && count === populations[p].count);
  if (!isSame) latest[truth] = new MergedDepths(populations);
  return latest[truth];
}

export class UnequalSimulator {
  private readonly depths: MergedDepths;
  /** The sensors, one population after another, and where each population starts. */
  private readonly members: Int32Array;
  private readonly starts: Int32Array;
  private readonly random: Random;
  /** For each sensor, the last slot in which it was heard. */
  private readonly heardIn: Float64Array;

  /** Otherwise it is quicker to draw every sensor: most would be heard, or each would need a law of its own tabulated. */
  static suits(scenario: FullScenario): boolean {
    const { sensors, maxReports, fading, actual } = scenario;
    const lawsAreAtHand = !actual || isSteady(trueReception(scenario, 0, BUSY));
    const fewAreHeard = schemeOf(scenario).order === "ranked" && sensors >= 2 * maxReports;
    return !fading && lawsAreAtHand && fewAreHeard && 2 * sensors <= MOST_OUTCOMES;
  }

  constructor(
    private readonly centre: FusionCentre,
    truth: State,
    seed: number,
  ) {
    const groups = sensorsByLaw(centre.scenario, centre.network, truth);
    this.depths = depthsOf(
      [...groups].map(([law, { length }]) => ({ law, count: length })),
      truth,
    );
    this.members = Int32Array.from([...groups.values()].flat());
    this.starts = new Int32Array(groups.size + 1);
    for (const [p, { count }] of this.depths.populations.entries())
      this.starts[p + 1] = this.starts[p] + count;
    this.random = new Random(seed, truth);
    this.heardIn = new Float64Array(centre.scenario.sensors);
  }

  simulate(from: number, to: number, counts: Outcomes): void {
    const rule = this.centre.ruleForAll();
    this.heardIn.fill(-1);
    for (let slot = from; slot < to; slot++) counts[this.outcomeOf(rule, slot)]++;
  }

  private outcomeOf(rule: Rule, slot: number): number {
    const { members, starts, random, heardIn } = this;
    const { quantiser } = this.centre;
    random.startStream(slot);
    for (let stage = 0, depth = 0; ; ) {
      depth = this.depths.drawPoints(random, depth);
      for (let point = 0; point < owners.length; point++) {
        const owner = owners[point];
        const first = starts[owner >> 1];
        const alike = starts[(owner >> 1) + 1] - first;
        const sensor = members[alike === 1 ? first : first + ((random.uniform() * alike) | 0)];
        if (heardIn[sensor] === slot) continue;
        heardIn[sensor] = slot;
        const llr = magnitudes[point] * (1 - 2 * (owner & 1));
        const decision = rule.decide(++stage, quantiser ? quantiser.round(llr) : llr, sensor);
        if (decision !== GO_ON) return outcomeIndex(stage, decision);
      }
    }
  }
}
