/** What one stage of a rule does to the slots that reach it, as transitions of histograms. */
import { BUSY, FREE } from "../../model/channel.js";
import { SIGNS } from "../../model/ranking/magnitude-cells.js";
import { GO_ON, type ThresholdRule } from "../../schemes/rule.js";
import { Histogram } from "./histogram/histogram.js";
import type { Store } from "./histogram/workspace.js";
import type { Arrival, ReportChain } from "./report-chain.js";

/** A share of a histogram of sums, which one report shifts. Those from `from` to `to`, before the shift, go on. */
export interface Transition {
  readonly source: Histogram;
  readonly weight: number;
  readonly shift: number;
  readonly from: number;
  readonly to: number;
  /** The row of survivors that it feeds. */
  readonly row: number;
}

/** A cell across which a threshold sweeps through the sums is cut into at most this many slices. */
const MOST_SLICES = 64;

/** The first decision is the same across each cell, because the grid breaks wherever it changes. */
export function firstTransitions(rule: ThresholdRule, chain: ReportChain, store: Store): Transition[] {
  const cells = chain.cellsAt(1);
  const { edges, middles } = cells;
  const transitions: Transition[] = [];
  for (const sign of SIGNS) {
    for (let cell = 0; cell < middles.length; cell++) {
      const weight = chain.firstChance(cell) * cells.signShare(cell, sign);
      if (weight === 0) continue;
      const atBottom = rule.evidence(1, sign * edges[cell]);
      const atTop = rule.evidence(1, sign * edges[cell + 1]);
      const decision = rule.observe(1, sign * middles[cell]);
      transitions.push({
        source: Histogram.box(atBottom, atTop, rule.sum, store),
        weight,
        shift: 0,
        from: decision === FREE ? Infinity : -Infinity,
        to: decision === BUSY ? -Infinity : Infinity,
        row: chain.rowOf(cell),
      });
    }
  }
  return transitions;
}

/**
 * The slots whose first two reports share a cell. A rule may turn on which is the larger, so they keep their order:
 * the second is taken a third of the way up, which is its mean, and the first anywhere above it.
 */
export function pairArrivals(rule: ThresholdRule, chain: ReportChain, store: Store): Arrival[] {
  const cells = chain.cellsAt(1);
  const { edges, middles } = cells;
  const arrivals: Arrival[] = [];
  for (let cell = 0; cell < middles.length; cell++) {
    const chance = chain.firstChance(cell) * chain.chanceOfPair(cell);
    const magnitude = (edges[cell] + 2 * middles[cell]) / 3;
    const mean = (2 * middles[cell] + edges[cell + 1]) / 3;
    for (const sign of SIGNS) {
      const weight = chance * cells.signShare(cell, sign);
      if (weight === 0 || rule.observe(1, sign * middles[cell]) !== GO_ON) continue;
      const from = rule.evidence(1, sign * magnitude);
      const to = rule.evidence(1, sign * edges[cell + 1]);
      const sums = Histogram.box(from, to, rule.evidence(1, sign * mean), store);
      arrivals.push({ cell, sums, weight, magnitude });
    }
  }
  return arrivals;
}

/** The slices that a threshold needs, if it moves across a cell between these distances from the sums' mean. */
function slicesAcross(from: number, to: number, deviation: number, sweep: number): number {
  const isNear = Math.min(from, to) < 6 * deviation && Math.max(from, to) > -6 * deviation;
  return isNear ? Math.round(Math.abs(to - from) / (sweep * deviation)) || 1 : 1;
}

/** A stage's rule as it acts on the sums before a report: the report's shift, and the range of those that go on. */
class Gate {
  shift = Number.NaN;
  from = Number.NaN;
  to = Number.NaN;

  constructor(
    private readonly rule: ThresholdRule,
    private readonly stage: number,
  ) {}

  placeFor(llr: number): this {
    const { rule, stage } = this;
    rule.placeThresholds(stage, Math.abs(llr));
    this.shift = rule.evidence(stage, llr);
    this.from = rule.freeBelow - this.shift;
    this.to = stage === rule.maxReports ? this.from : Math.max(this.from, rule.busyAbove - this.shift);
    return this;
  }
}

/** One report stands for a whole cell, unless a threshold crosses the bulk of the sums within that cell. */
function slicesFor(
  gate: Gate,
  bottom: number,
  top: number,
  { mean, deviation }: Histogram["moments"],
  sweep: number,
): number {
  const { from, to } = gate.placeFor(bottom);
  gate.placeFor(top);
  const forFree = slicesAcross(from - mean, gate.from - mean, deviation, sweep);
  const forBusy = slicesAcross(to - mean, gate.to - mean, deviation, sweep);
  return Math.min(Math.max(forFree, forBusy), MOST_SLICES);
}

/** A threshold moves by about `sweep` deviations of the sums within one transition. */
export function laterTransitions(
  rule: ThresholdRule,
  chain: ReportChain,
  stage: number,
  arrivals: readonly Arrival[],
  sweep: number,
): Transition[] {
  const cells = chain.cellsAt(stage);
  const { edges, middles } = cells;
  const gate = new Gate(rule, stage);
  const transitions: Transition[] = [];
  for (const { cell, sums, weight, magnitude } of arrivals) {
    const moments = magnitude === undefined && sums.moments;
    const row = chain.rowOf(cell);
    for (const sign of SIGNS) {
      const share = weight * cells.signShare(cell, sign);
      if (share === 0) continue;
      const bottom = sign * edges[cell];
      const top = sign * edges[cell + 1];
      const slices = moments ? slicesFor(gate, bottom, top, moments, sweep) : 1;
      for (let slice = 0; slice < slices; slice++) {
        const across = bottom + ((top - bottom) * (slice + 0.5)) / slices;
        const { shift, from, to } = gate.placeFor(slices > 1 ? across : sign * (magnitude ?? middles[cell]));
        transitions.push({ source: sums, weight: share / slices, shift, from, to, row });
      }
    }
  }
  return transitions;
}
