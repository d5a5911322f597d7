/**
 * The optimal truncated sequential test on at most K reports, in an order that ignores their values: what the
 * centre could do without ordering. Unequal sensors are heard strongest first.
 */

import { type Detail, type Observation, RankedCells } from "../../model/ranking/ranked-cells.js";
import type { LlrLaw } from "../../model/signals/llr-law.js";
import { Cache, serialOf } from "../../numerics/cache.js";
import { asPart, finish, type Work } from "../../numerics/work.js";
import { type Policy, solveStopping } from "../programmes/backward-induction.js";
import { inEnoughDetail } from "../programmes/detail.js";
import { PosteriorRule } from "../programmes/posterior-rule.js";
import { StageCosts } from "../programmes/stage-costs.js";
import type { Problem } from "../rule.js";

const knownObservations = new Cache<string, Observation>(1e6, ([free]) => free.length);
const knownPolicies = new Cache<string, Policy>(2e5, ({ indifference }) => 20 + indifference.length);

function* observationsOf(laws: readonly LlrLaw[], detail: Detail): Work<Observation[]> {
  const observations: Observation[] = [];
  for (const law of laws) {
    yield observations.length / laws.length;
    const alone = [{ kind: 0, law, count: 1 }];
    const observe = (): Observation => finish(new RankedCells(alone, 1, detail).observations(alone, 1))[0];
    observations.push(
      knownObservations.get(`${serialOf(law)} ${detail.neglected} ${detail.fineness}`, observe),
    );
  }
  return observations;
}

/** The design of `unordered`. It is the same for all networks whose first K sensors are alike. */
export function solveUnordered({ scenario, groups, maxReports }: Problem): Work<Policy> {
  const laws = groups
    .flatMap(({ law, count }) => Array<LlrLaw>(Math.min(count, maxReports)).fill(law))
    .slice(0, maxReports);
  const costs = new StageCosts(scenario, maxReports);
  return knownPolicies.workOut(`${laws.map(serialOf)} ${costs.key}`, () =>
    inEnoughDetail(costs, function* (detail) {
      const observations = yield* asPart(observationsOf(laws, detail), 0, 0.3);
      return yield* asPart(solveStopping(observations, costs), 0.3, 1);
    }),
  );
}

export class Unordered extends PosteriorRule {
  constructor(problem: Problem) {
    super(problem, finish(solveUnordered(problem)));
  }
}
