/**
 * The expectation of a piecewise linear cost after one more report. The cost is a line plus a hinge at each of its
 * kinks, and a hinge's expectation needs only the chance that the report takes the odds past it.
 */
import { BUSY, FREE } from "../../model/channel.js";
import type { Observation } from "../../model/ranking/ranked-cells.js";
import type { Line } from "./stage-costs.js";

/** J, which follows the line `free` up to the first of the `odds`, joins their `costs`, and then follows `busy`. */
export class CostToGo {
  /** For each kink: its odds, and how much the line's cost rises if free and falls if busy. */
  readonly kinks: Float64Array;

  constructor(
    readonly free: Line,
    readonly busy: Line,
    odds: Float64Array,
    costs: Float64Array,
  ) {
    this.kinks = new Float64Array(3 * odds.length);
    let ifFree = free[FREE];
    let ifBusy = free[BUSY];
    for (let i = 0; i < odds.length; i++) {
      const isLast = i === odds.length - 1;
      const slope = isLast ? busy[BUSY] : (costs[i + 1] - costs[i]) / (odds[i + 1] - odds[i]) || 0;
      const intercept = isLast ? busy[FREE] : costs[i] - slope * odds[i];
      this.kinks[3 * i] = odds[i];
      this.kinks[3 * i + 1] = intercept - ifFree;
      this.kinks[3 * i + 2] = ifBusy - slope;
      ifFree = intercept;
      ifBusy = slope;
    }
  }
}

/** The outcomes of a report, by rising likelihood ratio. */
export class Report {
  /** Roughly how far the report moves the log-odds, up to about 3: twice Hellinger's distance. */
  readonly spread: number;
  /** For each outcome: its ratio, the chance of it or a later one if free, and of an earlier one if busy. */
  private readonly outcomes: Float64Array;

  constructor([free, busy]: Observation) {
    const ratios = new Float64Array(free.length);
    const order: number[] = [];
    let squares = 1e-20;
    // Each sign's ratios are nearly in order already, which the sort makes use of.
    for (const first of [0, 1]) {
      for (let outcome = first; outcome < free.length; outcome += 2) {
        if (!(free[outcome] + busy[outcome] > 1e-28)) continue;
        ratios[outcome] = Math.min(busy[outcome] / free[outcome], 1e200);
        squares += (Math.sqrt(free[outcome]) - Math.sqrt(busy[outcome])) ** 2;
        order.push(outcome);
      }
    }
    order.sort((a, b) => Number(ratios[a] > ratios[b]) - Number(ratios[a] < ratios[b]));
    this.spread = 2 * Math.sqrt(squares);
    const outcomes = new Float64Array(3 * order.length + 3);
    outcomes[3 * order.length] = Infinity;
    for (let i = 0, j = order.length - 1; j >= 0; i++, j--) {
      outcomes[3 * i] = ratios[order[i]];
      outcomes[3 * j + 1] = outcomes[3 * j + 4] + free[order[j]];
      outcomes[3 * i + 5] = outcomes[3 * i + 2] + busy[order[i]];
    }
    this.outcomes = outcomes;
  }

  /** `fee` + E J after this report, as the line that it follows at the belief (1, odds). Elsewhere that lies above it. */
  expect({ free, busy, kinks }: CostToGo, odds: number, fee = 0): Line {
    const { outcomes } = this;
    const perOdds = 1 / odds;
    let ifFree = outcomes[1] * free[FREE];
    let ifBusy = outcomes[outcomes.length - 1] * busy[BUSY];
    for (let kink = 0, past = 0, ratio = outcomes[0]; kink < kinks.length; kink += 3) {
      for (const limit = kinks[kink] * perOdds; ratio < limit; ratio = outcomes[past]) past += 3;
      ifFree += outcomes[past + 1] * kinks[kink + 1];
      ifBusy += outcomes[past + 2] * kinks[kink + 2];
    }
    return [fee + ifFree, fee + ifBusy];
  }
}
