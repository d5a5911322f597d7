import type { State } from "../../model/channel.js";
import { type Problem, ThresholdRule } from "../rule.js";
import type { Policy } from "./backward-induction.js";
import { StageCosts } from "./stage-costs.js";

/** A rule with two thresholds a stage on its log-odds of busy. */
export abstract class PosteriorRule extends ThresholdRule {
  override readonly estimatedCost: number;
  protected threshold: number;

  constructor(
    problem: Problem,
    readonly policy: Policy,
  ) {
    super(problem.maxReports);
    this.threshold = problem.threshold;
    this.estimatedCost = new StageCosts(problem.scenario, problem.maxReports).expected(policy.regret);
  }

  override moveThreshold(threshold: number): void {
    this.threshold = threshold;
  }

  /** The sum at which the log-odds are 0. */
  protected evenOdds(_stage: number, _magnitude: number): number {
    return this.threshold;
  }

  placeThresholds(stage: number, magnitude: number): void {
    const evenOdds = this.evenOdds(stage, magnitude);
    this.freeBelow = evenOdds + this.policy.freeBelow[stage - 1];
    this.busyAbove = evenOdds + this.policy.busyAbove[stage - 1];
  }

  override conclude(stage: number, magnitude: number): State {
    return this.declareAgainst(this.evenOdds(stage, magnitude) + this.policy.indifference[stage - 1]);
  }
}
