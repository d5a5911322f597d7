/**
 * Chair and Varshney's (1986) fusion of votes, which weighs each by what it says. A sensor that votes busy with
 * probability f on a free channel and d on a busy one adds log(d/f) if it does, and log((1 − d)/(1 − f)) if not.
 * With the sum compared with η, no rule on the same votes errs less.
 *
 * A bias moves the sensors' own threshold, as it does for the other votes, since the centre's would move the error
 * rates only in steps. The prior then no longer sets the operating point, and the centre keeps to even odds.
 */
import { BUSY, FREE } from "../../model/channel.js";
import type { FullScenario } from "../../model/scenario.js";
import type { LlrLaw } from "../../model/signals/llr-law.js";
import { clipped, type Problem, type Rule, ThresholdRule } from "../rule.js";
import { byStage } from "./polling.js";
import { Voting } from "./voting.js";

/** Stands for the weight of a vote that one state never gives. */
const CONCLUSIVE = 1e9;
/** A tie declares busy, and equal weights tie often, so rounding must not decide it. */
const ROUNDING = 1e-12;

interface Weights {
  readonly free: number;
  readonly busy: number;
}

/** The evidence of each vote, from a sensor that votes busy from this threshold up. */
export function voteWeights({ given }: LlrLaw, threshold: number): Weights {
  const [ifFree, ifBusy] = [given[FREE].logTails(threshold), given[BUSY].logTails(threshold)];
  return {
    free: ifBusy.below === -Infinity ? -CONCLUSIVE : ifBusy.below - ifFree.below,
    busy: ifFree.above === -Infinity ? CONCLUSIVE : ifBusy.above - ifFree.above,
  };
}

class WeightedVoting extends ThresholdRule {
  constructor(
    private readonly weights: readonly Weights[],
    private readonly localThreshold: number,
    private readonly threshold: number,
  ) {
    super(weights.length);
  }

  override evidence(stage: number, llr: number): number {
    const { free, busy } = this.weights[stage - 1];
    return llr >= this.localThreshold ? busy : free;
  }

  placeThresholds(stage: number): void {
    this.waitThenCompare(stage, this.threshold);
  }
}

/** Unequal weights make many different sums, which are listed or held on a lattice. */
export function chairVarshneySeconds({ snr }: FullScenario): number {
  return Math.min(1.5, 1e-3 + 4e-6 * 2 ** (new Set([snr].flat()).size / 2));
}

export function designChairVarshney(problem: Problem): Rule {
  const designedAt = problem.scenario.busyBias === 0 ? problem.threshold : 0;
  const weights = byStage(problem, (law) => {
    const { free, busy } = voteWeights(law, designedAt);
    return { free: clipped(free, problem.clip), busy: clipped(busy, problem.clip) };
  });
  const size = weights.reduce((sum, { free, busy }) => sum + Math.min(busy, -free), 0);
  const threshold = designedAt - ROUNDING * size;
  if (problem.groups.length > 1) return new WeightedVoting(weights, problem.threshold, threshold);
  // Equal weights make it a count of the votes.
  const [{ free, busy }] = weights;
  const votes = Math.ceil((threshold - problem.sensors * free) / (busy - free));
  return new Voting(problem, Math.max(1, votes));
}
