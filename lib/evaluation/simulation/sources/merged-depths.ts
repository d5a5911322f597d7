/**
 * The magnitudes of unequal sensors as one stream. Going down from the largest, a sensor's magnitude is the first point
 * of a Poisson process that has had −log G(u) points, on average, by u. The sum of these over the sensors is the depth
 * of u. In depth the merged process has rate 1, and this table says where each point lies and whose it is.
 */
import type { Population } from "../../../model/ranking/magnitude-grid.js";
import * as aliases from "../../../numerics/alias-table.js";
import { logMagnitudeTails } from "../../../numerics/distribution.js";
import * as floatCells from "../../../numerics/float-cells.js";
import { farMagnitude } from "../../../numerics/quantiles.js";

const { cellOf } = floatCells;
const { aliasTable, chooseFrom } = aliases;

/** A sensor has surely been heard by this depth of its own, so it adds no more points. */
const SURELY_HEARD = 37;
/** The rates are taken as steady across a cell. They vary by about twice this, and more where cells are seldom reached. */
const UNEVENNESS = 0.01;

const DEEPEST = SURELY_HEARD * aliases.MOST_OUTCOMES;
const BITS = 9;
const FIRST_KEY = cellOf(2 ** -20, BITS);
const keyOf = (depth: number): number => Math.max(0, (cellOf(depth, BITS) - FIRST_KEY) | 0);

/** For each population at one magnitude: a sensor's depth, and its chances of an LLR beyond it on each side. */
interface Level {
  readonly magnitude: number;
  readonly depths: Float64Array;
  readonly beyond: Float64Array;
}

export interface Points {
  readonly depths: Float64Array;
  readonly words: Int32Array;
  readonly llrs: Float64Array;
  readonly senders: Int32Array;
}

const sumOf = (values: Float64Array): number => values.reduce((sum, value) => sum + value);

function copiedInto<Values extends Float64Array | Int32Array>(larger: Values, values: Values): Values {
  larger.set(values);
  return larger;
}

export class MergedDepths {
  /**
   * For each cell: the depth at which it ends, and the intercept and slope of the line from depth to magnitude.
   * Cells are added as slots reach them, in a sequence that the slots do not affect.
   */
  private cells: Float64Array = new Float64Array(0);
  /** For each cell, an alias table of owners. */
  private owners: Int32Array = new Int32Array(0);
  private count = 0;
  /** For each float cell of depths, where the search for its cell starts. */
  private readonly guide = new Int32Array(keyOf(DEEPEST) + 1);
  private readonly floor: number;
  private level: Level;
  private depth = 0;
  private step: number;

  constructor(readonly populations: readonly Population[]) {
    this.floor = Math.max(...populations.map(({ law }) => -law.lowest));
    this.level = this.levelAt(Math.max(...populations.map(({ law }) => farMagnitude(law, 8))));
    this.step = this.level.magnitude;
  }

  /** Gives an LLR and an owner, which is a population, to each of the first points, by its depth and its random word. */
  place(points: Points, length: number): void {
    const { depths, words, llrs, senders } = points;
    const { cells, guide, owners, depth: covered } = this;
    const count = length | 0;
    const outcomes = (2 * this.populations.length) | 0;
    for (let i = 0; i < count; i++) {
      const depth = depths[i];
      if (depth >= covered) {
        while (depth >= this.depth) this.deepen();
        this.place(points, count);
        return;
      }
      let cell = guide[keyOf(depth)];
      while (depth >= cells[Math.imul(3, cell)]) cell++;
      const line = Math.imul(3, cell);
      llrs[i] = cells[line + 1] + cells[line + 2] * depth;
      senders[i] = Math.imul(cell, outcomes);
    }
    // The tables of owners are large. In a loop of their own, the processor waits for many of them at once.
    for (let i = 0; i < count; i++) {
      // It is 2p for a positive LLR in population p, and 2p + 1 for a negative one.
      const owner = chooseFrom(owners, senders[i], outcomes, words[i]);
      llrs[i] *= 1 - ((owner & 1) << 1);
      senders[i] = owner >> 1;
    }
  }

