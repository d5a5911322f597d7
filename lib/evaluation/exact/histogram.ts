/**
 * A probability distribution on uneven bins, each of which keeps its mass and its mean. Within a bin the
 * density is taken to be linear, so moving it onto other bins hardly widens it, and it is never negative.
 */
import { BUSY, FREE } from "../../model/channel.js";

/** A share of a histogram, shifted by one report's evidence and cut at the rule's thresholds. */
export interface Transition {
  readonly source: Histogram;
  readonly weight: number;
  readonly shift: number;
  readonly freeBelow: number;
  readonly busyAbove: number;
}

/** The mass up to t, and its first moment, of the density 1 + tilt (2t − 1) on [0, 1]. */
const massTo = (t: number, tilt: number): number => t * (1 - tilt + tilt * t);
const momentTo = (t: number, tilt: number): number => t * t * (0.5 - 0.5 * tilt + (2 / 3) * tilt * t);

let slab = new ArrayBuffer(0);
let bytesLeft = 0;

/** Zeros, cut from a shared slab: a pass needs thousands of small arrays, and a buffer of their own is slow to get. */
function zeros(length: number): Float64Array {
  if (bytesLeft < 8 * length) {
    bytesLeft = Math.max(8 * length, 2 ** 16);
    slab = new ArrayBuffer(bytesLeft);
  }
  bytesLeft -= 8 * length;
  return new Float64Array(slab, bytesLeft, length);
}

export class Histogram {
  readonly bins: number;
  /** For each bin its mass, then its mass times its mean's distance from the bin's left edge. */
  private readonly content: Float64Array;
  /** Bins outside these are empty. */
  private first: number;
  private last = -1;

  constructor(readonly edges: Float64Array) {
    this.bins = edges.length - 1;
    this.first = this.bins;
    this.content = zeros(2 * this.bins);
  }

  /** All the probability in one bin. */
  static box(from: number, to: number, mean: number): Histogram {
    const box = new Histogram(Float64Array.of(Math.min(from, to, mean), Math.max(from, to, mean)));
    box.content.set([1, mean - box.edges[0]]);
    box.first = 0;
    box.last = 0;
    return box;
  }

  get isEmpty(): boolean {
    return this.last < this.first;
  }

  get low(): number {
    return this.edges[this.first];
  }

  get high(): number {
    return this.edges[this.last + 1];
  }

  get moments(): { mean: number; deviation: number } {
    const { edges, content, low } = this;
    let [total, first, second] = [0, 0, 0];
    for (let bin = this.first; bin <= this.last; bin++) {
      const mass = content[2 * bin];
      const width = edges[bin + 1] - edges[bin];
      const middle = edges[bin] + width / 2 - low;
      total += mass;
      first += mass * middle;
      second += mass * (middle * middle + (width * width) / 12);
    }
    return {
      mean: low + first / total,
      deviation: Math.sqrt(Math.max(0, second / total - (first / total) ** 2)),
    };
  }

  massIn(bin: number): number {
    return this.content[2 * bin];
  }

  /** This becomes `taken` of the other plus `kept` of itself, and the other `left` of itself plus the rest. */
  exchange(other: Histogram, kept: number, taken: number, left: number): void {
    const first = Math.min(this.first, other.first);
    const last = Math.max(this.last, other.last);
    const [mine, theirs] = [this.content, other.content];
    for (let i = 2 * first; i < 2 * last + 2; i++) {
      const own = mine[i];
      mine[i] = kept * own + taken * theirs[i];
      theirs[i] = (1 - kept) * own + left * theirs[i];
    }
    this.first = other.first = first;
    this.last = other.last = last;
  }

  add({ content, first, last }: Histogram, weight = 1): void {
    for (let i = 2 * first; i < 2 * last + 2; i++) this.content[i] += weight * content[i];
    this.first = Math.min(this.first, first);
    this.last = Math.max(this.last, last);
  }

  /** Empties the bins at either end that hold less than `least`, and returns the mass that they held. */
  trim(least: number): number {
    const { content } = this;
    let dropped = 0;
    const drop = (bin: number): void => {
      dropped += content[2 * bin];
      content[2 * bin] = content[2 * bin + 1] = 0;
    };
    while (!this.isEmpty && content[2 * this.first] < least) drop(this.first++);
    while (!this.isEmpty && content[2 * this.last] < least) drop(this.last--);
    if (this.isEmpty) [this.first, this.last] = [this.bins, -1];
    return dropped;
  }

  /** Takes in what goes on from a transition, and adds what stops to the chances of the two decisions. */
  receive({ source, weight, shift, freeBelow, busyAbove }: Transition, stopped: Float64Array): void {
    const { edges, content, bins } = this;
    const { edges: sourceEdges, content: sourceContent } = source;
    let { first: from, last: to } = source;
    let free = 0;
    let busy = 0;
    // Bins that lie wholly beyond a threshold need no cutting.
    while (from <= to && sourceEdges[from + 1] + shift < freeBelow)
      free += weight * sourceContent[2 * from++];
    while (from <= to && sourceEdges[to] + shift > busyAbove && sourceEdges[to] + shift > freeBelow)
      busy += weight * sourceContent[2 * to--];
    for (let bin = 0; from <= to; from++) {
      const mass = weight * sourceContent[2 * from];
      if (!(mass > 0)) continue;
      let start = sourceEdges[from] + shift;
      let width = sourceEdges[from + 1] - sourceEdges[from];
      const mean = Math.max(
        1e-9,
        Math.min(1 - 1e-9, sourceContent[2 * from + 1] / (sourceContent[2 * from] * width) || 0),
      );
      // A mean in an outer third needs a triangle on part of the bin.
      let tilt = 6 * mean - 3;
      if (tilt < -1) {
        width *= 3 * mean;
        tilt = -1;
      } else if (tilt > 1) {
        start += width * (3 * mean - 2);
        width *= 3 - 3 * mean;
        tilt = 1;
      }

      const perLength = 1 / Math.max(width, 1e-290);
      let t = Math.max(0, Math.min(1, (freeBelow - start) * perLength));
      const end = Math.max(t, Math.min(1, (busyAbove - start) * perLength));
      let massBefore = massTo(t, tilt);
      free += mass * massBefore;
      busy += mass * massTo(1 - end, -tilt);
      if (end === t) continue;

      while (bin < bins - 1 && edges[bin + 1] <= start + t * width) bin++;
      this.first = Math.min(this.first, bin);
      for (let momentBefore = momentTo(t, tilt); ; bin++) {
        t = bin === bins - 1 ? end : Math.max(t, Math.min(end, (edges[bin + 1] - start) * perLength));
        const massAfter = massTo(t, tilt);
        const momentAfter = momentTo(t, tilt);
        const part = massAfter - massBefore;
        content[2 * bin] += mass * part;
        content[2 * bin + 1] += mass * (part * (start - edges[bin]) + width * (momentAfter - momentBefore));
        if (t >= end) break;
        massBefore = massAfter;
        momentBefore = momentAfter;
      }
      this.last = Math.max(this.last, bin);
    }
    stopped[FREE] += free;
    stopped[BUSY] += busy;
  }
}
