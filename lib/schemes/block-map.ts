/**
 * The paper's `block_detector`: hear K reports, then declare busy if S_K + (M − K) ρ(|y_K|) ≥ η.
 * With `clip`, S_K adds the clipped reports, and ρ is still taken at the magnitude as it was sent.
 */
import type { State } from "../model/channel.js";
import { type Silence, silenceOf } from "../model/ranking/silence.js";
import { type Problem, ThresholdRule } from "./rule.js";

/** An early stop must clear its bound by this share, so that rounding cannot turn a tie into a decision. */
export const MARGIN = 1e-12;

export class BlockMap extends ThresholdRule {
  protected readonly silence: Silence;
  /** M − K */
  protected readonly unheard: number;
  /** η */
  protected threshold: number;
  protected margin = MARGIN;

  constructor({ groups, sensors, maxReports, threshold, clip }: Problem) {
    super(maxReports, clip);
    this.silence = silenceOf(groups[0].law);
    this.unheard = sensors - maxReports;
    this.threshold = threshold;
  }

  override moveThreshold(threshold: number): void {
    this.threshold = threshold;
  }

  placeThresholds(stage: number, magnitude: number): void {
    this.waitThenCompare(stage, this.threshold - this.unheard * this.silence.rho.at(magnitude));
  }

  override conclude(stage: number, magnitude: number): State {
    const silent = this.unheard + this.maxReports - stage;
    return this.declareAgainst(this.threshold - silent * this.silence.rho.at(magnitude));
  }

  /** Stops once the block statistic is bound to end on one side of η, if it can still change by so much. */
  protected stopBeyond(mostRise: number, mostFall: number): void {
    const { threshold, margin } = this;
    const slack = margin * (Math.abs(threshold) + Math.abs(mostRise) + Math.abs(mostFall));
    this.freeBelow = threshold - mostRise - slack;
    this.busyAbove = threshold + mostFall + slack;
  }
}
