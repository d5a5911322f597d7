/** Carries the joint law of the sum and the latest magnitude through a rule's stages, at one resolution. */

import { FREE } from "../../model/channel.js";
import type { ThresholdRule } from "../../schemes/rule.js";
import type { Breather } from "../interrupt.js";
import { noOutcomes, type Outcomes, outcomeIndex } from "../outcomes.js";
import { binsFor, evenBins } from "./binning.js";
import { Histogram, type Move } from "./histogram.js";
import { firstMoves, laterMoves } from "./moves.js";
import type { ReportChain, Survivors } from "./report-chain.js";

export interface Resolution {
  /** The width of the sum's bins, in normal score. */
  readonly step: number;
  /** Smaller masses are dropped. */
  readonly least: number;
}

export interface Pass {
  readonly outcomes: Outcomes;
  /** The distribution of the sum after each stage, from which a finer pass chooses its bins. */
  readonly pictures: readonly (Histogram | undefined)[];
  /** A bound on the probability that was dropped as too small. */
  readonly dropped: number;
  /** The number of bins that were filled. */
  readonly work: number;
}

/** The range of the sums that go on. */
function rangeOf(moves: readonly Move[]): [low: number, high: number] {
  let [low, high] = [Infinity, -Infinity];
  for (const { source, shift, freeBelow, busyAbove } of moves) {
    const [from, to] = [Math.max(source.low + shift, freeBelow), Math.min(source.high + shift, busyAbove)];
    if (from <= to && freeBelow < busyAbove) [low, high] = [Math.min(low, from), Math.max(high, to)];
  }
  return low <= high ? [low, high] : [0, 0];
}

/** The first sums are held with no loss: a second report is often cut exactly where the first one's range ends. */
function endsOf(moves: readonly Move[]): Float64Array {
  const ends = moves
    .filter((move) => move.freeBelow < move.busyAbove)
    .flatMap(({ source }) => [source.low, source.high]);
  const distinct = new Float64Array(new Set(ends)).sort();
  return distinct.length > 1 ? distinct : new Float64Array(2).fill(distinct[0] ?? 0);
}

/** Later sums are binned by a rougher pass's picture of them, or else by zooming in from even bins. */
function chooseBins(
  moves: readonly Move[],
  known: Histogram | undefined,
  { step, least }: Resolution,
): Float64Array {
  const [low, high] = rangeOf(moves);
  const binsBy = (picture: Histogram): Float64Array => binsFor(picture, low, high, step, least);
  const pictureOn = (edges: Float64Array): Histogram => {
    const picture = new Histogram(edges);
    const stopped = new Float64Array(2);
    for (const move of moves) picture.receive(move, stopped);
    return picture;
  };
  return binsBy(known && !known.isEmpty ? known : pictureOn(binsBy(pictureOn(evenBins(low, high, 32)))));
}

export async function forwardPass(
  rule: ThresholdRule,
  chain: ReportChain,
  resolution: Resolution,
  rougher: Pass | undefined,
  breathe: Breather,
): Promise<Pass> {
  const { least } = resolution;
  const outcomes = noOutcomes(rule.maxReports);
  const pictures: Histogram[] = [];
  let survivors: Survivors = new Map();
  let work = 0;
  for (let stage = 1; stage === 1 || survivors.size > 0; stage++) {
    const all =
      stage === 1
        ? firstMoves(rule, chain)
        : laterMoves(rule, chain, stage, chain.arrivals(stage, survivors, least));
    const moves = all.filter(({ weight }) => weight > least);
    for (const { weight } of all) if (weight <= least) chain.dropped += weight;
    const edges = stage === 1 ? endsOf(moves) : chooseBins(moves, rougher?.pictures[stage], resolution);

    const stopped = outcomes.subarray(outcomeIndex(stage, FREE));
    survivors = new Map();
    let spare = new Histogram(edges);
    for (const move of moves) {
      (survivors.get(move.row) ?? spare).receive(move, stopped);
      if (spare.isEmpty) continue;
      survivors.set(move.row, spare);
      spare = new Histogram(edges);
    }
    pictures[stage] = new Histogram(edges);
    for (const row of survivors.values()) pictures[stage].add(row);
    work += moves.length * edges.length;
    await breathe();
  }
  return { outcomes, pictures, dropped: chain.dropped, work };
}
