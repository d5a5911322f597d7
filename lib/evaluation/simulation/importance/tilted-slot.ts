/** Draws a slot from a tilt and runs the rule on it. It then knows how likely each tilt made what the centre heard. */
import type { State } from "../../../model/channel.js";
import { LogProduct } from "../../../numerics/log-product.js";
import type { Random } from "../../../numerics/random.js";
import { firstWhere } from "../../../numerics/roots.js";
import { mostReports, schemeOf } from "../../../schemes/catalogue.js";
import { fuse, type SlotResult } from "../../../schemes/fuse.js";
import type { FusionCentre } from "../../../schemes/fusion-centre.js";
import { type SensorCells, sensorCells } from "./sensor-cells.js";
import { type Tilt, tiltsOf } from "./tilts.js";

export class TiltedSlot {
  readonly tilts: readonly Tilt[];
  private readonly cells: SensorCells;
  private readonly stride: number;
  /** Strongest first, which is the order of polling. */
  private readonly everyone: readonly number[];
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
    this.tilts = tiltsOf(this.cells, centre.threshold);
    this.stride = 2 * this.cells.magnitudes.length - 1;
    this.cellOf = new Int32Array(scenario.sensors);
    this.llrs = new Float64Array(scenario.sensors);
    this.everyone = [...this.llrs.keys()].sort((a, b) => network.kindOf(a) - network.kindOf(b));
  }

  run({ cumulative, participation }: Tilt, random: Random): SlotResult {
    const { centre, cellOf, llrs, stride, everyone } = this;
    const { classes, classOf } = this.cells;
    const present = centre.scenario.fading
      ? everyone.filter((sensor) => random.uniform() < participation[classOf[sensor]])
      : everyone;
    for (const sensor of present) {
      const [first, chance] = [classOf[sensor] * stride + 1, random.uniform()];
      cellOf[sensor] = firstWhere((at) => cumulative[at] > chance, first, first + stride - 2) - first;
    }
    const contenders = this.contendersAmong(present);
    for (const sensor of contenders)
      llrs[sensor] = classes[classOf[sensor]].llrIn(cellOf[sensor], random.uniform());
    const heard: number[] = [];
    const result = fuse(centre, present, llrs, {
      contenders,
      onReport: (_rule, _llr, sensor) => heard.push(sensor),
    });
    this.present = present;
    // A polled sensor that keeps silent has told the centre something too.
    this.heard = schemeOf(centre.scenario).hears === "everyone" ? present : heard;
    return result;
  }

  /** Those that may be heard. Only they need an LLR. */
  private contendersAmong(present: readonly number[]): readonly number[] {
    const { centre, cellOf } = this;
    const most = mostReports(centre.scenario, present.length);
    if (centre.order === "arbitrary" || most === present.length) return present.slice(0, most);
    const counts = new Array<number>(this.cells.magnitudes.length).fill(0);
    for (const sensor of present) counts[cellOf[sensor] >> 1]++;
    let lowest = counts.length;
    for (let above = 0; above < most; ) above += counts[--lowest];
    return present.filter((sensor) => cellOf[sensor] >> 1 >= lowest);
  }

  /**
   * For each tilt, the log of its chance of the last slot over the true chance. Only what the centre heard counts:
   * who took part, the cells of the reports, and for ranked reports that the other sensors were below the last.
   */
  logRatios(): number[] {
    const { heard, cellOf, stride } = this;
    const { classes, classOf } = this.cells;
    const [turnout, silence] = [this.turnout(), this.silence()];
    const logOfRest = (tilt: Tilt): number => turnout(tilt) + silence(tilt);
    const logTrue = heard.reduce(
      (sum, sensor) => sum + classes[classOf[sensor]].logChances[cellOf[sensor]],
      logOfRest(this.tilts[0]),
    );
    const places = heard.map((sensor) => classOf[sensor] * stride + cellOf[sensor]);
    return this.tilts.map((tilt) => {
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
    if (this.centre.order === "arbitrary" || last === undefined) return () => 0;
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
