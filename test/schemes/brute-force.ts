/** The paper's `min_cost_approx`, solved on a grid of posteriors with nothing clever in it. */
import { sensingModel } from "../../dist/index.js";
import { range, sum } from "../support/oracle.js";

const [REACH, STEP] = [12, 0.02];
const POSTERIORS = range((2 * REACH) / STEP + 1).map((i) => 1 / (1 + Math.exp(REACH - i * STEP)));

function interpolate(values: number[], posterior: number): number {
  const place = (Math.log(posterior / (1 - posterior)) + REACH) / STEP;
  const i = Math.max(0, Math.min(values.length - 2, Math.floor(place)));
  const share = (posterior - POSTERIORS[i]) / (POSTERIORS[i + 1] - POSTERIORS[i]);
  return values[i] + share * (values[i + 1] - values[i]);
}

/** The chance of each of 600 values of a report in each state, from its density. */
function discretised(density: (y: number, truth: string) => number): number[][] {
  const cells = range(600).map((i) => (i - 199.5) / 90);
  const [free, busy] = ["free", "busy"].map((truth) => {
    const weights = cells.map((t) => density(Math.sinh(t), truth) * Math.cosh(t));
    const total = sum(weights);
    return weights.map((weight) => weight / total);
  });
  return free.map((chance, i) => [chance, busy[i]]).filter(([ifFree, ifBusy]) => ifFree + ifBusy > 1e-14);
}

/** The thresholds and the least expected cost, for independent reports with `density(stage, y, truth)`. */
export function solveByBruteForce(given, density) {
  const { cost, scenario } = sensingModel(given);
  const thresholds = { declareFreeAbove: [], declareBusyBelow: [] };
  let beforeReport: ((posterior: number) => number) | undefined;
  for (let stage = scenario.maxReports; stage >= 1; stage--) {
    const [free, busy] = ["free", "busy"].map((declared) => {
      const [ifFree, ifBusy] = [cost(declared, "free", stage), cost(declared, "busy", stage)];
      return POSTERIORS.map((p) => p * ifFree + (1 - p) * ifBusy);
    });
    const goOn = POSTERIORS.map((p) => (beforeReport ? scenario.reportCost + beforeReport(p) : Infinity));
    const best = goOn.map((going, i) => Math.min(free[i], busy[i], going));
    thresholds.declareFreeAbove.unshift(POSTERIORS.find((_, i) => free[i] === best[i]) ?? 1);
    thresholds.declareBusyBelow.unshift(POSTERIORS.findLast((_, i) => busy[i] === best[i]) ?? 0);
    const report = discretised((y, truth) => density(stage, y, truth));
    beforeReport = (p) =>
      report.reduce((total, [ifFree, ifBusy]) => {
        const chance = p * ifFree + (1 - p) * ifBusy;
        return total + chance * interpolate(best, (p * ifFree) / chance);
      }, 0);
  }
  return { thresholds, expectedCost: beforeReport(scenario.priorFree) };
}
