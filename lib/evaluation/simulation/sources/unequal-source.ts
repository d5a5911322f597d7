/**
 * The reports of many unequal sensors, in order, at a cost that does not depend on M. It draws
 * the points of their merged process, and passes over those of sensors that have been heard. The points that most
 * slots need are drawn for a whole block at once, and any later one when its slot asks for it.
 */
import { BUSY, type State } from "../../../model/channel.js";
import type { Population } from "../../../model/ranking/magnitude-grid.js";
import type { FullScenario } from "../../../model/scenario.js";
import { isSteady } from "../../../model/signals/reception.js";
import { trueLaw, trueReception } from "../../../model/world/true-laws.js";
import { MOST_OUTCOMES } from "../../../numerics/alias-table.js";
import * as random from "../../../numerics/random.js";
import { groupBy } from "../../../numerics/totals.js";
import type { FusionCentre } from "../../../schemes/fusion-centre.js";
import type { Arrival, Participants, ReportSource } from "../../../schemes/slot/source.js";
import * as slotBlock from "../block/slot-block.js";
import { BlockRandom } from "./block-random.js";
import { MergedDepths } from "./merged-depths.js";

const { keyedWord, quickExponential } = random;
const { BLOCK } = slotBlock;

/** At most so many points of a slot are drawn ahead. */
const MOST_AHEAD = 32;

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

export class UnequalSource implements ReportSource {
  private readonly table: MergedDepths;
  private readonly present: Participants;
  /** The sensors, one population after another, and where each population starts. */
  private readonly members: Int32Array;
  private readonly starts: Int32Array;
  private readonly random: BlockRandom;
  /** For each slot of the block: its depth so far, and in turn its points and room for one more. */
  private readonly depths = new Float64Array(BLOCK);
  private readonly llrs = new Float64Array(BLOCK * (MOST_AHEAD + 1));
  private readonly senders = new Int32Array(BLOCK * (MOST_AHEAD + 1));
  /** For each sensor, the last slot of the block in which it was heard. */
  private readonly heardIn: Int32Array;
  private readonly arrival: Arrival = { kind: "report", sensor: 0, llr: Number.NaN };
  /** It follows what the slots of the last block used, and changes none of their points. */
  private ahead = 1;
  private pointsUsed = 0;
  private slotsUsed = 0;
  /** The open slot's place in the block, its next point, and its reports so far. */
  private id = 0;
  private point = 0;
  private reports = 0;

  /** Otherwise it is quicker to draw every sensor: most would be heard, or each would need a law of its own tabulated. */
  static suits(scenario: FullScenario): boolean {
    const { sensors, maxReports, fading, actual, map } = scenario;
    const lawsAreAtHand = !actual || isSteady(trueReception(scenario, 0, BUSY));
    return (
      !fading && !map?.area && lawsAreAtHand && sensors >= 2 * maxReports && 2 * sensors <= MOST_OUTCOMES
    );
  }

  constructor({ scenario, network }: FusionCentre, truth: State, seed: number) {
    const sensors = [...Array(scenario.sensors).keys()];
    const groups = groupBy(sensors, (sensor) => trueLaw(scenario, network, sensor, truth));
    this.present = { count: sensors.length, sensors };
    this.table = depthsOf(
      [...groups].map(([law, { length }]) => ({ law, count: length })),
      truth,
    );
    this.members = Int32Array.from([...groups.values()].flat());
    this.starts = new Int32Array(groups.size + 1);
    for (const [p, { count }] of this.table.populations.entries())
      this.starts[p + 1] = this.starts[p] + count;
    this.random = new BlockRandom(seed, truth);
    this.heardIn = new Int32Array(scenario.sensors);
  }

  start(slot: number): Participants {
    const block = Math.floor(slot / BLOCK);
    const id = (slot - block * BLOCK) | 0;
    this.pointsUsed += this.point;
    if (block !== this.random.block || id <= this.id) this.drawAhead(block, id);
    this.slotsUsed++;
    this.id = id;
    this.point = 0;
    this.reports = 0;
    return this.present;
  }

  next(): Arrival | undefined {
    const { heardIn, ahead, id, arrival } = this;
    if (this.reports++ >= heardIn.length) return undefined;
    for (;;) {
      const point = this.point++;
      if (point >= ahead) this.drawPoint(point, id, id + 1);
      const at = id * (ahead + 1) + Math.min(point, ahead);
      const sensor = this.senders[at];
      if (heardIn[sensor] === id) continue;
      heardIn[sensor] = id;
      arrival.kind = "report";
      arrival.sensor = sensor;
      arrival.llr = this.llrs[at];
      return arrival;
    }
  }

  private drawAhead(block: number, first: number): void {
    this.ahead = Math.min(MOST_AHEAD, Math.round(this.pointsUsed / (this.slotsUsed || 1))) | 0;
    this.pointsUsed = 0;
    this.slotsUsed = 0;
    this.random.startBlock(block);
    this.heardIn.fill(-1);
    this.depths.fill(0);
    for (let point = 0; point < this.ahead; point++) this.drawPoint(point, first, BLOCK);
  }

  /** Draws this point, which must be their next, for the block's slots from `first` up to `end`. */
  private drawPoint(point: number, first: number, end: number): void {
    const { table, random, depths, llrs, senders } = this;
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
    // If no two sensors share a law, the population is the sensor.
    if (this.starts.length > this.members.length) return;
    for (let id = first; id < end; id++)
      this.pickSensor(id * stride + place, keyedWord(random.key(3 * point + 2), id));
  }

  private pickSensor(at: number, word: number): void {
    const { starts, senders } = this;
    const alike = starts[senders[at] + 1] - starts[senders[at]];
    senders[at] = this.members[starts[senders[at]] + (((word >>> 0) * 2 ** -32 * alike) | 0)];
  }
}
