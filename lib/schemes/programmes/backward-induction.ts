/**
 * Optimal stopping on independent reports, whose law may change with the stage (the paper's `min_cost_approx`):
 *
 *   J_K = min(free, busy)        J_k = min(free, busy, c + E J_(k+1))
 *
 * J is concave, so the programme goes on between two thresholds. Each stage finds them by Newton's method, then
 * tabulates J between them. It is interpolated linearly in the odds, which is linear in the posterior:
 * a chord never rises above the cost of stopping, so exact ties, as at c = 0, survive.
 */
import { BUSY, FREE, forBoth, type Pair } from "../../model/channel.js";
import type { Observation } from "../../model/ranking/ranked-cells.js";
import { onceEach } from "../../numerics/cache.js";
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

  /** The line `free` holds below the first of the `odds`, and `busy` above the last. */
  constructor(free: Line, busy: Line, odds: Float64Array, costs: Float64Array) {
    const lines = odds.length + 1;
    this.until = new Float64Array(lines).fill(Infinity);
    this.until.set(odds);
    this.ifFree = new Float64Array(lines).fill(busy[FREE]).fill(free[FREE], 0, 1);
    this.ifBusy = new Float64Array(lines).fill(busy[BUSY]).fill(free[BUSY], 0, 1);
    for (let i = 1; i < odds.length; i++) {
      this.ifBusy[i] = (costs[i] - costs[i - 1]) / (odds[i] - odds[i - 1]) || 0;
      this.ifFree[i] = costs[i - 1] - this.ifBusy[i] * odds[i - 1];
    }
  }
}

/** The outcomes of a report, by rising likelihood ratio. */
class Report {
  /** Roughly how far the report moves the log-odds, up to about 3: twice Hellinger's distance. */
  readonly spread: number;
  private readonly ratio: Float64Array;
  private readonly chances: Pair<Float64Array>;
  /** The chance of all the outcomes before each one, and of all from each one on. */
  private readonly before: Pair<Float64Array>;
  private readonly onward: Pair<Float64Array>;

  constructor([free, busy]: Observation) {
    const ratios = new Float64Array(free.length);
    const order: number[] = [];
    let squares = 1e-20;
    for (let outcome = 0; outcome < free.length; outcome++) {
      if (!(free[outcome] + busy[outcome] > 1e-28)) continue;
      ratios[outcome] = Math.min(busy[outcome] / free[outcome], 1e200);
      squares += (Math.sqrt(free[outcome]) - Math.sqrt(busy[outcome])) ** 2;
      order.push(outcome);
    }
    order.sort((a, b) => Number(ratios[a] > ratios[b]) - Number(ratios[a] < ratios[b]));
    const sorted = (values: Float64Array): Float64Array => {
      const picked = new Float64Array(order.length);
      for (let i = 0; i < picked.length; i++) picked[i] = values[order[i]];
      return picked;
    };
    this.spread = 2 * Math.sqrt(squares);
    this.ratio = sorted(ratios);
    this.chances = [sorted(free), sorted(busy)];
    this.before = forBoth((state) => totalsBefore(this.chances[state]));
    this.onward = forBoth((state) => totalsBefore(this.chances[state].toReversed()).reverse());
  }

  /** `fee` + E J after this report, as the line that it follows at the belief (1, odds). Elsewhere that lies above it. */
  expect({ until, ifFree, ifBusy }: CostToGo, odds: number, fee = 0): Line {
    const { ratio, before, onward } = this;
    const [whenFree, whenBusy] = this.chances;
    const last = until.length - 1;
    const from = this.firstPast(until[0], odds);
    const to = this.firstPast(until[last - 1], odds);
    let free = before[FREE][from] * ifFree[0] + onward[FREE][to] * ifFree[last];
    let busy = before[BUSY][from] * ifBusy[0] + onward[BUSY][to] * ifBusy[last];
    for (let outcome = from, piece = 1; outcome < to; outcome++) {
      const after = odds * ratio[outcome];
      // How far to step is as unpredictable as a coin, so the usual steps take no branch.
      piece += Number(after > until[piece]) + Number(after > until[piece + 1]);
      while (after > until[piece]) piece++;
      free += whenFree[outcome] * ifFree[piece];
      busy += whenBusy[outcome] * ifBusy[piece];
    }
    return [fee + free, fee + busy];
  }

  /** The first outcome that takes the odds above a limit. */
  private firstPast(limit: number, odds: number): number {
    let low = 0;
    for (let high = this.ratio.length; low < high; ) {
      const middle = (low + high) >> 1;
      if (odds * this.ratio[middle] > limit) high = middle;
      else low = middle + 1;
    }
    return low;
  }
}

function totalsBefore(values: Float64Array): Float64Array {
  const totals = new Float64Array(values.length + 1);
  for (let i = 0; i < values.length; i++) totals[i + 1] = totals[i] + values[i];
  return totals;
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
