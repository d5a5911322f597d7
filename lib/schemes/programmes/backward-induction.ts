/**
 * Optimal stopping on independent reports, whose law may change with the stage (the paper's `min_cost_approx`):
 *
 *   J_K = min(free, busy)        J_k = min(free, busy, c + E J_(k+1))
 *
 * J is concave, so the programme goes on between two thresholds. Each stage finds them by bisection, then
 * tabulates J between them. It is interpolated linearly in the odds, which is linear in the posterior:
 * a chord never rises above the cost of stopping, so exact ties, as at c = 0, survive.
 */
import type { Observation } from "../../model/ranking/ranked-cells.js";
import { onceEach } from "../../numerics/cache.js";
import { boundary } from "../../numerics/roots.js";
import type { Work } from "../../numerics/work.js";
import type { Design } from "./detail.js";
import { CERTAIN, costAt, type Line, type StageCosts, TIE } from "./stage-costs.js";

const NODES = 256;

/** For each stage, the log-odds of busy at which to stop. */
export interface Policy extends Design {
  readonly freeBelow: Float64Array;
  readonly busyAbove: Float64Array;
  /** Where free and busy cost the same, for a centre that cannot go on. */
  readonly indifference: Float64Array;
}

/** J, as lines that each hold up to their `until` odds. */
class CostToGo {
  readonly until: Float64Array;
  readonly ifFree: Float64Array;
  readonly ifBusy: Float64Array;

  constructor(free: Line, busy: Line, odds: Float64Array, costs: Float64Array) {
    const slopes = Array.from(odds.subarray(1), (end, i) => (costs[i + 1] - costs[i]) / (end - odds[i]) || 0);
    this.until = Float64Array.of(...odds, Infinity);
    this.ifFree = Float64Array.of(free[0], ...slopes.map((slope, i) => costs[i] - slope * odds[i]), busy[0]);
    this.ifBusy = Float64Array.of(free[1], ...slopes, busy[1]);
  }
}

/** The outcomes of a report, by rising likelihood ratio. */
class Report {
  private readonly ifFree: Float64Array;
  private readonly ifBusy: Float64Array;
  private readonly ratio: Float64Array;

  constructor([free, busy]: Observation) {
    const ratios = busy.map((chance, outcome) => chance / free[outcome]);
    const order = [...free.keys()].filter((outcome) => free[outcome] + busy[outcome] > 1e-28);
    order.sort((a, b) => (ratios[a] < ratios[b] ? -1 : ratios[a] > ratios[b] ? 1 : 0));
    const pick = (values: Float64Array): Float64Array =>
      new Float64Array(order.map((outcome) => values[outcome]));
    this.ifFree = pick(free);
    this.ifBusy = pick(busy);
    this.ratio = pick(ratios).map((ratio) => Math.min(ratio, 1e200));
  }

  /** Roughly how far the report moves the log-odds, up to about 3: twice Hellinger's distance. */
  get spread(): number {
    const squares = this.ifFree.map((free, i) => (Math.sqrt(free) - Math.sqrt(this.ifBusy[i])) ** 2);
    return 2 * Math.sqrt(squares.reduce((sum, square) => sum + square, 1e-20));
  }

  /** E J after this report, from the belief (1, odds). */
  expect(next: CostToGo, odds: number): number {
    const { ifFree, ifBusy, ratio } = this;
    let free = 0;
    let busy = 0;
    for (let outcome = 0, piece = 0; outcome < ratio.length; outcome++) {
      while (odds * ratio[outcome] > next.until[piece]) piece++;
      free += ifFree[outcome] * next.ifFree[piece];
      busy += ifBusy[outcome] * next.ifBusy[piece];
    }
    return free + busy * odds;
  }
}

const reportOf = onceEach((observation: Observation) => new Report(observation));

const finite = (logOdds: number): number => Math.max(-CERTAIN, Math.min(CERTAIN, logOdds));

/** Distinct odds between two log-odds, closest together within `scale` of `centre`. */
function oddsBetween(from: number, to: number, centre: number, scale: number): Float64Array {
  const [first, last] = [from, to].map((end) => Math.asinh((end - centre) / scale));
  const nodes = Array.from({ length: NODES + 1 }, (_, node) =>
    Math.exp(centre + scale * Math.sinh(first + ((last - first) * node) / NODES)),
  );
  return new Float64Array(nodes.filter((odds, node) => node === 0 || odds > nodes[node - 1]));
}

export function* solveStopping(observations: readonly Observation[], costs: StageCosts): Work<Policy> {
  const { stages } = costs;
  const indifference = new Float64Array(stages).map((_, i) => costs.indifference(i + 1));
  const [freeBelow, busyAbove] = [indifference.slice(), indifference.slice()];
  const stopAt = (stage: number): CostToGo =>
    new CostToGo(
      costs.free(stage),
      costs.busy(stage),
      Float64Array.of(Math.exp(freeBelow[stage - 1])),
      new Float64Array(1),
    );

  let next = stopAt(stages);
  for (let stage = stages - 1; stage >= 1; stage--) {
    yield 1 - stage / stages;
    const report = reportOf(observations[stage]);
    const [free, busy] = [costs.free(stage), costs.busy(stage)];
    const stop = (odds: number): number => Math.min(costAt(free, odds), costAt(busy, odds));
    const goOn = (odds: number): number => costs.report * (1 + odds) + report.expect(next, odds);
    const goesOn = (logOdds: number): boolean => goOn(Math.exp(logOdds)) <= TIE * stop(Math.exp(logOdds));
    // If going on pays anywhere, it pays where the two declarations cost the same.
    const centre = finite(costs.indifference(stage));
    if (!goesOn(centre)) {
      next = stopAt(stage);
      continue;
    }
    const edge = (far: number): number => (goesOn(far) ? far * Infinity : boundary(goesOn, centre, far, 44));
    const [low, high] = [edge(-CERTAIN), edge(CERTAIN)];
    freeBelow[stage - 1] = low;
    busyAbove[stage - 1] = high;
    const odds = oddsBetween(finite(low), finite(high), centre, 2 * report.spread);
    const values = odds.map((each) => Math.min(stop(each), goOn(each)));
    const beyondLow = low === -Infinity ? costs.settled(stage, -CERTAIN) : free;
    const beyondHigh = high === Infinity ? costs.settled(stage, CERTAIN) : busy;
    next = new CostToGo(beyondLow, beyondHigh, odds, values);
  }
  const regret = costs.regretOf(reportOf(observations[0]).expect(next, Math.exp(costs.prior)));
  return { freeBelow, busyAbove, indifference, regret };
}
