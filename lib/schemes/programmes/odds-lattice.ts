/** Costs at evenly spaced log-odds, over the window in which the full programme might go on. */
import { BUSY, FREE, type Pair } from "../../model/channel.js";
import { CERTAIN, costAt, type Line, type StageCosts, TIE } from "./stage-costs.js";

const NODES = 800;

/** Node i of a row lies at log-odds low + offset + i · step. */
export interface Row {
  readonly offset: number;
  readonly costs: Float64Array;
}

export class OddsLattice {
  private readonly low: number;
  private readonly step: number;
  /** The odds at each node of a row with no offset. */
  private readonly odds: Float64Array;

  /** `reach` is the furthest that evidence can move the log-odds. */
  constructor(
    private readonly costs: StageCosts,
    reach: number,
  ) {
    const pivots = Array.from({ length: costs.stages }, (_, i) => costs.indifference(i + 1));
    const inner = pivots.filter((pivot) => Math.abs(pivot) < CERTAIN);
    // Beyond this, all that is at stake is a small fraction of the cost of one report.
    const limit = Math.min(CERTAIN, 4 + Math.max(0, Math.log(costs.stakes / costs.report) || 0));
    const clamp = (logOdds: number): number => Math.max(-limit, Math.min(limit, logOdds));
    const [first, last] = inner.length > 0 ? [Math.min(...inner), Math.max(...inner)].map(clamp) : [0, 0];
    this.low = clamp(first - reach);
    this.step = (clamp(last + reach) - this.low) / (NODES - 1);
    this.odds = new Float64Array(NODES).map((_, node) => Math.exp(this.low + node * this.step));
  }

  /** An empty row, whose offset differs from this one by whole steps. */
  row(offset: number): Row {
    return { offset: offset % this.step, costs: new Float64Array(NODES) };
  }

  /** An empty row of one node. */
  single(logOdds: number): Row {
    return { offset: logOdds - this.low, costs: new Float64Array(1) };
  }

  linesBeyond(stage: number): Pair<Line> {
    const { costs, low, step } = this;
    return [costs.settled(stage, low), costs.settled(stage, low + (NODES - 1) * step)];
  }

  /** Adds to each node the cost after an event with this chance in each state: `source`, at the updated odds. */
  add(target: Row, chance: Pair<number>, source: Row | undefined, beyond: Pair<Line>): void {
    if (chance[FREE] + chance[BUSY] < 1e-40) return;
    const { costs } = target;
    const shift = (target.offset + Math.log(chance[BUSY] / chance[FREE]) - (source?.offset ?? 0)) / this.step;
    const whole = Math.floor(Math.max(-2 * NODES, Math.min(2 * NODES, shift)));
    const from = source ? Math.max(0, Math.min(costs.length, -whole)) : 0;
    const to = source ? Math.max(from, Math.min(costs.length, NODES - 1 - whole)) : 0;
    if (source && to > from) {
      const upper = (chance[FREE] * Math.expm1((shift - whole) * this.step)) / Math.expm1(this.step);
      const lower = chance[FREE] - upper;
      const known = source.costs;
      for (let node = from; node < to; node++) {
        costs[node] += lower * known[node + whole] + upper * known[node + whole + 1];
      }
    }
    this.addLines(target, chance, beyond, 0, from);
    this.addLines(target, chance, beyond, to, costs.length);
  }

  private addLines(
    { costs, offset }: Row,
    chance: Pair<number>,
    [one, other]: Pair<Line>,
    from: number,
    to: number,
  ): void {
    const { odds } = this;
    const busy = chance[BUSY] * Math.exp(offset);
    const [oneBase, oneSlope] = [one[FREE] * chance[FREE], one[BUSY] * busy];
    const [otherBase, otherSlope] = [other[FREE] * chance[FREE], other[BUSY] * busy];
    for (let node = from; node < to; node++) {
      costs[node] += Math.min(oneBase + oneSlope * odds[node], otherBase + otherSlope * odds[node]);
    }
  }

  /** J = min(free, busy, c + expected), and the log-odds between which the last of these wins. */
  bestOf(expected: Row, stage: number): { row: Row; freeBelow: number; busyAbove: number } {
    const { report } = this.costs;
    const [free, busy] = [this.costs.free(stage), this.costs.busy(stage)];
    const scale = Math.exp(expected.offset);
    const oddsAt = (node: number): number => scale * this.odds[node];
    const goOn = (node: number): number => report * (1 + oddsAt(node)) + expected.costs[node];
    const row = this.row(expected.offset);
    for (let node = 0; node < NODES; node++) {
      row.costs[node] = Math.min(goOn(node), costAt(free, oddsAt(node)), costAt(busy, oddsAt(node)));
    }

    const pivot = this.costs.indifference(stage);
    /** Walking in from one end, the log-odds at which going on first beats the declaration that belongs there. */
    const crossing = (line: Line, start: number, direction: number): number => {
      const excess = (node: number): number => goOn(node) - TIE * costAt(line, oddsAt(node));
      let node = start;
      while (node >= 0 && node < NODES && excess(node) > 0) node += direction;
      if (node < 0 || node === NODES) return pivot;
      if (node === start) return goOn(node) <= TIE * row.costs[node] ? -direction * Infinity : pivot;
      const share = excess(node) / (excess(node) - excess(node - direction));
      return Math.log(oddsAt(node) + share * (oddsAt(node - direction) - oddsAt(node)));
    };
    const freeBelow = Math.min(pivot, crossing(free, 0, 1));
    return { row, freeBelow, busyAbove: Math.max(pivot, crossing(busy, NODES - 1, -1)) };
  }
}
