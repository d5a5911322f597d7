/** Runs slots whose LLRs are given from outside: a recording's, a user's, or those of importance sampling. */
import type { State } from "../../model/channel.js";
import { rounded } from "../../model/world/report-channel.js";
import { onceEach } from "../../numerics/cache.js";
import type { FusionCentre } from "../fusion-centre.js";
import { knownSource } from "./known-source.js";
import { SlotRecord } from "./record.js";
import { asReceived, runSlot } from "./run-slot.js";
import type { ReportSource } from "./source.js";

/** The record of a slot that has ended. The centre's next slot overwrites it. */
export type SlotResult = SlotRecord & { decision: State };

interface FuseOptions {
  /** The log-odds of busy before this slot, if they are not the scenario's. */
  readonly prior?: number;
  /** Sensors among which the first K are known to be, which saves ranking the others. */
  readonly contenders?: readonly number[];
  /** By sensor: what arrives, or NaN for a report that is lost, if that is not what was sent. */
  readonly received?: ArrayLike<number>;
}

/** The slot that a centre is being given, and the way from it to the record. */
class GivenSlot {
  llrs: ArrayLike<number> = [];
  present: readonly number[] = [];
  contenders: readonly number[] | undefined = undefined;
  received: ArrayLike<number> = [];
  readonly record: SlotRecord;
  readonly asSent: ReportSource;
  readonly withFaults: ReportSource;

  constructor(centre: FusionCentre) {
    const sensors = knownSource(centre, this);
    const carry = (_sent: number, sensor: number): number => {
      const llr = this.received[sensor];
      return Number.isNaN(llr) ? llr : rounded(centre.format, llr, sensor);
    };
    this.record = new SlotRecord(centre);
    this.asSent = asReceived(centre, sensors);
    this.withFaults = asReceived(centre, sensors, { carry });
  }
}

const givenSlotOf = onceEach((centre: FusionCentre) => new GivenSlot(centre));

/** Runs one slot. `present` lists the sensors that take part, and `llrs` is by sensor. */
export function fuse(
  centre: FusionCentre,
  present: readonly number[],
  llrs: ArrayLike<number>,
  options?: FuseOptions,
): SlotResult {
  const slot = givenSlotOf(centre);
  slot.present = present;
  slot.llrs = llrs;
  slot.contenders = options?.contenders;
  slot.received = options?.received ?? llrs;
  runSlot(slot.record, options?.received ? slot.withFaults : slot.asSent, 0, options?.prior);
  return slot.record as SlotResult;
}
