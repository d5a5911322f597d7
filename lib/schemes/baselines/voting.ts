/** Each sensor makes its own MAP decision, Y ≥ η, and the centre declares busy on at least n busy votes. */
import { mustBe, quote } from "../../input/input-error.js";
import type { Pair } from "../../model/channel.js";
import type { FullScenario } from "../../model/scenario.js";
import type { Distribution } from "../../numerics/distribution.js";
import { logChoose } from "../../numerics/log-gamma.js";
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

  override closedForm(law: Distribution): Pair<number> {
    const { below, above } = law.logTails(this.localThreshold);
    const chances: [number, number] = [0, 0];
    for (let busy = 0, free = this.maxReports; free >= 0; busy++, free--) {
      const logChance = logChoose(busy + free, busy) + (busy && busy * above) + (free && free * below);
      chances[busy < this.votes ? 0 : 1] += Math.exp(logChance);
    }
    return chances;
  }
}

export function checkVotes({ votes, sensors, scheme }: FullScenario): void {
  if (votes !== undefined && votes <= sensors) return;
  throw mustBe("votes", `a whole number from 1 to ${sensors} for scheme ${quote(scheme)}`, votes);
}
