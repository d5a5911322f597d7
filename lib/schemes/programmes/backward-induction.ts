/**
 * Optimal stopping on independent reports, whose law may change with the stage (the paper's `min_cost_approx`):
 *
 *   J_K = min(free, busy)        J_k = min(free, busy, c + E J_(k+1))
 *
 * J is concave, so the programme goes on between two thresholds. Each stage finds them by Newton's method, then
 * tabulates J between them. It is interpolated linearly in the odds, which is linear in the posterior:
 * a chord never rises above the cost of stopping, so exact ties, as at c = 0, survive.
 */
import { BUSY, FREE } from "../../model/channel.js";
import type { Observation } from "../../model/ranking/ranked-cells.js";
import { onceEach } from "../../numerics/cache.js";
import type { Work } from "../../numerics/work.js";
import type { Design } from "./detail.js";
import { CostToGo, Report } from "./expectation.js";
import { CERTAIN, costAt, type Line, type StageCosts, TIE } from "./stage-costs.js";

const NODES = 256;

/** For each stage, the log-odds of busy at which to stop. */
export interface Policy extends Design {
  readonly freeBelow: Float64Array;
  readonly busyAbove: Float64Array;
  /** Where free and busy cost the same, for a centre that cannot go on. */
  readonly indifference: Float64Array;
}

const reportOf = onceEach((observation: Observation) => new Report(observation));

const finite = (logOdds: number): number => Math.max(-CERTAIN, Math.min(CERTAIN, logOdds));

/** Distinct odds between two log-odds, closest together within `scale` of `centre`. */
function oddsBetween(from: number, to: number, centre: number, scale: number): Float64Array {
  const [first, last] = [from, to].map((end) => Math.asinh((end - centre) / scale));
  const nodes: number[] = [];
  for (let node = 0; node <= NODES; node++) {
    const odds = Math.exp(centre + scale * Math.sinh(first + ((last - first) * node) / NODES));
    if (node === 0 || odds > nodes[nodes.length - 1]) nodes.push(odds);
  }
  return new Float64Array(nodes);
}

/**
 * The log-odds, on the way from `centre` to `far`, at which going on first costs more than the line `stop`.
 * The cost of going on lies under each of its own lines, so no step overshoots.
 */
function crossing(goOn: (odds: number) => Line, stop: Line, centre: number, far: number): number {
  for (let at = centre; ; ) {
    const [ifFree, ifBusy] = goOn(Math.exp(at));
    const next = finite(Math.log((ifFree - TIE * stop[FREE]) / (TIE * stop[BUSY] - ifBusy)));
    if (!((next - at) * Math.sign(far) > 1e-12)) return at;
    at = next;
  }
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
    const goOnLine = (odds: number): Line => report.expect(next, odds, costs.report);
    const goOn = (odds: number): number => costAt(goOnLine(odds), odds);
    const goesOn = (logOdds: number): boolean => goOn(Math.exp(logOdds)) <= TIE * stop(Math.exp(logOdds));
    // If going on pays anywhere, it pays where the two declarations cost the same.
    const centre = finite(costs.indifference(stage));
    if (!goesOn(centre)) {
      next = stopAt(stage);
      continue;
    }
    const edge = (far: number, line: Line): number =>
      goesOn(far) ? far * Infinity : crossing(goOnLine, line, centre, far);
    const [low, high] = [edge(-CERTAIN, free), edge(CERTAIN, busy)];
    freeBelow[stage - 1] = low;
    busyAbove[stage - 1] = high;
    const odds = oddsBetween(finite(low), finite(high), centre, 2 * report.spread);
    const values = odds.map((each) => Math.min(stop(each), goOn(each)));
    const beyondLow = low === -Infinity ? costs.settled(stage, -CERTAIN) : free;
    const beyondHigh = high === Infinity ? costs.settled(stage, CERTAIN) : busy;
    next = new CostToGo(beyondLow, beyondHigh, odds, values);
  }
  const priorOdds = Math.exp(costs.prior);
  const regret = costs.regretOf(costAt(reportOf(observations[0]).expect(next, priorOdds), priorOdds));
  return { freeBelow, busyAbove, indifference, regret };
}
