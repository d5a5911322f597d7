/** Each sensor makes its own MAP decision, Y ≥ η, and the centre declares busy on at least n busy votes. */
import { mustBe, quote } from "../../input/input-error.js";
import type { FullScenario } from "../../model/scenario.js";
import { type Problem, ThresholdRule } from "../rule.js";

export class Voting extends ThresholdRule {
  private readonly localThreshold: number;
  private readonly votes: number;

  /** If fewer than `votes` sensors take part, all of them must vote busy. */
  constructor({ sensors, threshold }: Problem, votes: number) {
    super(sensors);
    this.localThreshold = threshold;
    this.votes = Math.min(votes, sensors);
  }

  override evidence(_stage: number, llr: number): number {
    return llr >= this.localThreshold ? 1 : 0;
  }

  placeThresholds(stage: number): void {
    this.waitThenCompare(stage, this.votes);
  }
}

export function checkVotes({ votes, sensors, scheme }: FullScenario): void {
  if (votes !== undefined && votes <= sensors) return;
  throw mustBe("votes", `a whole number from 1 to ${sensors} for scheme ${quote(scheme)}`, votes);
}
