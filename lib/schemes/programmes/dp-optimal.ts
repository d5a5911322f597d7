/**
 * The paper's full programme. For equal sensors the true log-odds of busy after k reports is
 * S_k − η + (M − k)ρ(|y_k|), and the rule stops when that leaves an interval that depends on |y_k|.
 */
import { mustBe } from "../../input/input-error.js";
import type { State } from "../../model/channel.js";
import { silentEvidenceOf } from "../../model/ranking/silence.js";
import { differentSnrs, type FullScenario } from "../../model/scenario.js";
import { onceEach } from "../../numerics/cache.js";
import { type Polyline, placeAmong, valueAt } from "../../numerics/polyline.js";
import { finish, type Work } from "../../numerics/work.js";
import { type Problem, ThresholdRule } from "../rule.js";
import { type FullPolicy, solveFullProgramme } from "./full-programme.js";
import { between, type Neighbours, solveNeighbours } from "./neighbours.js";
import { StageCosts } from "./stage-costs.js";

/** Stands for an infinite threshold, which could not be interpolated. */
const NEVER = 1e15;

/** A policy's thresholds on the log-odds for each stage, to be read at the place of any magnitude. */
interface Curves {
  readonly places: Polyline;
  readonly free: Float64Array[];
  readonly busy: Float64Array[];
}

const curvesOf = onceEach(({ magnitudes, freeBelow, busyAbove }: FullPolicy): Curves => {
  const curve = (logOdds: Float64Array): Float64Array =>
    logOdds.map((each) => Math.max(-NEVER, Math.min(NEVER, each)));
  return { places: placeAmong(magnitudes), free: freeBelow.map(curve), busy: busyAbove.map(curve) };
});

/** Only for equal sensors are the sum and the last magnitude the whole state. */
export function checkOptimalDp(scenario: FullScenario): void {
  const { snr, map } = scenario;
  if (differentSnrs(scenario) === 1) return;
  const rule = 'the same for all sensors with scheme "dp-optimal"; use scheme "dp" for unequal sensors';
  throw map ? mustBe("the SNR on the map", rule, map.area ?? snr) : mustBe("snr", rule, snr);
}

/** The design of `dp-optimal`. */
export function solveOptimalDp(problem: Problem): Work<Neighbours<FullPolicy>> {
  const costs = new StageCosts(problem.scenario, problem.maxReports);
  return solveNeighbours(problem, ([group]) => solveFullProgramme(group, costs));
}

export class OptimalDp extends ThresholdRule {
  override readonly estimatedCost: number;
  private readonly indifference: Float64Array;
  private readonly rho: Polyline;
  private readonly curves: Neighbours<Curves>;
  private threshold: number;

  constructor(private readonly problem: Problem) {
    super(problem.maxReports);
    const { fewer, more, share } = finish(solveOptimalDp(problem));
    const regret = between(fewer.regret, more.regret, share);
    this.estimatedCost = new StageCosts(problem.scenario, problem.maxReports).expected(regret);
    this.indifference = fewer.indifference;
    this.rho = silentEvidenceOf(problem.groups[0].law);
    this.curves = { fewer: curvesOf(fewer), more: curvesOf(more), share };
    this.threshold = problem.threshold;
  }

  override moveThreshold(threshold: number): void {
    this.threshold = threshold;
  }

  /** The sum at which the log-odds are 0. */
  private evenOdds(stage: number, magnitude: number): number {
    return this.threshold - (this.problem.sensors - stage) * this.rho.at(magnitude);
  }

  override conclude(stage: number, magnitude: number): State {
    return this.declareAgainst(this.evenOdds(stage, magnitude) + this.indifference[stage - 1]);
  }

  placeThresholds(stage: number, magnitude: number): void {
    const { fewer, more, share } = this.curves;
    const place = fewer.places.at(magnitude);
    let free = valueAt(fewer.free[stage - 1], place);
    let busy = valueAt(fewer.busy[stage - 1], place);
    if (share > 0) {
      const otherPlace = more.places.at(magnitude);
      free += share * (valueAt(more.free[stage - 1], otherPlace) - free);
      busy += share * (valueAt(more.busy[stage - 1], otherPlace) - busy);
    }
    const evenOdds = this.evenOdds(stage, magnitude);
    this.freeBelow = evenOdds + free;
    this.busyAbove = evenOdds + busy;
  }
}
