/** Runs a scheme that the user wrote. */

import { InputError, quote } from "../input/input-error.js";
import { BUSY, FREE, type State } from "../model/channel.js";
import type { CustomScheme, Report } from "../model/scenario.js";
import { clipped, type Decision, GO_ON, type Problem, Rule } from "./rule.js";
import type { Participants } from "./slot/source.js";

/** Plain data, which can be copied, but for the list of those present: that is made only if it is asked for. */
class GivenReport {
  readonly sensors: number;
  readonly #participants: Participants;

  constructor(
    readonly stage: number,
    readonly llr: number,
    readonly sensor: number,
    readonly sum: number,
    readonly llrs: readonly number[],
    participants: Participants,
    readonly maxReports: number,
    readonly threshold: number,
  ) {
    this.sensors = participants.count;
    this.#participants = participants;
  }

  get present(): readonly number[] {
    return this.#participants.sensors;
  }
}

export class CustomRule extends Rule {
  private readonly llrs: number[] = [];
  private readonly senders: number[] = [];
  private threshold: number;
  private participants: Participants = { count: 0, sensors: [] };

  constructor(
    private readonly problem: Problem,
    private readonly scheme: CustomScheme,
    maxReports: number = problem.maxReports,
  ) {
    super(maxReports);
    this.threshold = problem.threshold;
  }

  override moveThreshold(threshold: number): void {
    this.threshold = threshold;
  }

  override meet(present: Participants): void {
    this.participants = present;
  }

  private reportAt(stage: number): Report {
    const { llrs, sum, maxReports, threshold, participants } = this;
    const sensor = this.senders[stage - 1];
    return new GivenReport(
      stage,
      llrs[stage - 1],
      sensor,
      sum,
      llrs,
      participants,
      maxReports,
      threshold,
    ) as unknown as Report;
  }

  observe(stage: number, llr: number, sensor: number): Decision {
    const { llrs, maxReports } = this;
    if (stage === 1) llrs.length = 0;
    llrs.push(llr);
    this.senders[stage - 1] = sensor;
    this.sum = (stage === 1 ? 0 : this.sum) + clipped(llr, this.problem.clip);
    const answer = this.scheme.decide(this.reportAt(stage));
    if (answer === "free") return FREE;
    if (answer === "busy") return BUSY;
    if (answer === "continue" && stage < maxReports) return GO_ON;
    const isCut = maxReports < this.problem.maxReports;
    const last = isCut
      ? "when a lost report or the timer cuts maxReports, or else the scheme needs conclude"
      : "at the last stage";
    const allowed = stage < maxReports ? '"free", "busy" or "continue"' : `"free" or "busy" ${last}`;
    throw new InputError(`scheme.decide must return ${allowed} (got ${quote(answer)} at stage ${stage})`);
  }

  override conclude(stage: number): State {
    if (this.scheme.conclude) {
      const answer = this.scheme.conclude(this.reportAt(stage));
      if (answer === "free" || answer === "busy") return answer === "free" ? FREE : BUSY;
      throw new InputError(`scheme.conclude must return "free" or "busy" (got ${quote(answer)})`);
    }
    const shorter = new CustomRule({ ...this.problem, threshold: this.threshold }, this.scheme, stage);
    shorter.meet(this.participants);
    for (let report = 0; ; report++) {
      const decision = shorter.observe(report + 1, this.llrs[report], this.senders[report]);
      if (decision !== GO_ON) return decision;
    }
  }
}
