/** What one stage of a rule does to the slots that reach it, as transitions of histograms. */
import { BUSY, FREE } from "../../model/channel.js";
import { SIGNS } from "../../model/ranking/magnitude-cells.js";
import type { ThresholdRule } from "../../schemes/rule.js";
import { Histogram, type Transition } from "./histogram.js";
import type { Arrival, ReportChain } from "./report-chain.js";

export interface RowTransition extends Transition {
  /** The row of survivors that it feeds. */
  readonly row: number;
}

/** A cell across which a threshold sweeps through the sums is cut into at most this many slices. */
const MOST_SLICES = 64;

/** The first decision is the same across each cell, because the grid breaks wherever it changes. */
export function firstTransitions(rule: ThresholdRule, chain: ReportChain): RowTransition[] {
  const { edges, middles, cells } = chain;
  const transitions: RowTransition[] = [];
  for (const sign of SIGNS) {
    for (let cell = 0; cell < middles.length; cell++) {
      const weight = chain.firstChance(cell) * cells.signShare(cell, sign);
      if (weight === 0) continue;
      const from = rule.evidence(1, sign * edges[cell]);
      const to = rule.evidence(1, sign * edges[cell + 1]);
      const decision = rule.observe(1, sign * middles[cell]);
      transitions.push({
        source: Histogram.box(from, to, rule.sum),
        weight,
        shift: 0,
        freeBelow: decision === FREE ? Infinity : -Infinity,
        busyAbove: decision === BUSY ? -Infinity : Infinity,
        row: chain.rowOf(cell),
      });
    }
  }
  return transitions;
}

/** The slices that a threshold needs, if it moves across a cell between these distances from the sums' mean. */
function slicesAcross(from: number, to: number, deviation: number): number {
  const isNear = Math.min(from, to) < 6 * deviation && Math.max(from, to) > -6 * deviation;
  return isNear ? Math.round((2 * Math.abs(to - from)) / deviation) || 1 : 1;
}

/** One report stands for a whole cell, unless a threshold crosses the bulk of the sums within that cell. */
function slicesFor(bottom: Transition, top: Transition, { mean, deviation }: Histogram["moments"]): number {
  const atBottom = bottom.shift + mean;
  const atTop = top.shift + mean;
  const forFree = slicesAcross(bottom.freeBelow - atBottom, top.freeBelow - atTop, deviation);
  const forBusy = slicesAcross(bottom.busyAbove - atBottom, top.busyAbove - atTop, deviation);
  return Math.min(Math.max(forFree, forBusy), MOST_SLICES);
}

export function laterTransitions(
  rule: ThresholdRule,
  chain: ReportChain,
  stage: number,
  arrivals: readonly Arrival[],
): RowTransition[] {
  const transitions: RowTransition[] = [];
  for (const { cell, sums, weight, atBottom } of arrivals) {
    const [bottom, top] = [chain.edges[cell], chain.edges[cell + 1]];
    const { moments } = sums;
    for (const sign of SIGNS) {
      const share = weight * chain.cells.signShare(cell, sign);
      if (share === 0) continue;
      const transitionAt = (magnitude: number, slices = 1): RowTransition => {
        rule.placeThresholds(stage, magnitude);
        return {
          source: sums,
          weight: share / slices,
          shift: rule.evidence(stage, sign * magnitude),
          freeBelow: rule.freeBelow,
          busyAbove: stage === rule.maxReports ? rule.freeBelow : rule.busyAbove,
          row: chain.rowOf(cell),
        };
      };
      const slices = atBottom ? 1 : slicesFor(transitionAt(bottom), transitionAt(top), moments);
      if (slices === 1) transitions.push(transitionAt(atBottom ? bottom : chain.middles[cell]));
      for (let slice = 0; slices > 1 && slice < slices; slice++) {
        transitions.push(transitionAt(bottom + ((top - bottom) * (slice + 0.5)) / slices, slices));
      }
    }
  }
  return transitions;
}
