import { LIMITS } from "../model/limits.js";
import type { FusionCentre } from "./fusion-centre.js";

/** The heap: a workspace that all the queues of a thread share, since it runs one slot at a time. */
const sensors = new Int32Array(LIMITS.separateSensors);
const urgency = new Float64Array(LIMITS.separateSensors);

/**
 * Hands out a slot's sensors in the order in which they report. Few are ever heard, so only those above a cutoff
 * go into a heap at first. The cutoff follows the data from slot to slot; it affects the speed, not the order.
 */
export class ReportQueue {
  /** In arbitrary order: every sensor, the strongest first. */
  private readonly polling: readonly number[] | undefined;
  private polled = 0;
  private size = 0;
  private cutoff = 1e-3;
  private present: readonly number[] = [];
  private values: ArrayLike<number> = new Float64Array(0);

  constructor(private readonly centre: FusionCentre) {
    this.polling = centre.order === "ranked" ? undefined : centre.network.strongestFirst();
  }

  /** The heap's workspace is free in arbitrary order, and marks who is present. */
  private pollOnly(present: readonly number[], polling: readonly number[]): number[] {
    urgency.fill(0, 0, polling.length);
    for (const sensor of present) urgency[sensor] = 1;
    return polling.filter((sensor) => urgency[sensor] === 1);
  }

  /** Starts a slot. `llrs` is indexed by sensor. */
  fill(present: readonly number[], llrs: ArrayLike<number>): void {
    const { polling } = this;
    if (polling) {
      this.present = present.length === polling.length ? polling : this.pollOnly(present, polling);
      this.polled = 0;
      return;
    }
    const factor = this.size > 0.5 * this.centre.scenario.maxReports + 4 ? 1.02 : 0.99;
    this.cutoff = Math.max(1e-12, this.cutoff * factor);
    this.present = present;
    this.values = llrs;
    this.gather(true);
  }

  next(): number {
    if (this.polling) return this.present[this.polled++];
    if (this.size === 0) {
      this.gather(false);
      this.cutoff /= 1.1;
    }
    const first = sensors[0];
    this.sink(--this.size, 0);
    return first;
  }

  /** Makes a heap of the sensors above the cutoff, or of the others. */
  private gather(above: boolean): void {
    const { present, values, cutoff } = this;
    const unwanted = Number(!above);
    let size = 0;
    for (let place = 0; place < present.length; place++) {
      const sensor = present[place];
      const own = Math.abs(values[sensor]);
      sensors[size] = sensor;
      urgency[size] = own;
      size += Number(own > cutoff) ^ unwanted;
    }
    this.size = size;
    for (let place = (size >> 1) - 1; place >= 0; place--) this.sink(place, place);
  }

  /** Moves the entry at `from` to `place`, and down from there to where it belongs. */
  private sink(from: number, start: number): void {
    const { size } = this;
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
