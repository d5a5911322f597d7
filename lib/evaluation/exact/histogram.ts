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

/** Memory for a stage's histograms. A pass needs thousands of small arrays, and fresh memory is slow to get. */
export class Store {
  private slab = new Float64Array(0);
  private used = 0;

  zeros(length: number): Float64Array {
    if (this.used + length > this.slab.length) {
      this.slab = new Float64Array(Math.max(64 * length, 2 * this.slab.length));
      this.used = 0;
    }
    this.used += length;
    return new Float64Array(this.slab.buffer, 8 * (this.used - length), length);
  }

  /** Takes back all that it gave out. */
  clear(): void {
    this.slab.fill(0, 0, this.used);
    this.used = 0;
  }
}

export class Histogram {
  readonly bins: number;
  /** For each bin its mass, then its mass times its mean's distance from the bin's left edge. */
  private readonly content: Float64Array;
  /** Bins outside these are empty. */
  private first: number;
  private last = -1;

  constructor(
    readonly edges: Float64Array,
    private readonly store?: Store,
  ) {
    this.bins = edges.length - 1;
    this.first = this.bins;
    this.content = store ? store.zeros(2 * this.bins) : new Float64Array(2 * this.bins);
  }

  /** An empty histogram on the same bins, which lasts as long as this one. */
  blank(): Histogram {
    return new Histogram(this.edges, this.store);
  }

  /** All the probability in one bin. */
  static box(from: number, to: number, mean: number): Histogram {
    const box = new Histogram(new Float64Array(2));
    box.edges[0] = Math.min(from, to, mean);
    box.edges[1] = Math.max(from, to, mean);
    box.content[0] = 1;
    box.content[1] = mean - box.edges[0];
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
    let total = 0;
    let first = 0;
    let second = 0;
    for (let bin = this.first; bin <= this.last; bin++) {
      const mass = content[2 * bin];
      const width = edges[bin + 1] - edges[bin];
      const middle = edges[bin] + width / 2 - low;
      total += mass;
      first += mass * middle;
      second += mass * (middle * middle + width * width * (1 / 12));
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
    while (!this.isEmpty && content[2 * this.first] < least) dropped += this.take(this.first++);
    while (!this.isEmpty && content[2 * this.last] < least) dropped += this.take(this.last--);
    if (this.isEmpty) [this.first, this.last] = [this.bins, -1];
    return dropped;
  }

  private take(bin: number): number {
    const mass = this.content[2 * bin];
    this.content[2 * bin] = this.content[2 * bin + 1] = 0;
    return mass;
  }

  /** Takes in what goes on from a transition, and adds what stops to the chances of the two decisions. */
  receive({ source, weight, shift, freeBelow, busyAbove }: Transition, stopped: Float64Array): void {
    const { edges, content } = this;
    const lastBin = this.bins - 1;
    const { edges: sourceEdges, content: sourceContent } = source;
    let { first: from, last: to } = source;
    let free = 0;
    let busy = 0;
    // Bins that lie wholly beyond a threshold need no cutting.
    while (from <= to && sourceEdges[from + 1] + shift < freeBelow)
      free += weight * sourceContent[2 * from++];
    while (from <= to && sourceEdges[to] + shift > busyAbove && sourceEdges[to] + shift > freeBelow)
      busy += weight * sourceContent[2 * to--];
    let bin = 0;
    let firstFilled = -1;
    for (; from <= to; from++) {
      const mass = weight * sourceContent[2 * from];
      if (!(mass > 0)) continue;
      let start = sourceEdges[from] + shift;
      let width = sourceEdges[from + 1] - sourceEdges[from];
      let tilt = (6 * sourceContent[2 * from + 1]) / (sourceContent[2 * from] * width) - 3;
      if (!(Math.abs(tilt) <= 1)) {
        // A mean in an outer third needs a triangle on part of the bin.
        const part = Math.max(3e-9, (3 - Math.abs(tilt)) / 2 || 0);
        tilt = tilt > 0 ? 1 : -1;
        if (tilt > 0) start += width * (1 - part);
        width *= part;
      }

      const perLength = 1 / (width + 1e-290);
      let t = 0;
      let end = 1;
      let massBefore = 0;
      let momentBefore = 0;
      if (start <= freeBelow || start + width >= busyAbove) {
        t = Math.max(0, Math.min(1, (freeBelow - start) * perLength));
        end = Math.max(t, Math.min(1, (busyAbove - start) * perLength));
        massBefore = massTo(t, tilt);
        momentBefore = momentTo(t, tilt);
        free += mass * massBefore;
        busy += mass * massTo(1 - end, -tilt);
        if (end === t) continue;
      }

      const begin = start + t * width;
      while (bin < lastBin && edges[bin + 1] <= begin) bin++;
      if (firstFilled < 0) firstFilled = bin;
      for (; ; bin++) {
        const next = (edges[bin + 1] - start) * perLength;
        const isLast = next >= end || bin === lastBin;
        if (isLast) t = end;
        else if (next > t) t = next;
        const massAfter = massTo(t, tilt);
        const momentAfter = momentTo(t, tilt);
        const part = massAfter - massBefore;
        content[2 * bin] += mass * part;
        content[2 * bin + 1] += mass * (part * (start - edges[bin]) + width * (momentAfter - momentBefore));
        if (isLast) break;
        massBefore = massAfter;
        momentBefore = momentAfter;
      }
    }
    if (firstFilled >= 0) {
      this.first = Math.min(this.first, firstFilled);
      this.last = Math.max(this.last, bin);
    }
    stopped[FREE] += free;
    stopped[BUSY] += busy;
  }
}
