/** Sensors that must win the control channel. A protocol only decides who is heard next. */
import type { SlotRecord } from "../slot/record.js";
import type { Arrival, Participants, ReportSource } from "../slot/source.js";

/** What the centre hears in a tick. */
export type Heard = "none" | "one" | "several";

/** The sensors that are still silent, largest magnitude first. */
export interface Contenders {
  /** The largest magnitude and the next, or −1 where no sensor is left. */
  readonly first: number;
  readonly second: number;
  /** Drops all that reach this magnitude, who are at least two. */
  dropFrom(magnitude: number): void;
}

/** Sees each tick: the magnitude that a sensor had to reach, and what came of it. */
export type TickListener = (magnitude: number, heard: Heard) => void;

/** It holds one slot's state. */
export interface Protocol {
  readonly ticks: number;
  /** `threshold` is the slot's η. */
  start(present: Participants, threshold: number): void;
  /** Ticks on until one sensor reports, or several spoil a mini-slot and are dropped, or no tick is left. */
  nextTransmission(contenders: Contenders, onTick?: TickListener): Heard;
  /** Learns what the centre has heard. */
  hear?(llr: number, sensor: number): void;
}

/** What the centre hears when sensors must reach this magnitude. */
export function heardAt(magnitude: number, { first, second }: Contenders): Heard {
  if (first < magnitude) return "none";
  return second < magnitude ? "one" : "several";
}

/** Wraps a ranked source, which it reads two reports ahead. */
export class Contention implements ReportSource, Contenders {
  first = -1;
  second = -1;
  private leader = { sensor: -1, llr: Number.NaN };
  private runnerUp = { sensor: -1, llr: Number.NaN };
  private readonly arrival: Arrival = { kind: "report", sensor: -1, llr: Number.NaN };
  private record: SlotRecord | undefined;
  /** The reports that the protocol has been told of, and whether the leader has had its turn. */
  private told = 0;
  private hasSent = false;

  constructor(
    private readonly source: ReportSource,
    private readonly protocol: Protocol,
  ) {}

  start(slot: number): Participants {
    this.record = undefined;
    return this.source.start(slot);
  }

  next(record: SlotRecord): Arrival | undefined {
    const { protocol, arrival } = this;
    if (this.record === undefined) this.begin(record);
    if (this.told < record.stages) protocol.hear?.(record.llrs[this.told], record.senders[this.told]);
    this.told = record.stages;
    if (this.hasSent) this.dropFirst();

    const heard = protocol.nextTransmission(this, record.listener?.onTick);
    record.ticks = protocol.ticks;
    this.hasSent = heard === "one";
    if (heard === "none") return undefined;
    arrival.kind = this.hasSent ? "report" : "lost";
    arrival.sensor = this.hasSent ? this.leader.sensor : -1;
    arrival.llr = this.leader.llr;
    return arrival;
  }

  dropFrom(magnitude: number): void {
    if (this.source.skipFrom) {
      this.source.skipFrom(magnitude);
      this.readTwo();
    } else {
      while (this.first >= magnitude) this.dropFirst();
    }
  }

  private begin(record: SlotRecord): void {
    this.record = record;
    this.told = 0;
    this.hasSent = false;
    this.protocol.start(record.present, record.threshold);
    this.readTwo();
  }

  private readTwo(): void {
    this.dropFirst();
    this.dropFirst();
  }

  private dropFirst(): void {
    const dropped = this.leader;
    this.leader = this.runnerUp;
    this.runnerUp = dropped;
    this.first = this.second;
    const next = this.source.next(this.record as SlotRecord);
    this.second = next ? Math.abs(next.llr) : -1;
    if (!next) return;
    this.runnerUp.sensor = next.sensor;
    this.runnerUp.llr = next.llr;
  }
}
