/** The reports as a Markov chain on cells, which carries a histogram of the sum. */
import { MagnitudeCells, SIGNS } from "../../model/ranking/magnitude-cells.js";
import type { MagnitudeGrid } from "../../model/ranking/magnitude-grid.js";
import { onceEach } from "../../numerics/cache.js";
import { type Distribution, logMass } from "../../numerics/distribution.js";
import type { Histogram } from "./histogram/histogram.js";

/** The slots whose next report lands in a cell: `weight` times the histogram of their sums so far. */
export interface Arrival {
  readonly cell: number;
  readonly sums: Histogram;
  readonly weight: number;
  /** The report's magnitude, if it does not range across the cell. */
  readonly magnitude?: number;
}

/** The slots that go on after a stage, by the row of their latest report. Rows that none reached are left out. */
export type Survivors = Map<number, Histogram>;

/** The mean of e⁻ˣ for x from 0 to |t|. */
const meanDecay = (t: number): number => (Math.abs(t) < 1e-200 ? 1 : -Math.expm1(-Math.abs(t)) / Math.abs(t));

/** The cells that a report may fall in. A cell stands for its own values, or for those and their negatives. */
export interface Cells {
  readonly edges: Float64Array;
  readonly middles: Float64Array;
  signShare(cell: number, sign: number): number;
}

/** The points of a grid that was halved are, in turn, the edges and the middles of the cells. */
const everyOther = ({ points }: MagnitudeGrid, first: 0 | 1): Float64Array =>
  points.filter((_, i) => i % 2 === first);

export interface ReportChain {
  /** The probability that has been dropped as too small to follow. */
  dropped: number;
  cellsAt(stage: number): Cells;
  /** The chance that the first report lands in the cell. */
  firstChance(cell: number): number;
  /** The chance that the second report is the next in the first one's cell. `arrivals` leaves those slots out. */
  chanceOfPair(cell: number): number;
  /** Where the report of this stage lands. It uses up the survivors, and drops masses under `least`. */
  arrivals(stage: number, survivors: Survivors, least: number): Arrival[];
  /** What the future depends on, of a report in this cell. */
  rowOf(cell: number): number;
}

/** Equal sensors that report the largest magnitude first. */
export class RankedChain implements ReportChain, Cells {
  dropped = 0;
  readonly edges: Float64Array;
  readonly middles: Float64Array;
  private readonly cells: MagnitudeCells;
  /** For each cell, the chance of a positive LLR and then of a negative one. */
  private readonly signShares: Float64Array;

  constructor(
    law: Distribution,
    private readonly sensors: number,
    halved: MagnitudeGrid,
  ) {
    this.edges = everyOther(halved, 0);
    this.middles = everyOther(halved, 1);
    this.cells = new MagnitudeCells(law, this.edges);
    this.signShares = new Float64Array(2 * this.middles.length);
    for (let i = 0; i < this.signShares.length; i++)
      this.signShares[i] = this.cells.signShare(i >> 1, SIGNS[i & 1]);
  }

  cellsAt(): Cells {
    return this;
  }

  signShare(cell: number, sign: number): number {
    return this.signShares[2 * cell + Number(sign < 0)];
  }

  firstChance(cell: number): number {
    const { cells, sensors } = this;
    return -Math.exp(sensors * cells.logWithin[cell + 1]) * Math.expm1(-sensors * cells.hazard(cell));
  }

  chanceOfPair(cell: number): number {
    return this.chanceOfStaying(1, cell);
  }

  rowOf(cell: number): number {
    return cell;
  }

  /** One pass down the magnitudes. `falling` holds the slots whose next report lies below all cells so far. */
  arrivals(stage: number, survivors: Survivors, least: number): Arrival[] {
    const silent = this.sensors - stage + 1;
    const [anyRow] = survivors.values();
    const falling = anyRow.blank();
    const arrivals: Arrival[] = [];
    for (let cell = this.middles.length - 1; cell >= 0; cell--) {
      if (falling.isEmpty && !survivors.has(cell)) continue;
      const sums = survivors.get(cell) ?? anyRow.blank();
      const hazard = silent * this.cells.hazard(cell);
      const staying = sums.isEmpty ? 0 : this.chanceOfStaying(stage - 1, cell);
      sums.exchange(falling, stage === 2 ? 0 : staying, 1 - staying, -Math.expm1(-hazard), Math.exp(-hazard));
      this.dropped += sums.trim(least) + falling.trim(least);
      if (!sums.isEmpty) arrivals.push({ cell, sums, weight: 1 });
    }
    return arrivals;
  }

  /**
   * The chance that the next report shares a cell with the one of this rank. It averages over where in the
   * cell that one lies, whose density β^(k−1) G^(M−k+1) in depth is taken as exponential across the cell.
   */
  private chanceOfStaying(rank: number, cell: number): number {
    const hazard = (this.sensors - rank) * this.cells.hazard(cell);
    const { logBeyond } = this.cells;
    const slope = (rank - 1) * (logBeyond[cell] - logBeyond[cell + 1]) - hazard - this.cells.hazard(cell);
    const peak = slope >= 0 ? 1 : Math.exp(Math.max(slope, -hazard));
    return Math.max(0, 1 - (peak * meanDecay(slope + hazard)) / meanDecay(slope)) || 0;
  }
}

/** Cells of one sensor's LLR, with its sign. */
class ValueCells implements Cells {
  readonly edges: Float64Array;
  readonly middles: Float64Array;
  readonly chances: Float64Array;

  constructor(law: Distribution, halved: MagnitudeGrid) {
    const edges = everyOther(halved, 0);
    const tails = Array.from(edges, (edge) => law.logTails(edge));
    this.edges = edges;
    this.middles = everyOther(halved, 1);
    this.chances = this.middles.map((_, i) =>
      Math.exp(logMass(law, edges[i], edges[i + 1], tails[i], tails[i + 1])),
    );
  }

  signShare(_cell: number, sign: number): number {
    return Number(sign > 0);
  }
}

/** Sensors that are polled in turn. Their reports are independent, so all survivors share one row. */
export class PolledChain implements ReportChain {
  dropped = 0;
  private readonly cellsOf: (law: Distribution) => ValueCells;

  /** `laws` has the law of each stage's report. */
  constructor(
    private readonly laws: readonly Distribution[],
    halvedGridOf: (law: Distribution) => MagnitudeGrid,
  ) {
    this.cellsOf = onceEach((law) => new ValueCells(law, halvedGridOf(law)));
  }

  cellsAt(stage: number): ValueCells {
    return this.cellsOf(this.laws[stage - 1]);
  }

  firstChance(cell: number): number {
    return this.cellsAt(1).chances[cell];
  }

  chanceOfPair(): number {
    return 0;
  }

  rowOf(): number {
    return 0;
  }

  arrivals(stage: number, survivors: Survivors): Arrival[] {
    const [sums] = survivors.values();
    return Array.from(this.cellsAt(stage).chances, (weight, cell) => ({ cell, sums, weight }));
  }
}
