import type { Random } from "../../../numerics/random.js";

/** Some sensors in a random order that is new in each slot. It is Fisher and Yates's shuffle, taken only as far as asked. */
export class Shuffle {
  private readonly order: Int32Array;
  /** For each place that is settled, the place that it was swapped with. */
  private readonly swaps: number[] = [];
  private settled = 0;
  private everyone: readonly number[] | undefined;

  constructor(
    sensors: Int32Array,
    private readonly random: Random,
  ) {
    this.order = sensors;
  }

  start(slot: number): void {
    while (this.settled > 0) this.swap(--this.settled, this.swaps[this.settled]);
    this.random.startStream(slot);
  }

  at(place: number): number {
    const { order, random, swaps } = this;
    for (; this.settled <= place; this.settled++) {
      const { settled } = this;
      swaps[settled] = settled + Math.floor(random.uniform() * (order.length - settled));
      this.swap(settled, swaps[settled]);
    }
    return order[place];
  }

  firstSorted(count: number): readonly number[] {
    if (count < this.order.length) {
      return Array.from({ length: count }, (_, place) => this.at(place)).sort((a, b) => a - b);
    }
    this.everyone ??= [...this.order.toSorted()];
    return this.everyone;
  }

  private swap(one: number, other: number): void {
    const { order } = this;
    const sensor = order[one];
    order[one] = order[other];
    order[other] = sensor;
  }
}
