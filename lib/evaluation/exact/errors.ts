/** How large the error terms of an exact result are, in the two things that refining watches. */
import { BUSY, FREE, type State } from "../../model/channel.js";
import type { ExactOutcomes } from "../metrics.js";
import { chanceOfDeclaring, type Outcomes, sumOver } from "../outcomes.js";

export interface Errors {
  /** In the chance of the rarer decision, as a share of it. */
  readonly decision: number;
  /** In the mean number of reports, or in the chance of any one number if that is larger. */
  readonly reports: number;
}

export const rarerDecision = (outcomes: Outcomes): State =>
  chanceOfDeclaring(outcomes, FREE) < chanceOfDeclaring(outcomes, BUSY) ? FREE : BUSY;

const worstStage = (errorTerm: Outcomes): number =>
  errorTerm.reduce((worst, part, index) => Math.max(worst, Math.abs(part + errorTerm[index ^ 1])), 0);

/** An error of `forgiven` in the rarer decision's chance does not count. */
export function errorsOf(chances: Outcomes, errorTerms: readonly Outcomes[], forgiven = 1e-21): Errors {
  const rare = rarerDecision(chances);
  const error = (of: (errorTerm: Outcomes) => number): number =>
    errorTerms.reduce((sum, errorTerm) => sum + Math.abs(of(errorTerm)), 0);
  const excess = error((errorTerm) => chanceOfDeclaring(errorTerm, rare)) - forgiven;
  return {
    decision: excess > 0 ? excess / Math.abs(chanceOfDeclaring(chances, rare)) : 0,
    reports: Math.max(
      error((errorTerm) => sumOver(errorTerm, (index) => index >> 1)),
      error(worstStage),
    ),
  };
}

/** The tolerance of a law that is a formula, not a table. */
const ROUNDING = 1e-12;
/** A table's errors are estimated from a few points, and may be so many times that. */
const SAFETY = 10;

/** A closed form for so many sensors. It is as good as the tables that it read, which are good to a share of each log. */
export function withinTolerance(chances: Outcomes, sensors: number, tolerance = 0): ExactOutcomes {
  const rare = chanceOfDeclaring(chances, rarerDecision(chances));
  const share = SAFETY * Math.max(ROUNDING, tolerance) * (sensors - Math.log(Math.max(rare, 1e-300)));
  return { chances, errorTerms: [chances.map((chance) => share * chance)], neglected: 0 };
}
