/**
 * The one loop that drives a rule:
 *
 *   source (ranked or polled) → censoring or access → report channel → rule → record
 */
import type { State } from "../../model/channel.js";
import { rounded } from "../../model/world/report-channel.js";
import { Contention } from "../access/contention.js";
import { protocolOf } from "../access/protocols.js";
import type { FusionCentre } from "../fusion-centre.js";
import { GO_ON, keepsSilent } from "../rule.js";
import type { SlotRecord } from "./record.js";
import type { Arrival, Participants, ReportSource } from "./source.js";

/** What happens to reports on their way. `carry` gives the LLR that arrives, or NaN for a report that is lost. */
export interface Carrier {
  startSlot?(slot: number): void;
  carry(llr: number, sensor: number, threshold: number): number;
}

class Censored implements ReportSource {
  constructor(private readonly source: ReportSource) {}

  start(slot: number): Participants {
    return this.source.start(slot);
  }

  next(record: SlotRecord): Arrival | undefined {
    const arrival = this.source.next(record);
    if (arrival && keepsSilent(record.rule, arrival.llr, arrival.sensor)) arrival.kind = "silence";
    return arrival;
  }
}

class Carried implements ReportSource {
  constructor(
    private readonly source: ReportSource,
    private readonly carrier: Carrier,
  ) {}

  start(slot: number): Participants {
    this.carrier.startSlot?.(slot);
    return this.source.start(slot);
  }

  next(record: SlotRecord): Arrival | undefined {
    const arrival = this.source.next(record);
    if (arrival?.kind !== "report") return arrival;
    arrival.llr = this.carrier.carry(arrival.llr, arrival.sensor, record.threshold);
    if (Number.isNaN(arrival.llr)) arrival.kind = "lost";
    return arrival;
  }
}

/** A channel with no faults, which only rounds, if it does that. */
function faultless({ format }: FusionCentre): Carrier | undefined {
  return typeof format === "string" ? undefined : { carry: (llr, sensor) => rounded(format, llr, sensor) };
}

/** The sensors' reports as they reach this centre. */
export function asReceived(centre: FusionCentre, sensors: ReportSource, faults?: Carrier): ReportSource {
  const { access } = centre.scenario;
  const carrier = faults ?? faultless(centre);
  let source = sensors;
  if (centre.scheme.censors) source = new Censored(source);
  if (access) source = new Contention(source, protocolOf(centre, access));
  return carrier ? new Carried(source, carrier) : source;
}

/** Plays one slot into the record. `prior` is the log-odds of busy before it. */
export function runSlot(
  record: SlotRecord,
  source: ReportSource,
  slot: number,
  prior: number = record.centre.prior,
): State {
  record.open(source.start(slot), prior);
  while (record.decision === GO_ON) {
    const arrival = source.next(record);
    if (arrival) record.hear(arrival);
    else record.close();
  }
  return record.decision;
}
