/**
 * The other reading of the paper's simplified programme: its thresholds, applied to the true posterior (`recursive`).
 * The log-odds of busy after k reports is S_k − η plus the evidence of the sensors that are still silent.
 */
import { BUSY, FREE, type State } from "../../model/channel.js";
import { silentEvidenceOf } from "../../model/ranking/silence.js";
import type { Polyline } from "../../numerics/polyline.js";
import { type Decision, type Problem, Rule, type StageForm } from "../rule.js";
import { SilentSensors } from "../silent-sensors.js";
import type { Policy } from "./backward-induction.js";
import { PosteriorRule } from "./posterior-rule.js";
import { StageCosts } from "./stage-costs.js";

export class EqualExactPosterior extends PosteriorRule {
  private readonly sensors: number;
  private readonly rho: Polyline;

  constructor(problem: Problem, policy: Policy) {
    super(problem, policy);
    this.sensors = problem.sensors;
    this.rho = silentEvidenceOf(problem.groups[0].law);
  }

  protected override evenOdds(stage: number, magnitude: number): number {
    return this.threshold - (this.sensors - stage) * this.rho.at(magnitude);
  }
}

/** Its thresholds on the sum depend on who has reported, so it is not a `ThresholdRule`. */
export class UnequalExactPosterior extends Rule {
  override readonly estimatedCost: number;
  private readonly silent: SilentSensors;
  private threshold: number;
  private evenOdds = 0;

  constructor(
    problem: Problem,
    readonly policy: Policy,
  ) {
    super(problem.maxReports);
    this.silent = new SilentSensors(problem);
    this.threshold = problem.threshold;
    this.estimatedCost = new StageCosts(problem.scenario, problem.maxReports).expected(policy.regret);
  }

  override moveThreshold(threshold: number): void {
    this.threshold = threshold;
  }

  observe(stage: number, llr: number, sensor: number): Decision {
    this.sum = (stage === 1 ? 0 : this.sum) + llr;
    this.silent.record(stage, sensor);
    this.evenOdds = this.threshold - this.silent.evidence(stage, Math.abs(llr));
    this.freeBelow = this.evenOdds + this.policy.freeBelow[stage - 1];
    this.busyAbove = this.evenOdds + this.policy.busyAbove[stage - 1];
    return this.compare(stage);
  }

  override formOf(stage: number): StageForm {
    const { threshold, policy } = this;
    const silence = this.silent.ofOne;
    return {
      evidence: (llr) => llr,
      tests: [
        { decision: FREE, bound: () => threshold + policy.freeBelow[stage - 1], silence },
        { decision: BUSY, bound: () => threshold + policy.busyAbove[stage - 1], silence },
      ],
    };
  }

  override conclude(stage: number): State {
    return this.declareAgainst(this.evenOdds + this.policy.indifference[stage - 1]);
  }
}
