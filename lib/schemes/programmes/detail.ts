/** Chooses how closely a programme is designed, by how small its cost turns out to be. */
import type { Detail } from "../../model/ranking/ranked-cells.js";
import { asPart, type Work } from "../../numerics/work.js";
import type { StageCosts } from "./stage-costs.js";

export interface Design {
  /** The expected cost at the scenario's prior, beyond the least that is possible. */
  readonly regret: number;
}

/** A small regret comes from far tails, which are steep. Each of these serves down to a share of the stakes. */
const DETAILS: readonly (Detail & { readonly downTo: number })[] = [
  { neglected: 1e-13, fineness: 1, downTo: 1e-6 },
  { neglected: 1e-15, fineness: 2, downTo: 1e-10 },
  { neglected: 1e-24, fineness: 3, downTo: -Infinity },
];

export const USUAL_DETAIL: Detail = DETAILS[0];

/** For a programme that predicts its cost. */
export function* inEnoughDetail<Solved extends Design>(
  costs: StageCosts,
  solve: (detail: Detail) => Work<Solved>,
): Work<Solved> {
  const usual = yield* asPart(solve(USUAL_DETAIL), 0, 0.9);
  const needed = DETAILS.find(({ downTo }) => !(usual.regret < downTo * costs.stakes)) as Detail;
  return needed === USUAL_DETAIL ? usual : yield* asPart(solve(needed), 0.9, 1);
}
