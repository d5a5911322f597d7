import type { RuleBook } from "./rule-book.js";

/** Hands out a slot's sensors in the order in which they report. It is a heap, so unheard ones are never sorted. */
export class ReportQueue {
  private readonly sensors: Int32Array;
  private readonly urgency: Float64Array;
  private size = 0;

  constructor(private readonly book: RuleBook) {
    this.sensors = new Int32Array(book.scenario.sensors);
    this.urgency = new Float64Array(book.scenario.sensors);
  }

  /** Starts a slot. `llrs` is indexed by sensor. */
  fill(present: readonly number[], llrs: ArrayLike<number>): void {
    const { sensors, urgency } = this;
    const { order, network } = this.book;
    const ranked = order === "ranked";
    this.size = present.length;
    for (let place = 0; place < present.length; place++) {
      const sensor = present[place];
      sensors[place] = sensor;
      urgency[place] = ranked ? Math.abs(llrs[sensor]) : -network.kindOf(sensor) * sensors.length - sensor;
    }
    for (let place = (this.size >> 1) - 1; place >= 0; place--) this.sink(place, place);
  }

  next(): number {
    const first = this.sensors[0];
    this.sink(--this.size, 0);
    return first;
  }

  /** Moves the entry at `from` to `place`, and down from there to where it belongs. */
  private sink(from: number, start: number): void {
    const { sensors, urgency, size } = this;
    const sensor = sensors[from];
    const own = urgency[from];
    let place = start;
    for (let child = 2 * place + 1; child < size; child = 2 * place + 1) {
      if (child + 1 < size) child += Number(urgency[child + 1] > urgency[child]);
      if (urgency[child] <= own) break;
      sensors[place] = sensors[child];
      urgency[place] = urgency[child];
      place = child;
    }
    sensors[place] = sensor;
    urgency[place] = own;
  }
}
