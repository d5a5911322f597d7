/** Joins two simulations of one state: plain slots for the number of reports, and weighted ones for the errors. */
import { BUSY, FREE, type State } from "../../../model/channel.js";
import { type Estimate, sampleMean, weightedSum } from "../../../numerics/intervals.js";
import type { Endings, Score } from "../../engine.js";
import { endingAt, outcomeIndex, reportDistribution } from "../../outcomes.js";
import { outcomeOf, sortedCodes, type Tally, weightOf } from "../tally.js";

/** Plain slots measure errors that are commoner than this at least as well. */
const COMMON = 0.2;

/** A variance that rests on fewer errors than this is a guess, and far heavier ones may not have come up yet. */
const ENOUGH_ERRORS = 10;
/** The cells leave out LLRs with a chance of 1e-40, which could matter to a rate below this. */
const RAREST = 1e-34;

function areWeightsUsed(plain: Endings, tally: Tally): boolean {
  return plain.errorRate().value <= COMMON && [...tally.keys()].some((code) => weightOf(code) > 0);
}

/** How many errors of equal weight would tell the variance as well as these do: (Σw²)² / Σw⁴. */
function effectiveErrors(tally: Tally): number {
  const codes = sortedCodes(tally.keys());
  const heaviest = codes.reduce((most, code) => Math.max(most, weightOf(code)), 0);
  const [second, fourth] = [2, 4].map((power) =>
    codes.reduce((sum, code) => sum + (tally.get(code) as number) * (weightOf(code) / heaviest) ** power, 0),
  );
  return second ** 2 / fourth;
}

/** Why the weighted error rate of this state cannot be trusted, if the weights show that. */
export function doubtAboutWeights(truth: State, plain: Endings, tally: Tally): string | undefined {
  if (!areWeightsUsed(plain, tally)) return undefined;
  const doubt = `The ${truth === FREE ? "false-alarm" : "miss"} probability may be far above its interval`;
  if (effectiveErrors(tally) < ENOUGH_ERRORS) {
    return `${doubt}: a few slots carry most of its weight, so simulate more slots.`;
  }
  const isTooRare = weightedEndings(truth, plain, tally).errorRate().value < RAREST;
  return isTooRare ? `${doubt}: importance sampling does not reach below ${RAREST}.` : undefined;
}

export function weightedEndings(truth: State, plain: Endings, tally: Tally): Endings {
  if (!areWeightsUsed(plain, tally)) return plain;
  const codes = sortedCodes(tally.keys());
  const counts = codes.map((code) => tally.get(code) as number);
  const weighted = (score: Score): Estimate =>
    sampleMean(
      [0, ...codes.map((code) => weightOf(code) * score(endingAt(outcomeOf(code), truth)))],
      [0, ...counts],
    );

  const outcomes = new Float64Array(plain.outcomes.length);
  const slots = counts.reduce((a, b) => a + b);
  for (const [i, code] of codes.entries()) outcomes[outcomeOf(code)] += (weightOf(code) * counts[i]) / slots;
  for (const [reports, chance] of reportDistribution(plain.outcomes).entries()) {
    outcomes[outcomeIndex(reports, truth)] = Math.max(
      0,
      chance - outcomes[outcomeIndex(reports, truth === FREE ? BUSY : FREE)],
    );
  }
  return {
    outcomes,
    errorRate: () => weighted(() => 1),
    mean(score) {
      const ifRight: Score = (ending) => score({ ...ending, declared: truth });
      return weightedSum(
        [plain.mean(ifRight), weighted((ending) => score(ending) - ifRight(ending))],
        [1, 1],
      );
    },
  };
}
