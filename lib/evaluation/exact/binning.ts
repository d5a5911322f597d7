/** Chooses bins for a rule's sum, spaced by probability, from a coarser histogram of it. */
import { tailScore, thinned } from "../../model/ranking/magnitude-grid.js";
import type { Outline } from "./histogram/histogram.js";

export interface Resolution {
  /** The width of the sum's bins, in normal score. */
  readonly step: number;
  /** How far a threshold may move within one transition, in deviations of the sums. It shrinks with the cells, so that its error shows. */
  readonly sweep: number;
  /** Bins widen in the tails that hold less than this. */
  readonly minor: number;
  /** Smaller masses are dropped. */
  readonly least: number;
}

/** One rebinning cuts a bin into at most this many. */
const MOST_ZOOM = 16;
const VAST = 1e4;

function evenBins(low: number, high: number, bins: number): Float64Array {
  return new Float64Array(bins + 1).map((_, i) => (i === bins ? high : low + ((high - low) * i) / bins));
}

/** Bins for a first look. A heavy tail stretches the sums' range far past their bulk, so over a vast one they double from 0. */
export function roughBins(low: number, high: number): Float64Array {
  const even = evenBins(low, high, 32);
  if (high - low < VAST) return even;
  const doubling: number[] = [];
  for (let size = (high - low) / 64; size > 1; size /= 2) doubling.push(-size, size);
  return new Float64Array(new Set([...even, ...doubling.filter((edge) => edge > low && edge < high)])).sort();
}

/** Roughly the normal score of each edge, with tails under `least` taken as empty. */
function scoresOf({ masses }: Outline, { minor, least }: Resolution): Float64Array {
  const bins = masses.length;
  const [below, above] = [new Float64Array(bins + 1).fill(least), new Float64Array(bins + 1).fill(least)];
  for (let bin = 0; bin < bins; bin++) {
    below[bin + 1] = below[bin] + Math.max(0, masses[bin]);
    above[bins - bin - 1] = above[bins - bin] + Math.max(0, masses[bins - bin - 1]);
  }
  const limit = tailScore(above[0] / minor);
  const scoreOf = (tail: number): number => thinned(tailScore(above[0] / tail), limit);
  for (let edge = 0; edge <= bins; edge++) below[edge] = scoreOf(above[edge]) - scoreOf(below[edge]);
  return below;
}

/** Edges from `low` to `high`, about `step` apart in normal score. Widths change gradually, also across gaps. */
export function binsFor(marginal: Outline, low: number, high: number, resolution: Resolution): Float64Array {
  const { step } = resolution;
  const { edges } = marginal;
  const bins = edges.length - 1;
  const scores = scoresOf(marginal, resolution);
  const growth = 2 * step;
  const widest = ((high - low) * step) / 4;
  const finest = Math.max(1e-9 * Math.min(widest, 1e3), 1e-290);
  const length = (bin: number): number => edges[bin + 1] - edges[bin];
  const wanted = new Float64Array(bins);
  // The width that each edge allows, for the sake of the narrow bins to its right.
  const ahead = new Float64Array(bins + 1).fill(Infinity);
  for (let bin = bins - 1; bin >= 0; bin--) {
    const parts = Math.min(MOST_ZOOM, (scores[bin + 1] - scores[bin]) / step);
    wanted[bin] = parts > 0 ? length(bin) / parts : Infinity;
    ahead[bin] = Math.min(wanted[bin], ahead[bin + 1] + growth * length(bin));
  }

  const chosen = [low];
  for (let at = low, edge = 0, width = Infinity; at < high; ) {
    while (edge <= bins && edges[edge] <= at) edge++;
    const here = wanted[edge - 1] ?? Infinity;
    const coming = edge > bins ? Infinity : (ahead[edge] + growth * (edges[edge] - at)) / (1 + growth);
    width = Math.max(finest, 1e-13 * Math.abs(at), Math.min(width * (1 + growth), here, coming, widest));
    at = Math.min(high, at + width);
    chosen.push(at);
  }
  if (chosen.length === 1) chosen.push(high);
  return new Float64Array(chosen);
}
