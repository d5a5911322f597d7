/**
 * Simulates slots of many unequal sensors whose reports come in order, at a cost that does not depend on M. It draws
 * the points of their merged process, and passes over those of sensors that have been heard. The points that most
 * slots need are drawn for a whole block at once, and any later one when its slot asks for it.
 */
import { BUSY, type State } from "../../model/channel.js";
import type { Network } from "../../model/network.js";
import type { Population } from "../../model/ranking/magnitude-grid.js";
import type { FullScenario } from "../../model/scenario.js";
import { isSteady } from "../../model/signals/reception.js";
import { trueLaw, trueReception } from "../../model/world.js";
import { MOST_OUTCOMES } from "../../numerics/alias-table.js";
import type { Distribution } from "../../numerics/distribution.js";
import * as random from "../../numerics/random.js";
import { schemeOf } from "../../schemes/catalogue.js";
import type { FusionCentre } from "../../schemes/fusion-centre.js";
import { type Decision, GO_ON, type Rule } from "../../schemes/rule.js";
import { type Outcomes, outcomeIndex } from "../outcomes.js";
import { BlockRandom } from "./block-random.js";
import { MergedDepths } from "./merged-depths.js";
import * as slotBlock from "./slot-block.js";

const { keyedWord, quickExponential } = random;
const { BLOCK } = slotBlock;
const { depths } = slotBlock.SLOTS;

/** At most so many points of a slot are drawn ahead. */
const MOST_AHEAD = 32;
/** Part of the thread's workspace: for each slot in turn, those points and room for one more. */
const llrs = new Float64Array(BLOCK * (MOST_AHEAD + 1));
const senders = new Int32Array(llrs.length);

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
  private readonly random: BlockRandom;
  /** For each sensor, the last slot of the block in which it was heard. */
  private readonly heardIn: Int32Array;
  /** It follows what the slots use, and changes none of their points. */
  private ahead = 1;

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
    this.random = new BlockRandom(seed, truth);
    this.heardIn = new Int32Array(centre.scenario.sensors);
  }

  simulate(from: number, to: number, counts: Outcomes): void {
    for (const [block, first, end] of slotBlock.blocksOf(from, to)) {
      this.random.startBlock(block);
      this.heardIn.fill(-1);
      depths.fill(0);
      for (let point = 0; point < this.ahead; point++) this.drawPoint(point, first, end);
      const points = this.play(this.centre.ruleForAll(), first, end, counts);
      this.ahead = Math.min(MOST_AHEAD, Math.round(points / (end - first)));
    }
  }

  /** Draws this point, which must be their next, for the block's slots from `first` up to `end`. */
  private drawPoint(point: number, first: number, end: number): void {
    const { depths: table, random } = this;
    const gapKey = random.key(3 * point) | 0;
    const ownerKey = random.key(3 * point + 1) | 0;
    const stride = (this.ahead + 1) | 0;
    const place = Math.min(point, this.ahead) | 0;
    let deepest = 0;
    for (let id = first | 0; id < end; id++) {
      const word = keyedWord(gapKey, id);
      const gap = quickExponential(word);
      depths[id] += gap < 0 ? +random.finishExponential(word, id, point) : gap;
      if (depths[id] > deepest) deepest = depths[id];
    }
    table.cover(deepest);
    for (let id = first | 0; id < end; id++) {
      const cell = table.cellAt(depths[id]);
      const owner = table.ownerIn(cell, keyedWord(ownerKey, id));
      llrs[id * stride + place] = table.magnitudeAt(cell, depths[id]) * (1 - 2 * (owner & 1));
      senders[id * stride + place] = owner >> 1;
    }
    if (this.centre.quantiser || this.starts.length <= this.members.length)
      for (let id = first; id < end; id++)
        this.finishPoint(id * stride + place, keyedWord(random.key(3 * point + 2), id));
  }

  /** Rounds the LLR if need be, and picks a sensor from the population. If no two share a law, that is the sensor. */
  private finishPoint(at: number, word: number): void {
    const { starts, centre } = this;
    const alike = starts[senders[at] + 1] - starts[senders[at]];
    senders[at] = this.members[starts[senders[at]] + (((word >>> 0) * 2 ** -32 * alike) | 0)];
    if (centre.quantiser) llrs[at] = centre.quantiser.round(llrs[at]);
  }

  /** Counts how the slots end, and returns the number of points that they used. */
  private play(rule: Rule, first: number, end: number, counts: Outcomes): number {
    const { heardIn } = this;
    const ahead = this.ahead | 0;
    let points = 0;
    for (let id = first | 0; id < end; id++) {
      let stage = 0;
      let decision: Decision = GO_ON;
      for (let point = 0; decision === GO_ON; point++, points++) {
        if (point >= ahead) this.drawPoint(point, id, id + 1);
        const at = id * (ahead + 1) + Math.min(point, ahead);
        if (heardIn[senders[at]] === id) continue;
        heardIn[senders[at]] = id;
        decision = rule.decide(++stage, llrs[at], senders[at]);
      }
      counts[outcomeIndex(stage, decision)]++;
    }
    return points;
  }
}
