/** Draws a slot from a tilt and runs the rule on it. It then knows how likely each tilt made what the centre heard. */
import type { State } from "../../../model/channel.js";
import { LogProduct } from "../../../numerics/log-product.js";
import type { Random } from "../../../numerics/random.js";
import { firstWhere } from "../../../numerics/roots.js";
import { mostReports, schemeOf } from "../../../schemes/catalogue.js";
import type { FusionCentre } from "../../../schemes/fusion-centre.js";
import { fuse, type SlotResult } from "../../../schemes/slot/fuse.js";
import { type SensorCells, sensorCells } from "./sensor-cells.js";
import { type Tilt, tiltsOf } from "./tilts.js";

export class TiltedSlot {
  readonly tilts: readonly Tilt[];
  private readonly cells: SensorCells;
  private readonly stride: number;
  /** Strongest first, which is the order of polling. */
  private readonly everyone: readonly number[];
  private readonly cutoffs = new Map<Tilt, number>();
  /** For each sensor: the uniform that picks its cell, that cell, and its LLR. */
  private readonly chances: Float64Array;
  private readonly cellOf: Int32Array;
  private readonly llrs: Float64Array;
  private present: readonly number[] = [];
  private heard: readonly number[] = [];

  constructor(
    private readonly centre: FusionCentre,
    truth: State,
  ) {
    const { scenario, network } = centre;
    this.cells = sensorCells(centre, truth);
    this.tilts = tiltsOf(this.cells);
    this.stride = 2 * this.cells.magnitudes.length - 1;
    this.chances = new Float64Array(scenario.sensors);
    this.cellOf = new Int32Array(scenario.sensors);
    this.llrs = new Float64Array(scenario.sensors);
    this.everyone = network.strongestFirst();
  }

  run(tilt: Tilt, random: Random): SlotResult {
    const { centre, cellOf, chances, llrs, everyone } = this;
    const { classes, classOf } = this.cells;
    const present = centre.scenario.fading
      ? everyone.filter((sensor) => random.uniform() < tilt.participation[classOf[sensor]])
      : everyone;
    for (let i = 0; i < present.length; i++) chances[present[i]] = random.uniform();
    const contenders = this.contendersAmong(present, tilt);
    for (const sensor of contenders)
      llrs[sensor] = classes[classOf[sensor]].llrIn(cellOf[sensor], random.uniform());
    const result = fuse(centre, present, llrs, { contenders });
    this.present = present;
    // A polled sensor that keeps silent has told the centre something too.
    this.heard = schemeOf(centre.scenario).hears === "everyone" ? present : result.heard;
    return result;
  }

  /** Those that may be heard, with their cells found. Only they need an LLR. */
  private contendersAmong(present: readonly number[], tilt: Tilt): readonly number[] {
    const { centre, cellOf, chances, stride } = this;
    const { classOf } = this.cells;
    const most = mostReports(centre.scenario, present.length);
    const areKnown = centre.scheme.order === "arbitrary" || most === present.length;
    const shortlist = areKnown ? present.slice(0, most) : this.shortlist(present, tilt, most);
    for (const sensor of shortlist) {
      const first = classOf[sensor] * stride + 1;
      cellOf[sensor] =
        firstWhere((at) => tilt.cumulative[at] > chances[sensor], first, first + stride - 2) - first;
    }
    if (areKnown) return shortlist;
    const lowest = Int32Array.from(shortlist.map((sensor) => cellOf[sensor] & ~1)).sort()[
      shortlist.length - most
    ];
    return shortlist.filter((sensor) => cellOf[sensor] >= lowest);
  }

  /** The sensors from some cell up, at least `most` of them. That cell follows the slots, and affects only the speed. */
  private shortlist(present: readonly number[], tilt: Tilt, most: number): number[] {
    const { chances, stride, cutoffs } = this;
    const { classOf } = this.cells;
    for (let cutoff = cutoffs.get(tilt) ?? stride - 1; ; cutoff = Math.max(0, cutoff - 2)) {
      const above = present.filter(
        (sensor) => chances[sensor] >= tilt.cumulative[classOf[sensor] * stride + cutoff],
      );
      if (above.length < most) continue;
      cutoffs.set(tilt, above.length > 2 * most + 4 ? cutoff + 2 : cutoff);
      return above;
    }
  }

  /**
   * For each tilt, the log of its chance of the last slot over the true chance. Only what the centre heard counts:
   * who took part, the cells of the reports, and for ranked reports that the other sensors were below the last.
   */
  logRatios(tilts: readonly Tilt[]): number[] {
    const { heard, cellOf, stride } = this;
    const { classes, classOf } = this.cells;
    const [turnout, silence] = [this.turnout(), this.silence()];
    const logOfRest = (tilt: Tilt): number => turnout(tilt) + silence(tilt);
    const logTrue = heard.reduce(
      (sum, sensor) => sum + classes[classOf[sensor]].logChances[cellOf[sensor]],
      logOfRest(this.tilts[0]),
    );
    const places = heard.map((sensor) => classOf[sensor] * stride + cellOf[sensor]);
    return tilts.map((tilt) => {
      const { cumulative } = tilt;
      const reports = new LogProduct();
      for (const at of places) reports.times(cumulative[at + 1] - cumulative[at], 1);
      const logTilted = reports.log + logOfRest(tilt);
      return logTilted === -Infinity ? logTilted : logTilted - logTrue;
    });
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

  /** The log-chance under a tilt that the silent sensors are all below the last report. */
  private silence(): (tilt: Tilt) => number {
    const last = this.heard.at(-1);
    if (this.centre.scheme.order === "arbitrary" || last === undefined) return () => 0;
    const { stride } = this;
    const [cell, magnitude] = [this.cellOf[last] & ~1, Math.abs(this.llrs[last])];
    const heard = this.countsOf(this.heard);
    const silent = this.countsOf(this.present).map((count, i) => count - heard[i]);
    const [positive, negative] = [cell, cell + 1].map((each) =>
      this.cells.classes.map((sensors, i) => silent[i] && sensors.shareBelow(each, magnitude)),
    );
    return ({ cumulative: sums }) => {
      const chance = new LogProduct();
      for (let i = 0, at = cell; i < silent.length; i++, at += stride) {
        const inCell = positive[i] * (sums[at + 1] - sums[at]) + negative[i] * (sums[at + 2] - sums[at + 1]);
        chance.times(sums[at] + inCell, silent[i]);
      }
      return chance.log;
    };
  }

  private countsOf(sensors: readonly number[]): number[] {
    const counts = this.cells.classes.map(() => 0);
    for (const sensor of sensors) counts[this.cells.classOf[sensor]]++;
    return counts;
  }
}
