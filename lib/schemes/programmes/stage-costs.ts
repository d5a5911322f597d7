/**
 * The costs of stopping, as the programmes use them. A belief is a pair of weights (1, r), where r is the odds
 * of busy, so that an expected cost is a line in r and an observation just multiplies each weight.
 * Costs are counted from the least possible in each state: sums of them then never cancel, and ties stay exact.
 */

import { InputError } from "../../input/input-error.js";
import { BUSY, FREE, forBoth, type Pair, type State } from "../../model/channel.js";
import { decisionCost } from "../../model/costs.js";
import type { FullScenario } from "../../model/scenario.js";
import { logistic } from "../../numerics/log-space.js";

/** An action's cost in each state. */
export type Line = Pair<number>;

export const costAt = (line: Line, odds: number): number => line[FREE] + line[BUSY] * odds;

/** Going on wins a tie, and so wins when it costs no more than this factor times stopping. */
export const TIE = 1 + 1e-11;

/** Beyond these log-odds a posterior is 0 or 1 in floating point. */
export const CERTAIN = 40;

export class StageCosts {
  /** c */
  readonly report: number;
  readonly busy: Line;
  private readonly least: Line;

  constructor(
    private readonly scenario: FullScenario,
    readonly stages: number,
  ) {
    this.report = scenario.reportCost;
    // Declaring free costs a linear function of the stage, so its extremes are at the first and the last.
    const free = (truth: State): number[] => [1, stages].map((stage) => this.lambda(FREE, truth, stage));
    const busy = (truth: State): number => this.lambda(BUSY, truth, 1);
    this.least = forBoth((truth) => Math.min(busy(truth), ...free(truth)));
    this.busy = forBoth((truth) => busy(truth) - this.least[truth]);
    if (busy(FREE) < Math.max(...free(FREE)) && Math.min(...free(BUSY)) < busy(BUSY)) {
      const got = `λ10 = ${busy(FREE)} < λ00 = ${Math.max(...free(FREE))}, λ01 = ${Math.min(...free(BUSY))} < λ11 = ${busy(BUSY)}`;
      throw new InputError(`links and costs must not reward the wrong decision in both states (got ${got})`);
    }
  }

  private lambda(declared: State, truth: State, reports: number): number {
    return decisionCost(this.scenario, { declared, truth, reports });
  }

  free(stage: number): Line {
    return forBoth((truth) => Math.max(0, this.lambda(FREE, truth, stage) - this.least[truth]));
  }

  /** The log-odds of busy below which free is the cheaper declaration. */
  indifference(stage: number): number {
    const free = this.free(stage);
    const [gain, loss] = [this.busy[FREE] - free[FREE], free[BUSY] - this.busy[BUSY]];
    if (gain <= 0 && loss >= 0) return -Infinity;
    return loss <= 0 ? Infinity : Math.log(gain / loss);
  }

  /** The best plan at these log-odds if reports told nothing: declare now, or wait to declare free at the end. */
  settled(stage: number, logOdds: number): Line {
    const last = this.free(this.stages);
    const wait = forBoth((truth) => last[truth] + (this.stages - stage) * this.report);
    const odds = Math.exp(logOdds);
    return [this.busy, this.free(stage), wait].reduce((a, b) => (costAt(b, odds) < costAt(a, odds) ? b : a));
  }

  /** A cost at the belief (1, e^logOdds), as the expected cost that the metrics count. */
  expected(cost: number, logOdds: number): number {
    return logistic(-logOdds) * (cost + this.least[FREE]) + logistic(logOdds) * this.least[BUSY];
  }
}
