/** Carries the joint law of the sum and the latest magnitude through a rule's stages, at one resolution. */

import { FREE } from "../../model/channel.js";
import type { ThresholdRule } from "../../schemes/rule.js";
import { noOutcomes, type Outcomes, outcomeIndex } from "../outcomes.js";
import { binsFor, type Resolution, roughBins } from "./binning.js";
import { Histogram, Store, type Transition } from "./histogram.js";
import type { ReportChain, Survivors } from "./report-chain.js";
import { firstTransitions, laterTransitions } from "./transitions.js";

/** Awaited between stages, with the fraction of the work that is done. */
export type Pause = (fraction: number) => Promise<void>;

export interface Pass {
  readonly outcomes: Outcomes;
  /** The distribution of the sum after each stage, from which a finer pass chooses its bins. */
  readonly marginals: readonly (Histogram | undefined)[];
  /** A bound on the probability that was dropped as too small. */
  readonly dropped: number;
  /** The number of bins that were filled. */
  readonly work: number;
}

/** The range of the sums that go on. */
function rangeOf(transitions: readonly Transition[]): [low: number, high: number] {
  let low = Infinity;
  let high = -Infinity;
  for (const { source, shift, freeBelow, busyAbove } of transitions) {
    const from = Math.max(source.low + shift, freeBelow);
    const to = Math.min(source.high + shift, busyAbove);
    if (!(from <= to && freeBelow < busyAbove)) continue;
    low = Math.min(low, from);
    high = Math.max(high, to);
  }
  return low <= high ? [low, high] : [0, 0];
}

/** The first sums are held with no loss: a second report is often cut exactly where the first one's range ends. */
function endsOf(transitions: readonly Transition[]): Float64Array {
  const ends: number[] = [];
  for (const { source, freeBelow, busyAbove } of transitions)
    if (freeBelow < busyAbove) ends.push(source.low, source.high);
  const distinct = new Float64Array(ends).sort().filter((end, i, all) => i === 0 || end > all[i - 1]);
  return distinct.length > 1 ? distinct : new Float64Array(2).fill(distinct[0] ?? 0);
}

/** Later sums are binned by a coarser pass's histogram of them, or else by zooming in from rough bins. */
function chooseBins(
  transitions: readonly Transition[],
  known: Histogram | undefined,
  resolution: Resolution,
): Float64Array {
  const [low, high] = rangeOf(transitions);
  const binsBy = (marginal: Histogram): Float64Array => binsFor(marginal, low, high, resolution);
  const marginalOn = (edges: Float64Array): Histogram => {
    const marginal = new Histogram(edges);
    const stopped = new Float64Array(2);
    for (const transition of transitions) marginal.receive(transition, stopped);
    return marginal;
  };
  return binsBy(known && !known.isEmpty ? known : marginalOn(binsBy(marginalOn(roughBins(low, high)))));
}

export async function forwardPass(
  rule: ThresholdRule,
  chain: ReportChain,
  resolution: Resolution,
  rougher: Pass | undefined,
  pause: Pause,
): Promise<Pass> {
  const { least } = resolution;
  const outcomes = noOutcomes(rule.maxReports);
  const marginals: Histogram[] = [];
  let survivors: Survivors = new Map();
  const stores = [new Store(), new Store()];
  let work = 0;
  for (let stage = 1; stage === 1 || survivors.size > 0; stage++) {
    const all =
      stage === 1
        ? firstTransitions(rule, chain)
        : laterTransitions(rule, chain, stage, chain.arrivals(stage, survivors, least));
    const transitions = all.filter(({ weight }) => weight > least);
    for (const { weight } of all) if (weight <= least) chain.dropped += weight;
    const edges =
      stage === 1 ? endsOf(transitions) : chooseBins(transitions, rougher?.marginals[stage], resolution);

    const stopped = outcomes.subarray(outcomeIndex(stage, FREE));
    survivors = new Map();
    // A stage's histograms are used up by the next, so two stores take turns.
    stores[stage % 2].clear();
    let spare = new Histogram(edges, stores[stage % 2]);
    for (const transition of transitions) {
      (survivors.get(transition.row) ?? spare).receive(transition, stopped);
      if (spare.isEmpty) continue;
      survivors.set(transition.row, spare);
      spare = spare.blank();
    }
    marginals[stage] = new Histogram(edges);
    for (const row of survivors.values()) marginals[stage].add(row);
    work += transitions.length * edges.length;
    await pause(stage / rule.maxReports);
  }
  return { outcomes, marginals, dropped: chain.dropped, work };
}
