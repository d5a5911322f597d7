/** The ways in which some trials can fall among a few outcomes. */
import { logChoose } from "./log-gamma.js";

export function waysToFall(trials: number, outcomes: number): number {
  return Math.round(Math.exp(logChoose(trials + outcomes - 1, outcomes - 1)));
}

/**
 * Visits each way. `visit` is given the log of the number of orders in which it can happen, and for each list of
 * `values` the total over the trials.
 */
export function forEachWay(
  trials: number,
  values: readonly (readonly number[])[],
  visit: (logOrders: number, totals: readonly number[]) => void,
): void {
  const last = values[0].length - 1;
  const from = (outcome: number, left: number, logOrders: number, totals: readonly number[]): void => {
    if (left === 0) {
      visit(logOrders, totals);
      return;
    }
    for (let count = outcome === last ? left : 0; count <= left; count++) {
      const added = count === 0 ? totals : totals.map((total, i) => total + count * values[i][outcome]);
      from(outcome + 1, left - count, logOrders + logChoose(left, count), added);
    }
  };
  from(0, trials, 0, Array<number>(values.length).fill(0));
}