  private levelAt(magnitude: number): Level {
    const depths = new Float64Array(this.populations.length);
    const beyond = new Float64Array(2 * depths.length);
    this.populations.forEach(({ law }, p) => {
      const [negative, positive] = [law.logTails(-magnitude), law.logTails(magnitude)];
      beyond[2 * p] = Math.exp(positive.above);
      beyond[2 * p + 1] = Math.exp(negative.below);
      depths[p] = Math.min(SURELY_HEARD, -logMagnitudeTails(law, magnitude, negative, positive).below);
    });
    return { magnitude, depths, beyond };
  }

  /** Each owner's mean number of points between two levels. */
  private ratesBetween(upper: Level, lower: Level): Float64Array {
    const rates = new Float64Array(upper.beyond.length);
    this.populations.forEach(({ count }, p) => {
      const points = count * Math.max(0, lower.depths[p] - upper.depths[p]);
      const positive = Math.max(0, lower.beyond[2 * p] - upper.beyond[2 * p]);
      const negative = Math.max(0, lower.beyond[2 * p + 1] - upper.beyond[2 * p + 1]);
      rates[2 * p + 1] = negative === 0 ? 0 : (points * negative) / (negative + positive);
      rates[2 * p] = points - rates[2 * p + 1];
    });
    return rates;
  }

  /** How much the rates of sensors that may still be silent differ between two cells, as a share of what is allowed. */
  private unevenness(first: Float64Array, second: Float64Array): number {
    let [difference, total] = [0, 1e-4 * Math.min(1, this.depth)];
    first.forEach((rate, owner) => {
      const silent = Math.exp(-this.level.depths[owner >> 1]);
      difference += silent * Math.abs(rate - second[owner]);
      total += silent * (rate + second[owner]);
    });
    const reached = Math.min(1, this.depth + sumOf(first) + sumOf(second));
    return (difference * reached ** 0.25) / (total * UNEVENNESS) || 0;
  }

  /** Tries a step down, and adds its two halves as cells if they are alike. No cell straddles the floor. */
  private deepen(): void {
    const { level, floor } = this;
    const top = level.magnitude;
    if (top < 1e-200) {
      this.add(
        level,
        level.beyond.map((_, owner) => 1 - (owner % 2)),
        Infinity,
      );
      return;
    }
    const bottom = Math.max(top - this.step, top / 4, top > floor ? floor : 0);
    const [middle, lower] = [this.levelAt((top + bottom) / 2), this.levelAt(bottom)];
    const [first, second] = [this.ratesBetween(level, middle), this.ratesBetween(middle, lower)];
    const unevenness = this.unevenness(first, second);
    this.step = Math.max(1e-13 * top, (top - bottom) * Math.max(0.25, Math.min(2, 0.8 / unevenness)));
    if (unevenness > 1 && top - bottom > 1e-12 * top) return;
    this.add(middle, first, sumOf(first));
    this.add(lower, second, sumOf(second));
  }

  private add(lower: Level, rates: Float64Array, points: number): void {
    const { count, depth, level } = this;
    const end = depth + points;
    this.level = lower;
    if (end === depth) return;
    if (3 * count === this.cells.length) {
      this.cells = copiedInto(new Float64Array(3 * (2 * count + 64)), this.cells);
      this.owners = copiedInto(new Int32Array(rates.length * (2 * count + 64)), this.owners);
    }
    const slope = (lower.magnitude - level.magnitude) / points;
    this.cells.set([end, level.magnitude - slope * depth, slope], 3 * count);
    this.owners.set(aliasTable(rates), rates.length * count);
    this.guide.fill(count, keyOf(depth) + 1, keyOf(end) + 1);
    this.count++;
    this.depth = end;
  }
}
