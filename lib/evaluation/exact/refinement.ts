/**
 * Exact evaluation of one rule in one state. Forward passes are run on grids that halve each time. Their error
 * falls as the square of the step, so each pair is extrapolated to step 0, until two extrapolations agree.
 */
import { BUSY, FREE, type State } from "../../model/channel.js";
import { SIGNS } from "../../model/ranking/magnitude-cells.js";
import { MagnitudeGrid, MagnitudeSpan } from "../../model/ranking/magnitude-grid.js";
import type { Distribution } from "../../numerics/distribution.js";
import { boundary } from "../../numerics/roots.js";
import type { Scheme } from "../../schemes/catalogue.js";
import type { ThresholdRule } from "../../schemes/rule.js";
import type { Checkpoint } from "../interrupt.js";
import type { ExactOutcomes } from "../metrics.js";
import { chanceOfDeclaring, type Outcomes, reportDistribution, sumOver } from "../outcomes.js";
import { forwardPass, type Pass } from "./forward-pass.js";
import { IndependentChain, RankedChain } from "./report-chain.js";

export interface ExactProblem {
  readonly rule: ThresholdRule;
  readonly order: Scheme["order"];
  readonly law: Distribution;
  readonly sensors: number;
  /** The accuracy that is wanted in the chance of the rarer decision, if not the usual. */
  readonly relativeError: number | undefined;
}

/**
 * Refining stops when the estimated error is under a tolerance: relative for a decision's chance, absolute for
 * the reports. The tolerance is fine while passes fill few bins, and fair after that.
 */
const TOLERANCE = { fine: 4e-4, fair: 4e-3, fewBins: 3e5 };
const COARSEST_STEP = 0.6;
const MOST_PASSES = 7;
/** No pass is begun that would fill more bins than this. */
const MOST_WORK = 4e8;
/** The thinnest tails that are followed. */
const DEEPEST = 1e-21;

/** The magnitudes at which the decision on the first report changes. */
function firstBreaks(rule: ThresholdRule, points: Float64Array): number[] {
  const breaks: number[] = [];
  for (const sign of SIGNS) {
    const decide = (u: number): number => rule.observe(1, sign * u);
    for (let i = 1, from = points[0]; i < points.length; from = points[i++]) {
      while (decide(from) !== decide(points[i])) {
        const before = decide(from);
        from = boundary((u) => decide(u) === before, from, points[i], 200);
        breaks.push(from);
      }
    }
  }
  return breaks;
}

/** Passes at ever finer resolution, over all but `neglected` of the probability in each tail. */
async function* passes(
  problem: ExactProblem,
  neglected: number,
  checkpoint: Checkpoint,
): AsyncGenerator<Pass, never> {
  const { rule, order, law } = problem;
  const [sensors, ranks, Chain] =
    order === "ranked" ? [problem.sensors, rule.maxReports, RankedChain] : [1, 1, IndependentChain];
  const spans = [new MagnitudeSpan([{ law, count: sensors }], ranks, neglected)];
  let grid = MagnitudeGrid.over(
    spans,
    COARSEST_STEP,
    firstBreaks(rule, MagnitudeGrid.over(spans, 1).subdivided(32)),
  );
  let pass: Pass | undefined;
  for (let step = COARSEST_STEP; ; step /= 2) {
    grid = grid.halved();
    pass = await forwardPass(
      rule,
      new Chain(law, sensors, grid),
      { step, least: neglected * 1e-3 },
      pass,
      checkpoint,
    );
    yield pass;
  }
}

const rarerDecision = (outcomes: Outcomes): State =>
  chanceOfDeclaring(outcomes, FREE) < chanceOfDeclaring(outcomes, BUSY) ? FREE : BUSY;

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

function isAccurate(
  { chances, errorTerms, neglected }: ExactOutcomes,
  decision: number,
  reports: number,
): boolean {
  const rare = rarerDecision(chances);
  const error = (of: (errorTerm: Outcomes) => number): number =>
    errorTerms.reduce((sum, errorTerm) => sum + Math.abs(of(errorTerm)), 0);
  const worstStage = (errorTerm: Outcomes): number =>
    errorTerm.reduce((worst, part, index) => Math.max(worst, Math.abs(part + errorTerm[index ^ 1])), 0);
  return (
    error((errorTerm) => chanceOfDeclaring(errorTerm, rare)) <=
      decision * chanceOfDeclaring(chances, rare) + neglected &&
    error((errorTerm) => sumOver(errorTerm, (index) => index >> 1)) <= reports &&
    error(worstStage) <= reports
  );
}

export async function refine(problem: ExactProblem, checkpoint: Checkpoint): Promise<ExactOutcomes> {
  // A first look at the rarer decision tells how deep into the tails to go.
  const { outcomes } = (await passes(problem, DEEPEST, checkpoint).next()).value;
  const tail = Math.max(DEEPEST, 1e-7 * chanceOfDeclaring(outcomes, rarerDecision(outcomes)));
  const series = passes(problem, tail, checkpoint);
  const seen: Outcomes[] = [];
  for (;;) {
    const pass = (await series.next()).value;
    seen.unshift(pass.outcomes);
    // A pass that costs next to nothing is always worth another.
    if (seen.length < (pass.work < 3e4 ? 4 : 3)) continue;
    const [chances, previous] = [extrapolate(seen[1], seen[0]), extrapolate(seen[2], seen[1])];
    // Two extrapolations can agree by chance, so a share of the passes' own errors is doubted too.
    const errorTerm = (other: Outcomes, share: number): Outcomes =>
      chances.map((chance, i) => share * (chance - other[i]));
    const errorTerms = [errorTerm(previous, 1.5), errorTerm(seen[0], 1 / 4), errorTerm(seen[2], 1 / 64)];
    const computed = { chances, errorTerms, neglected: 4 * tail + pass.dropped };
    const usual = pass.work < TOLERANCE.fewBins ? TOLERANCE.fine : TOLERANCE.fair;
    const isLast = seen.length === MOST_PASSES || 4 * pass.work > MOST_WORK;
    if (isLast || isAccurate(computed, problem.relativeError ?? usual, usual)) return computed;
  }
}
