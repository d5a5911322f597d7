/**
 * The paper's simplified programme. It treats the ranked reports as independent, both when it is designed and
 * by default when it runs: report k updates the posterior with the unconditioned density of rank k (`rec_pi_approx`).
 */
import { mustBe } from "../../input/input-error.js";
import { LIMITS } from "../../model/limits.js";
import { type Group, headCount } from "../../model/network.js";
import { keyOf, type Observation, RankedCells } from "../../model/ranking/ranked-cells.js";
import { earlierEvidenceOf, silentEvidenceOf } from "../../model/ranking/silence.js";
import { differentSnrs, type FullScenario } from "../../model/scenario.js";
import { Cache, onceEach } from "../../numerics/cache.js";
import { type Polyline, placeAmong, valueAt } from "../../numerics/polyline.js";
import { asPart, finish, type Work } from "../../numerics/work.js";
import type { Problem, Rule } from "../rule.js";
import { tabulateSilences } from "../unequal-map.js";
import { type Policy, solveStopping } from "./backward-induction.js";
import { USUAL_DETAIL } from "./detail.js";
import { EqualExactPosterior, UnequalExactPosterior } from "./dp-exact-posterior.js";
import { between, solveNeighbours } from "./neighbours.js";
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
    this.rho = silentEvidenceOf(problem.groups[0].law);
    this.earlier = earlierEvidenceOf(problem.groups[0].law);
  }

  override evidence(stage: number, llr: number): number {
    const magnitude = Math.abs(llr);
    const earlier = stage === 1 ? 0 : (stage - 1) * this.earlier.at(magnitude);
    return llr + earlier + (this.sensors - stage) * this.rho.at(magnitude);
  }
}

/** The law of each report, on cells of magnitude. */
interface Reports {
  readonly middles: Float64Array;
  readonly observations: readonly Observation[];
}

const placesOf = onceEach(placeAmong);

/** For unequal sensors it is read off the design's cells: for each rank and sign, as a correction to y. */
class UnequalDp extends PosteriorRule {
  private readonly places: Polyline;
  private readonly corrections: Float64Array[];

  constructor(problem: Problem, policy: Policy, { middles, observations }: Reports) {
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
const cellsForSubsets = new Cache<string, RankedCells>(4);
const knownReports = new Cache<string, Reports>(
  2e6,
  ({ middles, observations }) => 4 * middles.length * observations.length,
);
const knownPolicies = new Cache<string, Policy>(2e5, ({ indifference }) => 20 + indifference.length);

function reportsOf({ scenario, network, maxReports }: Problem, groups: readonly Group[]): Work<Reports> {
  const isSubset = groups.length > 1 && headCount(groups) < scenario.sensors;
  const subsetOf = isSubset ? keyOf(network.everyone) : "";
  return knownReports.workOut(`${keyOf(groups)} ${maxReports} ${subsetOf}`, function* () {
    const cells = isSubset
      ? cellsForSubsets.get(subsetOf, () => new RankedCells(network.everyone, scenario.sensors, USUAL_DETAIL))
      : new RankedCells(groups, maxReports, USUAL_DETAIL);
    return { middles: cells.middles, observations: yield* cells.observations(groups, maxReports) };
  });
}

function* solveDp(problem: Problem): Work<Policy> {
  const { scenario, network } = problem;
  const costs = new StageCosts(scenario, problem.maxReports);
  const { fewer, more, share } = yield* solveNeighbours(problem, (groups) => {
    const among = groups.length > 1 ? keyOf(network.everyone) : "";
    return knownPolicies.workOut(`${keyOf(groups)} ${among} ${costs.key}`, function* () {
      // The time for the reports grows with the kinds of sensor, and for the policy does not.
      const split = groups.length / (groups.length + 15);
      const { observations } = yield* asPart(reportsOf(problem, groups), 0, split);
      return yield* asPart(solveStopping(observations, costs), split, 1);
    });
  });
  const blend = (side: "freeBelow" | "busyAbove"): Float64Array =>
    fewer[side].map((logOdds, i) => between(logOdds, more[side][i], share));
  const regret = between(fewer.regret, more.regret, share);
  return { ...fewer, freeBelow: blend("freeBelow"), busyAbove: blend("busyAbove"), regret };
}

/** For unequal sensors the design costs O(MK) a cell. */
export function checkDp(scenario: FullScenario): void {
  const { sensors, maxReports } = scenario;
  if (differentSnrs(scenario) === 1 || sensors * maxReports <= LIMITS.unequalProgramme) return;
  const rule = `at most ${LIMITS.unequalProgramme} for scheme "dp" with unequal sensors`;
  throw mustBe("sensors × maxReports", rule, sensors * maxReports);
}

export function* prepareDp(problem: Problem): Work<void> {
  const needsSilences = problem.scenario.posterior === "exact";
  yield* asPart(solveDp(problem), 0, needsSilences ? 0.5 : 1);
  if (needsSilences) yield* asPart(tabulateSilences(problem), 0.5, 1);
}

export function designDp(problem: Problem): Rule {
  const { scenario, groups } = problem;
  const policy = finish(solveDp(problem));
  if (scenario.posterior === "exact") {
    return new (groups.length === 1 ? EqualExactPosterior : UnequalExactPosterior)(problem, policy);
  }
  if (groups.length === 1) return new EqualDp(problem, policy);
  return new UnequalDp(problem, policy, finish(reportsOf(problem, groups)));
}
