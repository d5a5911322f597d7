/** The centre adds all M LLRs and declares busy if the sum reaches η. No scheme errs less. */
import type { Pair } from "../../model/channel.js";
import { sumOfCopies } from "../../numerics/convolution.js";
import type { Distribution } from "../../numerics/distribution.js";
import { type Problem, ThresholdRule } from "../rule.js";

export class SoftCombining extends ThresholdRule {
  private readonly threshold: number;

  constructor({ sensors, threshold, clip }: Problem) {
    super(sensors, clip);
    this.threshold = threshold;
  }

  placeThresholds(stage: number): void {
    this.waitThenCompare(stage, this.threshold);
  }

  override closedForm(law: Distribution): Pair<number> {
    const { below, above } = sumOfCopies(law, this.maxReports).logTails(this.threshold);
    return [Math.exp(below), Math.exp(above)];
  }
}
