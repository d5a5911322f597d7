import { BUSY, FREE } from "../model/channel.js";
import { type Decision, Rule, ThresholdRule } from "./rule.js";

/** Believes the strongest report. */
export class FirstSign extends Rule {
  observe(_stage: number, llr: number): Decision {
    return llr < 0 ? FREE : BUSY;
  }
}

/** The same, as a threshold rule. */
export class FirstSignByThresholds extends ThresholdRule {
  placeThresholds(): void {
    this.freeBelow = 0;
    this.busyAbove = 0;
  }
}
