/** Draws a slot from a proposal and runs the rule on it. It then knows how likely each proposal made what the centre heard. */
import type { State } from "../../../model/channel.js";
import { Cache, onceEach } from "../../../numerics/cache.js";
import { LogProduct } from "../../../numerics/log-product.js";
import type { Random } from "../../../numerics/random.js";
import { firstWhere } from "../../../numerics/roots.js";
import { asPart, type Work } from "../../../numerics/work.js";
import { mostReports, schemeOf } from "../../../schemes/catalogue.js";
import type { FusionCentre } from "../../../schemes/fusion-centre.js";
import { fuse, type SlotResult } from "../../../schemes/slot/fuse.js";
import type { CellLaw } from "./cell-law.js";
import type { LoneSensor } from "./lone-sensor.js";
import { type Proposal, proposalsFor } from "./proposals.js";
import { type SensorCells, sensorCells } from "./sensor-cells.js";
import type { Tilt } from "./tilts.js";

/** For each proposal, its chance of a slot over the true chance: as a scale, and numbers that are at most 1. */
export interface Ratios {
  readonly logScale: number;
  readonly ratios: readonly number[];
}

/** The same for a mixture of the proposals, without the scale. */
export function mix(shares: readonly number[], { ratios }: Ratios): number {
  return ratios.reduce((sum, ratio, i) => sum + shares[i] * ratio, 0);
}

/** What the centre knows of the sensors that it did not hear. */
interface Silence {
  /** For each class, how many are known to be below the last report. */
  readonly counts: readonly number[];
  /** The chance under a law that a sensor of a class is below it. */
  chanceOf(law: CellLaw, place: number): number;
}

export class TiltedSlot {
  private readonly stride: number;
  /** Strongest first, which is the order of polling. */
  private readonly everyone: readonly number[];
  private readonly cutoffs = new Map<Proposal, number>();
  /** For each sensor: the uniform that picks its cell, that cell, and its LLR. */
  private readonly chances: Float64Array;
  private readonly cellOf: Int32Array;
  private readonly llrs: Float64Array;
  /** For each sensor, the law of its cell in this slot. */
  private lawOf!: (sensor: number) => CellLaw;
  private present: readonly number[] = [];
  private heard: readonly number[] = [];

  constructor(
    private readonly centre: FusionCentre,
    private readonly cells: SensorCells,
    readonly proposals: readonly Proposal[],
  ) {
    const { scenario, network } = centre;
    this.stride = 2 * this.cells.magnitudes.length - 1;
    this.chances = new Float64Array(scenario.sensors);
    this.cellOf = new Int32Array(scenario.sensors);
    this.llrs = new Float64Array(scenario.sensors);
    this.everyone = network.strongestFirst();
  }

  run(proposal: Proposal, random: Random): SlotResult {
    const { centre, cellOf, chances, llrs, everyone } = this;
    const { classes, classOf } = this.cells;
    const { tilt, lone } = proposal;
    const pick = lone ? random.uniform() : 0;
    const alone = lone && firstWhere((sensor) => lone.pickedUpTo[sensor] > pick, 0, everyone.length - 1);
    this.lawOf = (sensor) => (lone && sensor === alone ? lone : tilt);
    const present = centre.scenario.fading
      ? everyone.filter((sensor) => random.uniform() < tilt.participation[classOf[sensor]])
      : everyone;
    for (let i = 0; i < present.length; i++) chances[present[i]] = random.uniform();
    const contenders = this.contendersAmong(present, proposal);
    for (const sensor of contenders)
      llrs[sensor] = classes[classOf[sensor]].llrIn(cellOf[sensor], random.uniform());
    const result = fuse(centre, present, llrs, { contenders });
    this.present = present;
    // A polled sensor that keeps silent has told the centre something too.
    this.heard = schemeOf(centre.scenario).hears === "everyone" ? present : result.heard;
    return result;
  }

  /** Those that may be heard, with their cells found. Only they need an LLR. */
  private contendersAmong(present: readonly number[], proposal: Proposal): readonly number[] {
    const { centre, cellOf, chances, stride } = this;
    const { classOf } = this.cells;
    const most = mostReports(centre.scenario, present.length);
    const areKnown = centre.scheme.order === "arbitrary" || most === present.length;
    const shortlist = areKnown ? present.slice(0, most) : this.shortlist(present, proposal, most);
    for (const sensor of shortlist) {
      const first = classOf[sensor] * stride + 1;
      const { cumulative } = this.lawOf(sensor);
      cellOf[sensor] =
        firstWhere((at) => cumulative[at] > chances[sensor], first, first + stride - 2) - first;
    }
    if (areKnown) return shortlist;
    const lowest = Int32Array.from(shortlist.map((sensor) => cellOf[sensor] & ~1)).sort()[
      shortlist.length - most
    ];
    return shortlist.filter((sensor) => cellOf[sensor] >= lowest);
  }

