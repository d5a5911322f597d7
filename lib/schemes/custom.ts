/** Runs a scheme that the user wrote. */

import { InputError, quote } from "../input/input-error.js";
import { BUSY, FREE } from "../model/channel.js";
import type { CustomScheme } from "../model/scenario.js";
import { type Decision, GO_ON, type Problem, Rule } from "./rule.js";

export class CustomRule extends Rule {
  private readonly llrs: number[] = [];

  constructor(
    private readonly problem: Problem,
    private readonly scheme: CustomScheme,
  ) {
    super(problem.maxReports);
  }

  observe(stage: number, llr: number, sensor: number): Decision {
    const { llrs, maxReports } = this;
    if (stage === 1) llrs.length = 0;
    llrs.push(llr);
    this.sum = (stage === 1 ? 0 : this.sum) + llr;
    const { sensors } = this.problem;
    const answer = this.scheme.decide({ stage, llr, sensor, sum: this.sum, llrs, sensors, maxReports });
    if (answer === "free") return FREE;
    if (answer === "busy") return BUSY;
    if (answer === "continue" && stage < maxReports) return GO_ON;
    const allowed =
      stage < maxReports ? '"free", "busy" or "continue"' : '"free" or "busy" at the last stage';
    throw new InputError(`scheme.decide must return ${allowed} (got ${quote(answer)} at stage ${stage})`);
  }
}
