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
import { keyedWord } from "../../../numerics/random.js";
import { groupBy } from "../../../numerics/totals.js";
import type { FusionCentre } from "../../../schemes/fusion-centre.js";
import type { Arrival, Participants, ReportSource } from "../../../schemes/slot/source.js";
import { BLOCK, PLACES, slotBlock } from "../block/slot-block.js";
import { BlockRandom } from "./block-random.js";
import { MergedDepths, type Points } from "./merged-depths.js";

/** At most so many points of a slot are drawn ahead. */
const MOST_AHEAD = 32;
/** From one point of a slot to its next. A power of two would make them all share a place in the cache. */
export const STRIDE: number = BLOCK + 16;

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
  /** For each slot of the block, the depth of its latest point. */
  private readonly depths = new Float64Array(BLOCK);
  /** The block's first points, then its second, and so on, with room for one more. */
  protected readonly llrs = new Float64Array(STRIDE * (MOST_AHEAD + 1));
  protected readonly senders = new Int32Array(STRIDE * (MOST_AHEAD + 1));
  /** Where new points are worked out. */
  private readonly points: Points = { ...slotBlock(), senders: new Int32Array(BLOCK) };
  /** For each sensor, the last slot of the block in which it was heard. */
  protected readonly heardIn: Int32Array;
  private readonly arrival: Arrival = { kind: "report", sensor: 0, llr: Number.NaN };
  /** It follows what the slots of the last block used, and changes none of their points. */
  protected ahead = 1;
  private pointsUsed = 0;
  private slotsUsed = 0;
  /** The open slot's place in the block, its next point, and its reports so far. */
  protected id = 0;
  protected point = 0;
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
    if (block !== this.random.block || id <= this.id) this.drawAhead(block);
    this.slotsUsed++;
    this.id = id;
    this.point = 0;
    this.reports = 0;
    return this.present;
  }

  next(): Arrival | undefined {
    const { heardIn, id, arrival, senders } = this;
    if (this.reports++ >= heardIn.length) return undefined;
    let at: number;
    do at = this.point < this.ahead ? this.point++ * STRIDE + id : this.drawLate(this.point++);
    while (heardIn[senders[at]] === id);
    arrival.kind = "report";
    arrival.sensor = senders[at];
    arrival.llr = this.llrs[at];
    heardIn[arrival.sensor] = id;
    return arrival;
  }

  private drawAhead(block: number): void {
    const { random } = this;
    this.ahead = Math.min(MOST_AHEAD, Math.ceil(this.pointsUsed / (this.slotsUsed || 1))) | 0;
    this.pointsUsed = 0;
    this.slotsUsed = 0;
    random.startBlock(block);
    this.heardIn.fill(-1);
    const workspace = slotBlock();
    workspace.open(PLACES);
    for (let point = 0; point < this.ahead; point++) {
      random.deepen(BLOCK, random.key(3 * point), point, 1);
      workspace.loops.drawWords(BLOCK, random.key(3 * point + 1));
      this.place(point, 0, BLOCK);
      this.llrs.set(this.points.llrs, point * STRIDE);
      this.senders.set(this.points.senders, point * STRIDE);
    }
    this.depths.set(workspace.depths);
  }

  /** Draws this point, which must be the open slot's next, and returns where it is. */
  protected drawLate(point: number): number {
    const { random, id, depths, points } = this;
    depths[id] += random.exponential(random.key(3 * point), id, point);
    points.depths[0] = depths[id];
    points.words[0] = keyedWord(random.key(3 * point + 1), id);
    this.place(point, id, 1);
    const at = this.ahead * STRIDE;
    this.llrs[at] = points.llrs[0];
    this.senders[at] = points.senders[0];
    return at;
  }

  /** Works out this point for so many slots, from the `first` on. */
  private place(point: number, first: number, count: number): void {
    const { starts, members, points } = this;
    this.table.place(points, count);
    // If no two sensors share a law, the population is the sensor.
    if (starts.length > members.length) return;
    const { senders } = points;
    const key = this.random.key(3 * point + 2);
    for (let i = 0; i < count; i++) {
      const alike = starts[senders[i] + 1] - starts[senders[i]];
      senders[i] = members[starts[senders[i]] + (((keyedWord(key, first + i) >>> 0) * 2 ** -32 * alike) | 0)];
    }
  }
}
