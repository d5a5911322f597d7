/** A slot that is heard report by report. */
import { InputError, mustBe } from "../../input/input-error.js";
import { finiteOrNull } from "../../input/row.js";
import { STATE_NAMES } from "../../model/channel.js";
import { rounded } from "../../model/world/report-channel.js";
import { firstWhere } from "../../numerics/roots.js";
import type { FusionCentre } from "../../schemes/fusion-centre.js";
import { GO_ON, keepsSilent } from "../../schemes/rule.js";
import { SlotRecord } from "../../schemes/slot/record.js";
import type { Arrival } from "../../schemes/slot/source.js";
import { outcomeOf, type SlotOutcome } from "./outcome.js";
import { bounded, isSensor } from "./slot-input.js";

/** A slot that `centre.start` opened. Any number may be open at once. */
export interface OpenSlot {
  /**
   * Hears the next report. A ranked scheme needs the largest magnitude first. A scheme that polls everyone takes its
   * sensors in any order, and decides after the last.
   */
  hear(llr: number, sensor: number): "free" | "busy" | "continue";
  /** Ends the slot, if it has not ended, on what has been heard. Under censoring the rest kept silent. */
  finish(): SlotOutcome;
  /** The sensors whose reports have arrived, in order. */
  readonly heard: number[];
  /** The true log-odds of busy so far. */
  readonly logOdds: number;
  /** The scheme's own statistic after the latest report, and the thresholds that it was compared with, as in a trace. */
  readonly step: { sum: number; freeBelow: number | null; busyAbove: number | null } | undefined;
}

export class SlotInProgress implements OpenSlot {
  step: OpenSlot["step"];
  private readonly record: SlotRecord;
  private readonly arrivals: Arrival[] = [];
  private readonly senders = new Set<number>();
  /** The magnitude of the latest report as it was given, before any rounding. */
  private ceiling = Infinity;
  /** The centre's count of slots when this one last had its rule. */
  private openedAs = 0;

  constructor(
    private readonly centre: FusionCentre,
    private readonly present: readonly number[],
    private readonly prior: number,
  ) {
    this.record = new SlotRecord(centre, {});
    this.replay();
  }

  get heard(): number[] {
    return this.arrivals.filter(({ kind }) => kind === "report").map(({ sensor }) => sensor);
  }

  get logOdds(): number {
    return this.record.logOdds;
  }

  hear(llr: number, sensor: number): "free" | "busy" | "continue" {
    const { record } = this;
    const arrival = this.checked(llr, sensor);
    this.add(arrival);
    if (this.centre.scheme.hears !== "everyone" || record.decision !== GO_ON) {
      const { sum, freeBelow, busyAbove } = record.rule;
      this.step = { sum, freeBelow: finiteOrNull(freeBelow), busyAbove: finiteOrNull(busyAbove) };
    }
    return record.decision === GO_ON ? "continue" : STATE_NAMES[record.decision];
  }

  finish(): SlotOutcome {
    const { record, centre } = this;
    if (record.decision === GO_ON && centre.scheme.censors) {
      for (const sensor of this.present) {
        if (!this.senders.has(sensor)) this.add({ kind: "silence", sensor, llr: Number.NaN });
      }
    }
    if (record.decision === GO_ON) {
      this.replay();
      record.close();
    }
    return { ...outcomeOf(record), heard: this.heard };
  }

  private checked(llr: number, sensor: number): Arrival {
    const { centre, present, record } = this;
    if (record.decision !== GO_ON) {
      throw new InputError(
        `the slot must be open to hear a report, and it has ended as ${STATE_NAMES[record.decision]} (got ${llr} from sensor ${sensor})`,
      );
    }
    if (typeof llr !== "number" || Number.isNaN(llr)) throw mustBe("llr", "a number", llr);
    const { sensors } = centre.scenario;
    if (!isSensor(sensor, sensors)) throw mustBe("sensor", `a whole number from 0 to ${sensors - 1}`, sensor);
    if (present[firstWhere((i) => present[i] >= sensor, 0, present.length)] !== sensor) {
      throw mustBe("sensor", "one of those that are present", sensor);
    }
    if (this.senders.has(sensor)) throw mustBe("sensor", "one that has not reported in this slot", sensor);
    const magnitude = Math.abs(centre.rankedAs(bounded(llr), sensor));
    if (centre.scheme.order === "ranked" && magnitude > this.ceiling) {
      const rule = `no larger in magnitude than the report before it, ${this.ceiling}, since the order is largest first`;
      throw mustBe("llr", rule, llr);
    }
    this.ceiling = magnitude;
    const kind = keepsSilent(record.rule, llr, sensor) ? "silence" : "report";
    return { kind, sensor, llr: rounded(centre.format, bounded(llr), sensor) };
  }

  private add(arrival: Arrival): void {
    const { centre, record, arrivals } = this;
    arrivals.push(arrival);
    this.senders.add(arrival.sensor);
    const pollsAll = centre.scheme.hears === "everyone";
    // The centre's rule holds one slot's state, so it must hear this slot again if another has used it meanwhile.
    if (pollsAll ? arrivals.length === this.present.length : centre.slotsOpened !== this.openedAs)
      this.replay();
    else record.hear(arrival);
  }

  /** A scheme that polls everyone hears the strongest sensors first. */
  private replay(): void {
    const { centre, record, present } = this;
    const kindOf = ({ sensor }: Arrival): number => centre.network.kindOf(sensor);
    const pollsAll = centre.scheme.hears === "everyone";
    record.open({ count: present.length, sensors: present }, this.prior);
    this.openedAs = centre.slotsOpened;
    for (const arrival of pollsAll
      ? this.arrivals.toSorted((a, b) => kindOf(a) - kindOf(b))
      : this.arrivals) {
      record.hear(arrival);
    }
  }
}
