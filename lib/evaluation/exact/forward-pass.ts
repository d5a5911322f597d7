/** Carries the joint law of the sum and the latest magnitude through a rule's stages, at one resolution. */

import { BUSY, FREE } from "../../model/channel.js";
import type { ThresholdRule } from "../../schemes/rule.js";
import { noOutcomes, type Outcomes, outcomeIndex } from "../outcomes.js";
import { binsFor, type Resolution, roughBins } from "./binning.js";
import { Histogram, type Outline } from "./histogram/histogram.js";
import type { Store, Workspace } from "./histogram/workspace.js";
import type { ReportChain, Survivors } from "./report-chain.js";
import { firstTransitions, laterTransitions, pairArrivals, type Transition } from "./transitions.js";

/** Awaited between stages, with the fraction of the work that is done. */
export type Pause = (fraction: number) => Promise<void>;

export interface Pass {
  readonly outcomes: Outcomes;
  /** The distribution of the sum after each stage, from which a finer pass chooses its bins. */
  readonly marginals: readonly (Outline | undefined)[];
  /** A bound on the probability that was dropped as too small. */
  readonly dropped: number;
  /** The number of bins that were filled, and the most that one stage held. */
  readonly work: number;
  readonly held: number;
}

/** Those that weigh more than `least`. The chain counts the rest as dropped. */
function likely(transitions: readonly Transition[], chain: ReportChain, least: number): Transition[] {
  const kept: Transition[] = [];
  for (const transition of transitions) {
    if (transition.weight > least) kept.push(transition);
    else chain.dropped += transition.weight;
  }
  return kept;
}

/** The range of the sums that go on. */
function rangeOf(transitions: readonly Transition[]): [low: number, high: number] {
  let low = Infinity;
  let high = -Infinity;
  for (const { source, shift, from, to } of transitions) {
    if (!(from < to)) continue;
    const start = Math.max(source.low, from);
    const end = Math.min(source.high, to);
    if (start > end) continue;
    low = Math.min(low, start + shift);
    high = Math.max(high, end + shift);
  }
  return low <= high ? [low, high] : [0, 0];
}

/** The first sums are held with no loss: a second report is often cut exactly where the first one's range ends. */
function endsOf(transitions: readonly Transition[]): Float64Array {
  const ends: number[] = [];
  for (const { source, from, to } of transitions) if (from < to) ends.push(source.low, source.high);
  const distinct = new Float64Array(ends).sort().filter((end, i, all) => i === 0 || end > all[i - 1]);
  return distinct.length > 1 ? distinct : new Float64Array(2).fill(distinct[0] ?? 0);
}

/** Later sums are binned by a coarser pass's histogram of them, or else by zooming in from rough bins. */
function chooseBins(
  transitions: readonly Transition[],
  known: Outline | undefined,
  resolution: Resolution,
  store: Store,
): Float64Array {
  const [low, high] = rangeOf(transitions);
  const binsBy = (marginal: Outline): Float64Array => binsFor(marginal, low, high, resolution);
  const marginalOn = (edges: Float64Array): Outline => {
    const marginal = Histogram.on(edges, store);
    for (const { source, from, to, shift, weight } of transitions)
      marginal.receive(source, from, to, shift, weight);
    return marginal.outlineOf([marginal]);
  };
  return binsBy(known ?? marginalOn(binsBy(marginalOn(roughBins(low, high)))));
}

/** Adds to `outcomes` the slots that stop at a stage, and returns the rest, in rows like `blank`. */
function carry(
  transitions: readonly Transition[],
  blank: Histogram,
  outcomes: Outcomes,
  stage: number,
): Survivors {
  const survivors: Survivors = new Map();
  let spare = blank;
  for (const { source, from, to, shift, weight, row } of transitions) {
    outcomes[outcomeIndex(stage, FREE)] += weight * source.massBelow(from);
    outcomes[outcomeIndex(stage, BUSY)] += weight * source.massAbove(to);
    const known = survivors.get(row);
    (known ?? spare).receive(source, from, to, shift, weight);
    if (known || spare.isEmpty) continue;
    survivors.set(row, spare);
    spare = spare.blank();
  }
  return survivors;
}

export async function forwardPass(
  rule: ThresholdRule,
  chain: ReportChain,
  resolution: Resolution,
  rougher: Pass | undefined,
  { stores }: Workspace,
  pause: Pause,
): Promise<Pass> {
  const { least } = resolution;
  const outcomes = noOutcomes(rule.maxReports);
  const marginals: Outline[] = [];
  const transitionsOf = (stage: number, survivors: Survivors, store: Store): Transition[] => {
    if (stage === 1) return firstTransitions(rule, chain, store);
    const pairs = stage === 2 ? pairArrivals(rule, chain, store) : [];
    return laterTransitions(
      rule,
      chain,
      stage,
      chain.arrivals(stage, survivors, least).concat(pairs),
      resolution.sweep,
    );
  };
  let survivors: Survivors = new Map();
  let work = 0;
  let held = 0;
  for (let stage = 1; stage === 1 || survivors.size > 0; stage++) {
    const store = stores[stage % 2];
    store.clear();
    const transitions = likely(transitionsOf(stage, survivors, store), chain, least);
    const edges =
      stage === 1
        ? endsOf(transitions)
        : chooseBins(transitions, rougher?.marginals[stage], resolution, store);
    const blank = Histogram.on(edges, store);
    survivors = carry(transitions, blank, outcomes, stage);
    if (survivors.size > 0) marginals[stage] = blank.outlineOf(survivors.values());
    work += transitions.length * edges.length;
    held = Math.max(held, survivors.size * edges.length);
    await pause(stage / rule.maxReports);
  }
  return { outcomes, marginals, dropped: chain.dropped, work, held };
}
