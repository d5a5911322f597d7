/** A scheme is written once, as a rule. Simulation, exact evaluation, traces and replay all run that rule. */
import { BUSY, FREE, type State } from "../model/channel.js";
import type { Group, Network } from "../model/network.js";
import type { FullScenario } from "../model/scenario.js";
import type { Distribution } from "../numerics/distribution.js";
import type { Work } from "../numerics/work.js";
import type { Participants } from "./slot/source.js";

export const GO_ON = 2;

export type Decision = State | typeof GO_ON;

/** What a rule is shown in place of an LLR when a polled sensor keeps silent. */
export const SILENCE = Number.NaN;

/** A sensor keeps silent if its LLR lies between the two levels. `silence` is the evidence of that. */
export interface Censor {
  readonly low: number;
  readonly high: number;
  readonly silence: number;
}

/** Chances that a formula gives, and the tolerance of the tables that it read. */
export interface ClosedForm {
  readonly chances: readonly number[];
  readonly tolerance: number | undefined;
}

/** An LLR cut to ±`clip`. */
export function clipped(llr: number, clip: number): number {
  return Math.abs(llr) > clip ? Math.sign(llr) * clip : llr;
}

/** Whether the sensor keeps silent when it is polled. */
export function keepsSilent(rule: Rule, llr: number, sensor: number): boolean {
  const censor = rule.censorOf?.(sensor);
  return censor !== undefined && llr > censor.low && llr < censor.high;
}

/**
 * A reason to stop: the sum is below a bound, for free, or above it, for busy. The bound depends on the latest magnitude.
 * With `silence`, it is lowered by that for each sensor that has not been heard, by its kind.
 */
export interface StopTest {
  readonly decision: State;
  bound(magnitude: number): number;
  readonly silence?: (kind: number, magnitude: number) => number;
}

/** One stage of a rule, in the form that tables can hold. The first test that passes ends the slot. */
export interface StageForm {
  evidence(llr: number): number;
  readonly tests: readonly StopTest[];
}

/** What a rule is designed for: the sensors that take part in a slot. */
export interface Problem {
  readonly scenario: FullScenario;
  readonly network: Network;
  /** The sensors present, by SNR. Equal sensors are one group. */
  readonly groups: readonly Group[];
  /** M, or M̄ under fading. */
  readonly sensors: number;
  /** K, or min(K, M̄). For a baseline that hears every sensor, their number. */
  readonly maxReports: number;
  /** η = log(π₀/(1 − π₀)), less the scenario's bias. */
  readonly threshold: number;
  /** The most that one report may add, which is infinite unless the scenario sets `clip`. */
  readonly clip: number;
}

/** Sees a slot's reports one at a time. It holds one slot's state, and stage 1 starts a new slot. */
export abstract class Rule {
  /** The statistic after the latest report, and the thresholds that it was compared with. */
  sum = Number.NaN;
  freeBelow = Number.NaN;
  busyAbove = Number.NaN;

  /** For a programme: the expected cost that its design arrived at, with no `busyBias`. */
  readonly estimatedCost?: number;

  constructor(readonly maxReports: number) {}

  abstract observe(stage: number, llr: number, sensor: number): Decision;

  /** The same decision as `observe`, for a caller that will not read the thresholds. */
  decide(stage: number, llr: number, sensor: number): Decision {
    return this.observe(stage, llr, sensor);
  }

  /** Its decision if no report follows the latest. Without this, the centre decides on the true log-odds. */
  conclude?(stage: number, magnitude: number): State;

  /** Takes another η for the slots to come. A rule without this is designed anew for it. */
  moveThreshold?(threshold: number): void;

  /** Learns who takes part in the slot that is about to start. */
  meet?(present: Participants): void;

  /** For a rule whose sensors may keep silent: when this one does. */
  censorOf?(sensor: number): Censor;

  /** For a rule that can be exported. */
  formOf?(stage: number): StageForm;

  protected declareAgainst(threshold: number): State {
    return this.sum < threshold ? FREE : BUSY;
  }

  /** A tie with a threshold goes on, and a tie at the last stage declares busy. */
  protected compare(stage: number): Decision {
    if (this.sum < this.freeBelow) return FREE;
    return this.sum > this.busyAbove || stage === this.maxReports ? BUSY : GO_ON;
  }
}

/**
 * A rule that adds up a function of each report, and compares the sum with two thresholds that depend only
 * on the stage and the latest magnitude. Any rule of this form can be evaluated exactly.
 */
export abstract class ThresholdRule extends Rule {
  constructor(
    maxReports: number,
    protected readonly clip: number = Infinity,
  ) {
    super(maxReports);
  }

  /** What this report adds to the sum. */
  evidence(_stage: number, llr: number): number {
    return clipped(llr, this.clip);
  }

  /** Whether that is the LLR itself. */
  get addsLlrs(): boolean {
    return this.clip === Infinity && this.evidence === ThresholdRule.prototype.evidence;
  }

  /** Sets `freeBelow` and `busyAbove`. */
  abstract placeThresholds(stage: number, magnitude: number): void;

  /**
   * For a rule that polls all `maxReports` sensors: the chances of free and of busy, when LLRs follow this law.
   * If sensors may stay silent, those two for each number of reports from 0 up.
   */
  closedForm?(law: Distribution): Work<ClosedForm>;

  observe(stage: number, llr: number): Decision {
    this.sum = (stage === 1 ? 0 : this.sum) + this.evidence(stage, llr);
    this.placeThresholds(stage, Math.abs(llr));
    return this.compare(stage);
  }

  override formOf(stage: number): StageForm {
    const placed = (magnitude: number): this => {
      this.placeThresholds(stage, magnitude);
      return this;
    };
    return {
      evidence: (llr) => this.evidence(stage, llr),
      tests: [
        { decision: FREE, bound: (magnitude) => placed(magnitude).freeBelow },
        { decision: BUSY, bound: (magnitude) => placed(magnitude).busyAbove },
      ],
    };
  }

  /** The thresholds of a rule that waits for the last report, and then compares the sum with `threshold`. */
  protected waitThenCompare(stage: number, threshold: number): void {
    const last = stage === this.maxReports;
    this.freeBelow = last ? threshold : -Infinity;
    this.busyAbove = last ? threshold : Infinity;
  }
}
