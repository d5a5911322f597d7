/**
 * The paper's simplified programme. It treats the ranked reports as independent, both when it is designed and
 * by default when it runs: report k updates the posterior with the unconditioned density of rank k (`rec_pi_approx`).
 */
import { headCount, type Network } from "../../model/network.js";
import { type Observation, RankedCells } from "../../model/ranking/ranked-cells.js";
import { earlierEvidenceOf, silenceOf } from "../../model/ranking/silence.js";
import { onceEach } from "../../numerics/cache.js";
import { type Polyline, placeAmong, valueAt } from "../../numerics/polyline.js";
import type { Problem, Rule } from "../rule.js";
import { type Policy, solveStopping } from "./backward-induction.js";
import { EqualExactPosterior, UnequalExactPosterior } from "./dp-exact-posterior.js";
import { PosteriorRule } from "./posterior-rule.js";
import { StageCosts } from "./stage-costs.js";

/** For equal sensors the log-ratio of the two densities of rank k is y + (k − 1) log(β₁/β₀) + (M − k)ρ. */
class EqualDp extends PosteriorRule {
  private readonly sensors: number;
  private readonly rho: Polyline;
  private readonly earlier: Polyline;

  constructor(problem: Problem, policy: Policy) {
    super(problem, policy);
    this.sensors = problem.sensors;
    this.rho = silenceOf(problem.groups[0].law).rho;
    this.earlier = earlierEvidenceOf(problem.groups[0].law);
  }

  override evidence(stage: number, llr: number): number {
    const magnitude = Math.abs(llr);
    const earlier = stage === 1 ? 0 : (stage - 1) * this.earlier.at(magnitude);
    return llr + earlier + (this.sensors - stage) * this.rho.at(magnitude);
  }
}

const placesOf = onceEach(placeAmong);

/** For unequal sensors it is read off the design's cells: for each rank and sign, as a correction to y. */
class UnequalDp extends PosteriorRule {
  private readonly places: Polyline;
  private readonly corrections: Float64Array[];

  constructor(problem: Problem, policy: Policy, middles: Float64Array, observations: readonly Observation[]) {
    super(problem, policy);
    this.places = placesOf(middles);
    this.corrections = observations.flatMap(([free, busy]) =>
      [0, 1].map((negative) => {
        let correction = 0;
        return middles.map((magnitude, cell) => {
          const [ifFree, ifBusy] = [free[2 * cell + negative], busy[2 * cell + negative]];
          const evidence = Math.log(Math.max(ifBusy, 1e-300)) - Math.log(Math.max(ifFree, 1e-300));
          // A cell that neither state reaches keeps its neighbour's correction.
          if (ifFree + ifBusy > 1e-280) correction = evidence - (negative ? -magnitude : magnitude);
          return correction;
        });
      }),
    );
  }

  override evidence(stage: number, llr: number): number {
    return llr + valueAt(this.corrections[2 * (stage - 1) + Number(llr < 0)], this.places.at(Math.abs(llr)));
  }
}

/** Under fading, every subset of unequal sensors is designed on one set of cells, which covers all ranks. */
const cellsForSubsets = onceEach(({ everyone }: Network) => new RankedCells(everyone, headCount(everyone)));

export function designDp(problem: Problem): Rule {
  const { scenario, network, groups, maxReports } = problem;
  const isSubset = groups.length > 1 && problem.sensors < scenario.sensors;
  const cells = isSubset ? cellsForSubsets(network) : new RankedCells(groups, maxReports);
  const observations = cells.observations(groups, maxReports);
  const policy = solveStopping(observations, new StageCosts(scenario, maxReports));
  if (scenario.posterior === "exact") {
    return new (groups.length === 1 ? EqualExactPosterior : UnequalExactPosterior)(problem, policy);
  }
  if (groups.length === 1) return new EqualDp(problem, policy);
  return new UnequalDp(problem, policy, cells.middles, observations);
}
