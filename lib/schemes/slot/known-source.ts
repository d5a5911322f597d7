/** The sources of a slot in which every LLR is known. */
import type { FusionCentre } from "../fusion-centre.js";
import type { Arrival, Participants, ReportSource } from "./source.js";

/** A slot's LLRs, by sensor. The world is one, and so is a slot of a recording. */
export interface KnownSlot {
  readonly llrs: ArrayLike<number>;
  /** The sensors that take part, in rising order. */
  readonly present: readonly number[];
  /** Some of them, among which the first K are known to be, which saves ranking the others. */
  readonly contenders?: readonly number[];
  drawSlot?(slot: number): void;
}

abstract class KnownSource implements ReportSource, Participants {
  count = 0;
  sensors: readonly number[] = [];
  private readonly arrival: Arrival = { kind: "report", sensor: 0, llr: Number.NaN };
  private waiting = 0;

  constructor(protected readonly known: KnownSlot) {}

  protected abstract lineUp(sensors: readonly number[]): void;
  protected abstract nextSensor(): number;

  start(slot: number): Participants {
    const { known } = this;
    known.drawSlot?.(slot);
    this.sensors = known.present;
    this.count = known.present.length;
    const contenders = known.contenders ?? known.present;
    this.waiting = contenders.length;
    this.lineUp(contenders);
    return this;
  }

  next(): Arrival | undefined {
    if (this.waiting === 0) return undefined;
    this.waiting--;
    const { arrival } = this;
    arrival.kind = "report";
    arrival.sensor = this.nextSensor();
    arrival.llr = this.known.llrs[arrival.sensor];
    return arrival;
  }
}

/** The strongest sensor first, whatever it measured. */
class Polling extends KnownSource {
  private readonly everyone: readonly number[];
  private readonly isPresent: Uint8Array;
  private order: readonly number[] = [];
  private polled = 0;

  constructor(known: KnownSlot, { network }: FusionCentre) {
    super(known);
    this.everyone = network.strongestFirst();
    this.isPresent = new Uint8Array(this.everyone.length);
  }

  protected lineUp(sensors: readonly number[]): void {
    const { everyone, isPresent } = this;
    this.polled = 0;
    this.order = everyone;
    if (sensors.length === everyone.length) return;
    isPresent.fill(0);
    for (const sensor of sensors) isPresent[sensor] = 1;
    this.order = everyone.filter((sensor) => isPresent[sensor] === 1);
  }

  protected nextSensor(): number {
    return this.order[this.polled++];
  }
}

/**
 * The largest magnitude first, and of two that are equal the lower index. Few sensors are ever heard, so only those
 * above a cutoff go into a heap at first. The cutoff follows the data from slot to slot; it affects only the speed.
 */
class Ranking extends KnownSource {
  private readonly heap: Int32Array;
  private readonly magnitudes: Float64Array;
  private readonly enough: number;
  private size = 0;
  private cutoff = 1e-3;
  private contenders: readonly number[] = [];

  constructor(known: KnownSlot, { scenario }: FusionCentre) {
    super(known);
    this.heap = new Int32Array(scenario.sensors);
    this.magnitudes = new Float64Array(scenario.sensors);
    this.enough = 0.5 * scenario.maxReports + 4;
  }

  protected lineUp(sensors: readonly number[]): void {
    this.cutoff = Math.max(1e-12, this.cutoff * (this.size > this.enough ? 1.02 : 0.99));
    this.contenders = sensors;
    this.gather(true);
  }

  protected nextSensor(): number {
    if (this.size === 0) {
      this.gather(false);
      this.cutoff /= 1.1;
    }
    const first = this.heap[0];
    this.sink(--this.size, 0);
    return first;
  }

  /** Makes a heap of the sensors above the cutoff, or of the others. */
  private gather(above: boolean): void {
    const { contenders, cutoff, heap, magnitudes } = this;
    const { llrs } = this.known;
    const unwanted = Number(!above);
    let size = 0;
    for (let place = 0; place < contenders.length; place++) {
      const sensor = contenders[place];
      const magnitude = Math.abs(llrs[sensor]);
      heap[size] = sensor;
      magnitudes[size] = magnitude;
      size += Number(magnitude > cutoff) ^ unwanted;
    }
    this.size = size;
    for (let place = (size >> 1) - 1; place >= 0; place--) this.sink(place, place);
  }

  /** Moves the entry at `from` to `start`, and down from there to where it belongs. */
  private sink(from: number, start: number): void {
    const { size, heap, magnitudes } = this;
    const sensor = heap[from];
    const own = magnitudes[from];
    let place = start;
    for (let child = 2 * place + 1; child < size; child = 2 * place + 1) {
      if (child + 1 < size) {
        const lead = magnitudes[child + 1] - magnitudes[child];
        child += Number(lead === 0 ? heap[child + 1] < heap[child] : lead > 0);
      }
      if (magnitudes[child] < own || (magnitudes[child] === own && heap[child] > sensor)) break;
      heap[place] = heap[child];
      magnitudes[place] = magnitudes[child];
      place = child;
    }
    heap[place] = sensor;
    magnitudes[place] = own;
  }
}

/** The same slot, with each LLR replaced by the value of its level. */
class QuantisedSlot implements KnownSlot {
  readonly llrs: Float64Array;
  present: readonly number[] = [];

  constructor(
    private readonly measured: KnownSlot,
    private readonly centre: FusionCentre,
  ) {
    this.llrs = new Float64Array(centre.scenario.sensors);
  }

  drawSlot(slot: number): void {
    const { measured, centre, llrs } = this;
    measured.drawSlot?.(slot);
    this.present = measured.present;
    for (const sensor of measured.present) llrs[sensor] = centre.rankedAs(measured.llrs[sensor], sensor);
  }
}

/** The sensors of a known slot, in the order in which this centre hears them. */
export function knownSource(centre: FusionCentre, known: KnownSlot): ReportSource {
  if (centre.scheme.order !== "ranked") return new Polling(known, centre);
  return new Ranking(centre.quantiser ? new QuantisedSlot(known, centre) : known, centre);
}
