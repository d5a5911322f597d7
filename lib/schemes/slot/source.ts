/**
 * Where a slot's reports come from. A simulation, a trace, a replay and a user's own LLRs differ only in their source.
 * Censoring, access and the report channel each wrap one.
 */
import type { SlotRecord } from "./record.js";

/** The sensors that take part in a slot. */
export interface Participants {
  readonly count: number;
  /** In rising order. A sampler may work them out only when they are asked for. */
  readonly sensors: readonly number[];
}

/** One turn on the control channel. A source reuses the object, and a source that wraps it may alter it. */
export interface Arrival {
  /** A polled sensor may keep silent, which takes no time. A report that is lost takes its mini-slot. */
  kind: "report" | "silence" | "lost";
  sensor: number;
  llr: number;
}

export interface ReportSource {
  start(slot: number): Participants;
  /** The next turn, given what the centre has heard so far, unless there is no other. */
  next(record: SlotRecord): Arrival | undefined;
  /** A quick way past all the reports to come that reach this magnitude. */
  skipFrom?(magnitude: number): void;
}
