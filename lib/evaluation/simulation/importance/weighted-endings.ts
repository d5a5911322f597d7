/** Joins two simulations of one state: plain slots for the number of reports, and weighted ones for the errors. */
import { BUSY, FREE, type State } from "../../../model/channel.js";
import { type Estimate, sampleMean, weightedSum } from "../../../numerics/intervals.js";
import type { Endings, Score } from "../../engine.js";
import { endingAt, outcomeIndex, reportDistribution } from "../../outcomes.js";
import { outcomeOf, sortedCodes, type Tally, weightOf } from "../tally.js";

/** Plain slots measure errors that are commoner than this at least as well. */
const COMMON = 0.2;

export function weightedEndings(truth: State, plain: Endings, tally: Tally): Endings {
  const codes = sortedCodes(tally.keys());
  const counts = codes.map((code) => tally.get(code) as number);
  if (plain.errorRate().value > COMMON || codes.every((code) => weightOf(code) === 0)) return plain;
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