  /** The sensors from some cell up, at least `most` of them. That cell follows the slots, and affects only the speed. */
  private shortlist(present: readonly number[], proposal: Proposal, most: number): number[] {
    const { chances, stride, cutoffs, lawOf } = this;
    const { classOf } = this.cells;
    for (let cutoff = cutoffs.get(proposal) ?? stride - 1; ; cutoff = Math.max(0, cutoff - 2)) {
      const above = present.filter(
        (sensor) => chances[sensor] >= lawOf(sensor).cumulative[classOf[sensor] * stride + cutoff],
      );
      if (above.length < most) continue;
      cutoffs.set(proposal, above.length > 2 * most + 4 ? cutoff + 2 : cutoff);
      return above;
    }
  }

  /**
   * How likely each proposal made the last slot. Only what the centre heard counts: who took part, the cells of the
   * reports, and for ranked reports that the other sensors were below the last.
   */
  ratios(proposals: readonly Proposal[]): Ratios {
    const { heard, cellOf, stride } = this;
    const { classes, classOf } = this.cells;
    const [turnout, silence] = [this.turnout(), this.silence()];
    const logOfRest = (tilt: Tilt): number => {
      const chance = new LogProduct();
      for (let i = 0; i < classes.length; i++) chance.times(silence.chanceOf(tilt, i), silence.counts[i]);
      return turnout(tilt) + chance.log;
    };
    const logTrue = heard.reduce(
      (sum, sensor) => sum + classes[classOf[sensor]].logChances[cellOf[sensor]],
      logOfRest(this.proposals[0].tilt),
    );
    const places = heard.map((sensor) => classOf[sensor] * stride + cellOf[sensor]);
    const logs = proposals.map(({ tilt, lone }) => {
      const reports = new LogProduct();
      for (const at of places) reports.times(tilt.chances[at], 1);
      const logTilted = reports.log + logOfRest(tilt);
      if (logTilted === -Infinity) return logTilted;
      return logTilted - logTrue + (lone ? Math.log(this.loneFactor(lone, tilt, places, silence)) : 0);
    });
    const logScale = Math.max(...logs);
    return { logScale, ratios: logs.map((log) => Math.exp(log - logScale)) };
  }

  /** How much likelier the slot is with a lone sensor than under the tilt alone: a mean over who that may have been. */
  private loneFactor(lone: LoneSensor, tilt: Tilt, places: readonly number[], silence: Silence): number {
    const { heard } = this;
    const { classes, classOf } = this.cells;
    let factor = 0;
    const unknown = classes.map(({ count }, i) => count - silence.counts[i]);
    for (let i = 0; i < heard.length; i++) {
      factor += (lone.picked[classOf[heard[i]]] * lone.chances[places[i]]) / tilt.chances[places[i]];
      unknown[classOf[heard[i]]]--;
    }
    for (let i = 0; i < classes.length; i++) {
      const silent =
        silence.counts[i] && (silence.counts[i] * silence.chanceOf(lone, i)) / silence.chanceOf(tilt, i);
      factor += lone.picked[i] * (silent + unknown[i]);
    }
    return factor;
  }

  /** The log-chance under a tilt that just these sensors take part. */
  private turnout(): (tilt: Tilt) => number {
    if (!this.centre.scenario.fading) return () => 0;
    const [all, present] = [this.countsOf(this.everyone), this.countsOf(this.present)];
    return ({ participation }) => {
      const chance = new LogProduct();
      for (let i = 0; i < all.length; i++) {
        chance.times(participation[i], present[i]);
        chance.times(1 - participation[i], all[i] - present[i]);
      }
      return chance.log;
    };
  }

  private silence(): Silence {
    const last = this.heard.at(-1);
    if (this.centre.scheme.order === "arbitrary" || last === undefined)
      return { counts: this.countsOf([]), chanceOf: () => 1 };
    const { stride } = this;
    const [cell, magnitude] = [this.cellOf[last] & ~1, Math.abs(this.llrs[last])];
    const heard = this.countsOf(this.heard);
    const silent = this.countsOf(this.present).map((count, i) => count - heard[i]);
    const [positive, negative] = [cell, cell + 1].map((each) =>
      this.cells.classes.map((sensors, i) => silent[i] && sensors.shareBelow(each, magnitude)),
    );
    const chanceOf = ({ chances, cumulative }: CellLaw, place: number): number => {
      const at = place * stride + cell;
      return cumulative[at] + positive[place] * chances[at] + negative[place] * chances[at + 1];
    };
    return { counts: silent, chanceOf };
  }

  private countsOf(sensors: readonly number[]): number[] {
    const counts = this.cells.classes.map(() => 0);
    for (const sensor of sensors) counts[this.cells.classOf[sensor]]++;
    return counts;
  }
}

const slotsOf = onceEach((_: FusionCentre) => new Cache<State, TiltedSlot>(2));

/** It is made once for a centre, and serves both the pilot and the run. */
export function tiltedSlotOf(centre: FusionCentre, truth: State): Work<TiltedSlot> {
  return slotsOf(centre).workOut(truth, function* () {
    const cells = yield* asPart(sensorCells(centre, truth), 0, 0.5);
    return new TiltedSlot(centre, cells, yield* asPart(proposalsFor(cells), 0.5, 1));
  });
}
