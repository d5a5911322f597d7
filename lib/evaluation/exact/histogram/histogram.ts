/** Probability on uneven bins, as the exact method carries it. `bins.as.ts` has the arithmetic. */
import type { Address, Loops, Store } from "./workspace.js";

/** A histogram's edges and masses, which outlast its store. */
export interface Outline {
  readonly edges: Float64Array;
  readonly masses: Float64Array;
}

export class Histogram {
  private readonly bins: Address;

  private constructor(
    private readonly store: Store,
    private readonly edges: Address,
    private readonly count: number,
  ) {
    this.bins = store.take(this.loops.bytesFor(count));
    this.loops.open(this.bins, edges, count);
  }

  /** An empty histogram, which lasts until the store is cleared. */
  static on(edges: ArrayLike<number>, store: Store): Histogram {
    const address = store.take(8 * (edges.length + 1));
    store.workspace.numbers.set(edges, address / 8);
    store.workspace.numbers[address / 8 + edges.length] = edges[edges.length - 1];
    return new Histogram(store, address, edges.length - 1);
  }

  /** All the probability in one bin. */
  static box(from: number, to: number, mean: number, store: Store): Histogram {
    const box = Histogram.on([Math.min(from, to, mean), Math.max(from, to, mean)], store);
    box.loops.fill(box.bins, mean);
    return box;
  }

  private get loops(): Loops {
    return this.store.workspace.loops;
  }

  /** An empty histogram on the same bins, which lasts as long as this one. */
  blank(): Histogram {
    return new Histogram(this.store, this.edges, this.count);
  }

  get isEmpty(): boolean {
    return this.loops.isEmpty(this.bins) === 1;
  }

  get low(): number {
    return this.loops.low(this.bins);
  }

  get high(): number {
    return this.loops.high(this.bins);
  }

  get moments(): { mean: number; deviation: number } {
    return { mean: this.loops.measure(this.bins), deviation: this.loops.deviation(this.bins) };
  }

  /** Of the sum of some histograms, which have the same bins as this one. */
  outlineOf(parts: Iterable<Histogram>): Outline {
    const { bins } = this.blank();
    const { loops, numbers } = this.store.workspace;
    for (const part of parts) loops.addMasses(bins, part.bins);
    const [edges, masses] = [this.edges / 8, loops.massesOf(bins) / 8];
    return {
      edges: numbers.slice(edges, edges + this.count + 1),
      masses: numbers.slice(masses, masses + this.count),
    };
  }

  massBelow(x: number): number {
    return this.loops.massBelow(this.bins, x);
  }

  /** It is summed by itself, since it may be a far tail. */
  massAbove(x: number): number {
    return this.loops.massAbove(this.bins, x);
  }

  /** This becomes `kept` of itself plus `taken` of the other, and the other `given` of this plus `left` of itself. */
  exchange(other: Histogram, kept: number, given: number, taken: number, left: number): void {
    this.loops.exchange(this.bins, other.bins, kept, given, taken, left);
  }

  /** Empties the bins at either end that hold less than `least`, and returns the mass that they held. */
  trim(least: number): number {
    return this.loops.trim(this.bins, least);
  }

  /** Takes in `weight` of what a source has between two values, moved by `shift`. */
  receive(source: Histogram, from: number, to: number, shift: number, weight: number): void {
    this.loops.receive(this.bins, source.bins, from, to, shift, weight);
  }
}
