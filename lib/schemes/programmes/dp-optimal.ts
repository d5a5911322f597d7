/**
 * The paper's full programme. For equal sensors the true log-odds of busy after k reports is
 * S_k − η + (M − k)ρ(|y_k|), and the rule stops when that leaves an interval that depends on |y_k|.
 */
import type { State } from "../../model/channel.js";
import { silenceOf } from "../../model/ranking/silence.js";
import { type Polyline, placeAmong, valueAt } from "../../numerics/polyline.js";
import { type Problem, ThresholdRule } from "../rule.js";
import { solveFullProgramme } from "./full-programme.js";

/** Stands for an infinite threshold, which could not be interpolated. */
const NEVER = 1e15;

export class OptimalDp extends ThresholdRule {
  override readonly estimatedCost: number;
  private readonly indifference: Float64Array;
  private readonly rho: Polyline;
  private readonly places: Polyline;
  private readonly free: Float64Array[];
  private readonly busy: Float64Array[];

  constructor(private readonly problem: Problem) {
    super(problem.maxReports);
    const policy = solveFullProgramme(problem);
    this.estimatedCost = policy.predictedCost;
    this.indifference = policy.indifference;
    this.rho = silenceOf(problem.groups[0].law).rho;
    this.places = placeAmong(policy.magnitudes);
    const curve = (logOdds: Float64Array): Float64Array =>
      logOdds.map((each) => Math.max(-NEVER, Math.min(NEVER, each)));
    this.free = policy.freeBelow.map(curve);
    this.busy = policy.busyAbove.map(curve);
  }

  /** The sum at which the log-odds are 0. */
  private evenOdds(stage: number, magnitude: number): number {
    const { threshold, sensors } = this.problem;
    return threshold - (sensors - stage) * this.rho.at(magnitude);
  }

  override conclude(stage: number, magnitude: number): State {
    return this.declareAgainst(this.evenOdds(stage, magnitude) + this.indifference[stage - 1]);
  }

  placeThresholds(stage: number, magnitude: number): void {
    const evenOdds = this.evenOdds(stage, magnitude);
    const place = this.places.at(magnitude);
    this.freeBelow = evenOdds + valueAt(this.free[stage - 1], place);
    this.busyAbove = evenOdds + valueAt(this.busy[stage - 1], place);
  }
}
