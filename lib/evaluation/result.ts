import type { FullScenario } from "../model/scenario.js";
import type { Metrics } from "./metrics.js";

/** One sensor's share of the work. `…Low` and `…High` are the ends of a 95% interval. */
export type SensorRow = {
  sensor: number;
  /** Where it stands, on a map with `positions`. */
  x?: number;
  y?: number;
  /** The chance that a report of its reaches the centre in a slot. */
  reportProbability: number;
  reportProbabilityLow: number;
  reportProbabilityHigh: number;
  /** With `sharing`: its part of `secondaryThroughput`. */
  throughput?: number;
  throughputLow?: number;
  throughputHigh?: number;
};

/** What `evaluate` found. */
export interface Result {
  /** The version of this layout, for results that are saved as JSON. */
  formatVersion: 1;
  /** The method that was used. */
  method: "exact" | "monte-carlo";
  /** The scenario, with its defaults filled in. */
  scenario: FullScenario;
  metrics: Metrics;
  /** In each state, entry k is the probability of exactly k reports. */
  reportDistribution: { free: number[]; busy: number[] };
  /** The slots that were simulated, half in each state unless `traffic` sets the states. */
  slots?: number;
  /** The seed of the simulation. */
  seed?: number;
  /** Set if the slots were drawn so that errors are common, and weighted back. */
  importanceSampling?: true;
  /** Set if the simulation shows that one of its own intervals cannot be trusted. It says which, and why. */
  warning?: string;
  /** The `expectedCost` that the design of `dp-optimal` or `unordered` foresaw, when the world is as it assumed. */
  predictedCost?: number;
  /** With the option `perSensor`: a row for each sensor. */
  perSensor?: SensorRow[];
}
