/**
 * The costs of stopping, as the programmes use them. A belief is a pair of weights (1, r), where r is the odds
 * of busy, so that an expected cost is a line in r and an observation just multiplies each weight.
 * Costs are counted from the least possible in each state: sums of them then never cancel, and ties stay exact.
 */

import { InputError } from "../../input/input-error.js";
import { BUSY, FREE, forBoth, type Pair } from "../../model/channel.js";
import { decisionCost, type LookingAhead } from "../../model/costs.js";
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
  /** The scenario's log-odds of busy before any report, with no bias. */
  readonly prior: number;
  private readonly least: Line;
  private readonly lines: Pair<Line[]>;

  constructor(
    scenario: LookingAhead,
    readonly stages: number,
  ) {
    this.report = scenario.reportCost;
    this.prior = -Math.log(scenario.priorFree / (1 - scenario.priorFree));
    const lambdas = forBoth((declared) =>
      Array.from({ length: stages }, (_, i) =>
        forBoth((truth) => decisionCost(scenario, { declared, truth, reports: i + 1 })),
      ),
    );
    this.least = forBoth((truth) =>
      lambdas.flat().reduce((least, line) => Math.min(least, line[truth]), Infinity),
    );
    this.lines = forBoth((declared) =>
      lambdas[declared].map((line) => forBoth((truth) => line[truth] - this.least[truth])),
    );
    const [free, busy] = lambdas;
    // With one channel, no stage may favour the wrong decision in one state if any does in the other.
    const spans = scenario.afterBusy ? free.map((_, i) => [i]) : [[...free.keys()]];
    for (const span of spans) {
      const i = span.findLast((at) => busy[at][FREE] < free[at][FREE]);
      const j = span.find((at) => free[at][BUSY] < busy[at][BUSY]);
      if (i === undefined || j === undefined) continue;
      const got = `λ10 = ${busy[i][FREE]} < λ00 = ${free[i][FREE]}, λ01 = ${free[j][BUSY]} < λ11 = ${busy[j][BUSY]}`;
      throw new InputError(`links and costs must not reward the wrong decision in both states (got ${got})`);
    }
  }

  /** Equal for costs that lead to the same design. */
  get key(): string {
    return [this.report, this.prior, this.lines].join();
  }

  /** The most that a decision can cost beyond the least. */
  get stakes(): number {
    return Math.max(...this.lines.flat(2));
  }

  free(stage: number): Line {
    return this.lines[FREE][stage - 1];
  }

  /** It changes with the stage only if there are other channels to try. */
  busy(stage: number): Line {
    return this.lines[BUSY][stage - 1];
  }

  /** The log-odds of busy below which free is the cheaper declaration. */
  indifference(stage: number): number {
    const [free, busy] = [this.free(stage), this.busy(stage)];
    const [gain, loss] = [busy[FREE] - free[FREE], free[BUSY] - busy[BUSY]];
    if (gain <= 0 && loss >= 0) return -Infinity;
    return loss <= 0 ? Infinity : Math.log(gain / loss);
  }

  /** The best plan at these log-odds if reports told nothing: declare now, or wait to declare free at the end. */
  settled(stage: number, logOdds: number): Line {
    const last = this.free(this.stages);
    const wait = forBoth((truth) => last[truth] + (this.stages - stage) * this.report);
    const odds = Math.exp(logOdds);
    return [this.busy(stage), this.free(stage), wait].reduce((a, b) =>
      costAt(b, odds) < costAt(a, odds) ? b : a,
    );
  }

  /** A cost at the belief (1, e^prior), as an expectation. */
  regretOf(cost: number): number {
    return logistic(-this.prior) * cost;
  }

  /** The expected cost that the metrics count. */
  expected(regret: number): number {
    return regret + logistic(-this.prior) * this.least[FREE] + logistic(this.prior) * this.least[BUSY];
  }
}
