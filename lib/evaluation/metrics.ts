/** Every metric is the mean, over slots, of a function of how the slot ended. */
import { BUSY, FREE, forBoth } from "../model/channel.js";
import { decisionCost, primaryThroughput, secondaryThroughput, weightedThroughput } from "../model/costs.js";
import type { FullScenario } from "../model/scenario.js";
import { sensingTime } from "../model/slot.js";
import type { Estimate } from "../numerics/intervals.js";
import type { Findings, Score } from "./engine.js";
import type { Outcomes } from "./outcomes.js";

export const METRIC_NAMES = [
  "errorProbability",
  "falseAlarmProbability",
  "missProbability",
  "meanReports",
  "meanSensingTime",
  "primaryThroughput",
  "secondaryThroughput",
  "weightedThroughput",
  "expectedCost",
] as const;

/** The name of one of the nine metrics that are measured in every slot. */
export type MetricName = (typeof METRIC_NAMES)[number];

/** The metrics that came after those nine. The last three need `access` or `channels`. */
export type LaterMetricName = "detectionProbability" | "meanTicks" | "meanCollisions" | "meanChannels";

/**
 * A result's metrics, each with its interval. Beside the nine, it has `detectionProbability`; with `access`, `meanTicks`
 * and `meanCollisions`; and with `channels`, `meanChannels`. These are written as patterns, which can be read as plain
 * keys, so that a result written by hand with only the nine still compiles.
 */
export type Metrics = Record<MetricName | `${LaterMetricName}${string}`, Estimate>;

export const isWrong: Score = ({ truth, declared }) => Number(truth !== declared);

/** What each metric but the error rates counts in a slot. */
export function scoresOf(scenario: FullScenario): Record<Exclude<MetricName, `${string}Probability`>, Score> {
  return {
    meanReports: ({ reports }) => reports,
    meanSensingTime: ({ reports, delay }) => sensingTime(scenario.slot, reports, delay),
    primaryThroughput: (ending) => primaryThroughput(scenario, ending),
    secondaryThroughput: (ending) => secondaryThroughput(scenario, ending),
    weightedThroughput: (ending) => weightedThroughput(scenario, ending),
    expectedCost: (ending) =>
      decisionCost(scenario, ending) + scenario.reportCost * Math.max(0, ending.reports - 1),
  };
}

const CONTENTION_SCORES: Record<"meanTicks" | "meanCollisions", Score> = {
  meanTicks: ({ ticks = 0 }) => ticks,
  meanCollisions: ({ collisions = 0 }) => collisions,
};

/** Exact probabilities, with what is known of their error. */
export interface ExactOutcomes {
  readonly chances: Outcomes;
  /** Differences from other approximations. A metric's error is taken as the sum of their effects on it. */
  readonly errorTerms: readonly Outcomes[];
  /** A bound on the probability that was left out. */
  readonly neglected: number;
}

export function complement({ value, low, high }: Estimate): Estimate {
  return { value: 1 - value, low: 1 - high, high: 1 - low };
}

export function metricsOf(scenario: FullScenario, { endings, weightedSum }: Findings): Metrics {
  const prior = [scenario.priorFree, 1 - scenario.priorFree];
  const means = <Name extends string>(scores: Record<Name, Score>): Record<Name, Estimate> =>
    mapValues(scores, (score) =>
      weightedSum(
        forBoth((truth) => endings[truth].mean(score)),
        prior,
      ),
    );
  const rates = forBoth((truth) => endings[truth].errorRate());
  return {
    errorProbability: weightedSum(rates, prior),
    falseAlarmProbability: rates[FREE],
    missProbability: rates[BUSY],
    ...means(scoresOf(scenario)),
    detectionProbability: complement(rates[BUSY]),
    ...(scenario.access && means(CONTENTION_SCORES)),
  };
}

export function mapValues<Name extends string, From, To>(
  values: Record<Name, From>,
  change: (value: From, name: Name) => To,
): Record<Name, To> {
  const entries = Object.entries(values) as [Name, From][];
  return Object.fromEntries(entries.map(([name, value]) => [name, change(value, name)])) as Record<Name, To>;
}
