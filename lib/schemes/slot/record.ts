/** One slot at the fusion centre: what it has heard, what that took, and what it decided. */
import { BUSY, FREE, type State } from "../../model/channel.js";
import { contentionTime } from "../../model/slot.js";
import type { TickListener } from "../access/contention.js";
import type { FusionCentre } from "../fusion-centre.js";
import { type Decision, GO_ON, type Rule, SILENCE } from "../rule.js";
import { evidenceIn } from "./evidence.js";
import type { Arrival, Participants } from "./source.js";

/** Watches a slot as it goes. */
export interface SlotListener {
  onTick?: TickListener;
  /** Called after each turn, when the rule's sum and thresholds are those that it compared. */
  onArrival?(arrival: Arrival): void;
}

/** It is reused from slot to slot. */
export class SlotRecord {
  decision: Decision = GO_ON;
  reports = 0;
  /** The mini-slots whose reports were lost. */
  collisions = 0;
  ticks = 0;
  /** The turns that the rule has seen: the reports, and under censoring the silences. */
  stages = 0;
  /** By stage. Entries past `stages` are left from earlier slots. */
  readonly senders: number[] = [];
  readonly llrs: number[] = [];
  present: Participants = { count: 0, sensors: [] };
  /** The log-odds of busy before the slot, and η, which is minus that and the bias. */
  prior = Number.NaN;
  threshold = Number.NaN;
  /** Set by `open`. */
  rule!: Rule;

  constructor(
    readonly centre: FusionCentre,
    readonly listener?: SlotListener,
  ) {}

  open(present: Participants, prior: number): void {
    const { centre } = this;
    this.present = present;
    this.prior = prior;
    this.threshold = centre.thresholdFor(prior);
    this.rule = centre.ruleAt(present, this.threshold);
    this.reports = this.collisions = this.ticks = this.stages = 0;
    this.decision = present.count === 0 ? centre.decisionOnPrior(this.threshold) : GO_ON;
  }

  /** The usual turn, a report that nobody watches, is kept short so that V8 compiles it into the loop. */
  hear(arrival: Arrival): void {
    if (arrival.kind === "report" && this.listener === undefined) {
      this.reports++;
      this.decision = this.rule.decide(this.note(arrival.llr, arrival.sensor), arrival.llr, arrival.sensor);
    } else this.hearAny(arrival);
    if (this.stages + this.collisions >= this.rule.maxReports && this.decision === GO_ON) this.close();
  }

  private hearAny(arrival: Arrival): void {
    const { rule, listener } = this;
    const { kind, sensor } = arrival;
    if (kind === "report") this.reports++;
    if (kind === "lost") this.collisions++;
    else {
      const llr = kind === "report" ? arrival.llr : SILENCE;
      const stage = this.note(llr, sensor);
      this.decision = listener ? rule.observe(stage, llr, sensor) : rule.decide(stage, llr, sensor);
    }
    listener?.onArrival?.(arrival);
  }

  /** Returns the stage that this turn is. */
  private note(llr: number, sensor: number): number {
    this.senders[this.stages] = sensor;
    this.llrs[this.stages] = llr;
    return ++this.stages;
  }

  /** Decides on what has been heard, since no more can come. */
  close(): void {
    const { centre, rule, stages } = this;
    if (stages === 0) this.decision = centre.decisionOnPrior(this.threshold);
    else if (centre.scheme.hears === "everyone") this.decision = this.decideWithoutTheLost();
    else if (rule.conclude) this.decision = rule.conclude(stages, Math.abs(this.llrs[stages - 1]));
    else this.decision = evidenceIn(this) < this.threshold ? FREE : BUSY;
  }

  /** A scheme that polls everyone takes a sensor whose report was lost for one that is absent. */
  private decideWithoutTheLost(): State {
    const { centre, stages, senders, llrs } = this;
    const sensors = senders.slice(0, stages).sort((a, b) => a - b);
    const rule = centre.ruleAt({ count: stages, sensors }, this.threshold);
    let decision: Decision = GO_ON;
    for (let i = 0; i < stages && decision === GO_ON; i++) decision = rule.decide(i + 1, llrs[i], senders[i]);
    return decision === FREE ? FREE : BUSY;
  }

  /** The sensors whose reports arrived, in order. */
  get heard(): number[] {
    const heard: number[] = [];
    for (let i = 0; i < this.stages; i++) if (!Number.isNaN(this.llrs[i])) heard.push(this.senders[i]);
    return heard;
  }

  /** The true log-odds of busy, whatever statistic the scheme runs on. */
  get logOdds(): number {
    return this.prior + evidenceIn(this);
  }

  /** The time that went on contention and on lost reports. */
  get delay(): number {
    return contentionTime(this.centre.scenario, this.ticks, this.collisions);
  }
}
