/** The centre adds all M LLRs and declares busy if the sum reaches η. No scheme errs less. */
import type { Distribution } from "../../numerics/distribution.js";
import type { Work } from "../../numerics/work.js";
import { type ClosedForm, type Problem, ThresholdRule } from "../rule.js";
import { sumAgainst } from "./polling.js";

export class SoftCombining extends ThresholdRule {
  private readonly threshold: number;

  constructor({ sensors, threshold, clip }: Problem) {
    super(sensors, clip);
    this.threshold = threshold;
  }

  placeThresholds(stage: number): void {
    this.waitThenCompare(stage, this.threshold);
  }

  override closedForm(law: Distribution): Work<ClosedForm> {
    return sumAgainst(law, this.maxReports, this.threshold);
  }
}
