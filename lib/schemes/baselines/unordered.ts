/**
 * The optimal truncated sequential test on at most K reports, in an order that ignores their values: what the
 * centre could do without ordering. Unequal sensors are heard strongest first.
 */

import { type Observation, RankedCells } from "../../model/ranking/ranked-cells.js";
import type { LlrLaw } from "../../model/signals/llr-law.js";
import { onceEach } from "../../numerics/cache.js";
import { solveStopping } from "../programmes/backward-induction.js";
import { PosteriorRule } from "../programmes/posterior-rule.js";
import { StageCosts } from "../programmes/stage-costs.js";
import type { Problem } from "../rule.js";

const observationOf = onceEach((law: LlrLaw): Observation => {
  const alone = [{ kind: 0, law, count: 1 }];
  return new RankedCells(alone, 1).observations(alone, 1)[0];
});

export class Unordered extends PosteriorRule {
  constructor(problem: Problem) {
    const { scenario, groups, maxReports } = problem;
    const laws = groups.flatMap(({ law, count }) => Array<LlrLaw>(Math.min(count, maxReports)).fill(law));
    const observations = laws.slice(0, maxReports).map(observationOf);
    super(problem, solveStopping(observations, new StageCosts(scenario, maxReports)));
  }
}
