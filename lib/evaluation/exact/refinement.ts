/**
 * Exact evaluation of one rule in one state. Forward passes are run on grids that halve each time. Their error
 * falls as the square of the step, so each pair is extrapolated to step 0, until two extrapolations agree.
 */
import type { Population } from "../../model/ranking/magnitude-grid.js";
import type { Scheme } from "../../schemes/catalogue.js";
import type { ThresholdRule } from "../../schemes/rule.js";
import type { ExactOutcomes } from "../metrics.js";
import { chanceOfDeclaring, type Outcomes, reportDistribution, sumOver } from "../outcomes.js";
import { errorsOf, rarerDecision } from "./errors.js";
import { forwardPass, type Pass, type Pause } from "./forward-pass.js";
import { COARSEST_STEP, DEEPEST, polledChains, rankedChains, type Tails } from "./grids.js";
import { inWorkspace } from "./histogram/workspace.js";
import type { ReportChain } from "./report-chain.js";

export interface ExactProblem {
  readonly rule: ThresholdRule;
  readonly order: Scheme["order"];
  /** The true laws of their LLRs, in the order of polling. Ranked sensors are all alike. */
  readonly sensors: readonly Population[];
  /** The accuracy that is wanted in the chance of the rarer decision, if not the usual. */
  readonly relativeError: number | undefined;
}

/**
 * Refining stops when the estimated error is under a tolerance: relative for a decision's chance, absolute for
 * the reports. The tolerance is fine while passes fill few bins, and fair after that.
 */
const TOLERANCE = { fine: 4e-4, fair: 4e-3, fewBins: 3e5 };
/** A corner just inside a cell errs alike in every pass. So this share of the rarer decision is always doubted. */
const UNSEEN = 1e-4;
const ROUGH_STEP = 1;
const MOST_PASSES = 7;
/** The progress at the start of each pass. Each takes four times the last, and the fourth is usually the end. */
const PROGRESS = [0, 0.02, 0.07, 0.25, 0.9, 0.97, 0.99, 1];
/** No pass is begun that would fill more bins than this in all, or in one stage, where they take about a gigabyte. */
const MOST = { work: 4e8, held: 2e7 };

/** How far into the tails a series of passes goes. */
interface Depth extends Tails {
  /** The sum's bins are so much wider than the cells of magnitude. Only steep, far tails need them as narrow. */
  readonly widening: number;
}

/** A pass on each of these chains, which are ever finer. */
async function* passes(
  rule: ThresholdRule,
  chains: Generator<ReportChain, never>,
  { neglected, minor, widening }: Depth,
  pause: Pause,
  rougher?: Pass,
): AsyncGenerator<Pass, never> {
  let pass = rougher;
  for (let index = 0; ; index++) {
    const chain = chains.next().value;
    const step = COARSEST_STEP / 2 ** index;
    // Few reports leave corners in the law of the sum, which need thin slices, and make slices cheap.
    const sweep = rule.maxReports <= 3 ? step : Math.min(1 / 2, 4 * step);
    const resolution = {
      step: widening * step,
      sweep,
      minor,
      least: neglected * 1e-3,
    };
    const [from, to] = PROGRESS.slice(index);
    pass = await inWorkspace((workspace) =>
      forwardPass(rule, chain, resolution, pass, workspace, (fraction) =>
        pause(from + fraction * (to - from)),
      ),
    );
    yield pass;
  }
}

/** Richardson's extrapolation. The rarer decision's chance is extrapolated as a log, which suits a far tail. */
function extrapolate(coarse: Outcomes, fine: Outcomes): Outcomes {
  const rare = rarerDecision(fine);
  const ratio = chanceOfDeclaring(fine, rare) / chanceOfDeclaring(coarse, rare);
  const growth = Math.cbrt(Math.max(1 / 8, Math.min(8, ratio || 1)));
  const [before, after] = [reportDistribution(coarse), reportDistribution(fine)];
  const limit = fine.map((chance, index) => {
    if ((index & 1) === rare) return growth * chance;
    const atStage = (4 * after[index >> 1] - before[index >> 1]) / 3;
    return Math.max(0, atStage - growth * fine[index ^ 1]);
  });
  const total = sumOver(limit);
  return limit.map((chance) => chance / total);
}

export async function refine(problem: ExactProblem, pause: Pause): Promise<ExactOutcomes> {
  const { rule, order, sensors } = problem;
  const chains = order === "ranked" ? rankedChains(rule, sensors[0]) : polledChains(rule, sensors);
  // A rough look at the rarer decision tells how deep into the tails to go.
  const everything = { neglected: DEEPEST, minor: 0, widening: ROUGH_STEP / COARSEST_STEP };
  const look = (await passes(rule, chains(everything, ROUGH_STEP), everything, () => pause(0)).next()).value;
  const rare = chanceOfDeclaring(look.outcomes, rarerDecision(look.outcomes));
  const depth = {
    neglected: Math.max(DEEPEST, 1e-7 * rare),
    minor: 0.01 * rare,
    widening: Math.max(1, Math.min(2, 5.5 / Math.sqrt(-2 * Math.log(rare)))),
  };
  const series = passes(rule, chains(depth, COARSEST_STEP), depth, pause, look);
  const seen: Outcomes[] = [];
  for (;;) {
    const pass = (await series.next()).value;
    seen.unshift(pass.outcomes);
    const size = pass.work * depth.widening;
    // A pass that costs next to nothing is always worth another.
    if (seen.length < (size < TOLERANCE.fewBins / 10 ? 4 : 3)) continue;
    const [chances, previous, earlier] = seen.slice(1, 4).map((coarse, i) => extrapolate(coarse, seen[i]));
    const errorTerm = (share: number, other: Outcomes, from = chances): Outcomes =>
      from.map((chance, i) => share * (chance - other[i]));
    // Two extrapolations can agree by chance, so shares of the passes' own errors are doubted too, and of the change before.
    const errorTerms = [errorTerm(1.5, previous), errorTerm(1 / 4, seen[0]), errorTerm(1 / 64, seen[2])];
    if (earlier) errorTerms.push(errorTerm(1 / 16, earlier, previous));
    const unseen = Math.min(UNSEEN, (problem.relativeError ?? 1) / 4);
    const leftOut = 4 * depth.neglected + pass.dropped;
    const neglected = leftOut + unseen * chanceOfDeclaring(chances, rarerDecision(chances));
    const usual = size < TOLERANCE.fewBins ? TOLERANCE.fine : TOLERANCE.fair;
    const isLast = seen.length === MOST_PASSES || 4 * pass.work > MOST.work || 4 * pass.held > MOST.held;
    const { decision, reports } = errorsOf(chances, errorTerms, leftOut);
    const wanted = problem.relativeError === undefined ? usual : problem.relativeError - unseen;
    if (isLast || (decision <= wanted && reports <= usual)) return { chances, errorTerms, neglected };
  }
}
