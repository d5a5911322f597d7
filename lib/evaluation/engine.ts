/** What `evaluate` asks of a way to evaluate a scenario: whether it applies, what it would cost, and to run. */
import type { Pair } from "../model/channel.js";
import type { Ending } from "../model/costs.js";
import type { FullScenario } from "../model/scenario.js";
import type { Estimate } from "../numerics/intervals.js";
import type { FusionCentre } from "../schemes/fusion-centre.js";
import type { FullOptions } from "./options.js";
import type { Outcomes } from "./outcomes.js";
import type { Result } from "./result.js";

/** Anything that can be measured in a slot. */
export type Score = (ending: Ending) => number;

/** How slots end in one state, as far as an engine could find out. */
export interface Endings {
  /** The chance of each outcome, or numbers in proportion to it. */
  readonly outcomes: Outcomes;
  mean(score: Score): Estimate;
  errorRate(): Estimate;
}

export interface Findings {
  readonly endings: Pair<Endings>;
  /** Joins estimates that were found apart. */
  weightedSum(estimates: readonly Estimate[], weights: readonly number[]): Estimate;
  /** What a result says of how they were found. */
  readonly record: Pick<Result, "slots" | "seed" | "importanceSampling" | "warning">;
}

export interface Engine {
  /** Why it cannot evaluate this scenario, as the message of an InputError, if it cannot. */
  obstacle(scenario: FullScenario, options: FullOptions): string | undefined;
  /** A rough guess at its time on one thread, good enough to tell small jobs from large ones. */
  seconds(scenario: FullScenario, options: FullOptions): number;
  run(centre: FusionCentre, options: FullOptions, signal: AbortSignal): Promise<Findings>;
}
