/** What `evaluate` asks of a way to evaluate a scenario: whether it applies, what it would cost, and to run. */
import type { FullScenario } from "../model/scenario.js";
import type { FusionCentre } from "../schemes/fusion-centre.js";
import type { FullOptions } from "./options.js";
import type { Result } from "./result.js";

/** The part of a result that an engine finds. */
export type Findings = Omit<Result, "formatVersion" | "method" | "scenario" | "predictedCost">;

export interface Engine {
  /** Why it cannot evaluate this scenario, as the message of an InputError, if it cannot. */
  obstacle(scenario: FullScenario, options: FullOptions): string | undefined;
  /** A rough guess at its time on one thread, good enough to tell small jobs from large ones. */
  seconds(scenario: FullScenario, options: FullOptions): number;
  run(centre: FusionCentre, options: FullOptions, signal: AbortSignal): Promise<Findings>;
}
