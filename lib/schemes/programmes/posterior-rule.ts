import { type Problem, ThresholdRule } from "../rule.js";
import type { Policy } from "./backward-induction.js";

/** A rule with two thresholds a stage on its log-odds of busy, which are its sum less η. */
export abstract class PosteriorRule extends ThresholdRule {
  private readonly threshold: number;

  constructor(
    problem: Problem,
    readonly policy: Policy,
  ) {
    super(problem.maxReports);
    this.threshold = problem.threshold;
  }

  placeThresholds(stage: number): void {
    this.freeBelow = this.threshold + this.policy.freeBelow[stage - 1];
    this.busyAbove = this.threshold + this.policy.busyAbove[stage - 1];
  }
}
