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
  /** In arbitrary order, the strongest sensor is the most urgent. */
  private readonly fixedUrgency: Float64Array | undefined;
  private size = 0;
  private cutoff = 1e-3;
  private present: readonly number[] = [];
  private values: ArrayLike<number> = new Float64Array(0);

  constructor(private readonly centre: FusionCentre) {
    const count = centre.scenario.sensors;
    const urgencyOf = (_: number, sensor: number): number =>
      1 / (1 + centre.network.kindOf(sensor) * count + sensor);
    this.fixedUrgency = centre.order === "ranked" ? undefined : new Float64Array(count).map(urgencyOf);
  }

  /** Starts a slot. `llrs` is indexed by sensor. */
  fill(present: readonly number[], llrs: ArrayLike<number>): void {
    const factor = this.size > 0.5 * this.centre.scenario.maxReports + 4 ? 1.02 : 0.99;
    this.cutoff = Math.max(1e-12, this.cutoff * factor);
    this.present = present;
    this.values = this.fixedUrgency ?? llrs;
    this.gather(true);
  }

  next(): number {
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
