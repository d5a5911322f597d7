/** The table of metrics. Each is worked out from how slots ended, so a new one is a line here and its name. */
import { BUSY, FREE, forBoth, STATES, type State } from "../model/channel.js";
import {
  decisionCost,
  type Ending,
  primaryThroughput,
  secondaryThroughput,
  weightedThroughput,
} from "../model/costs.js";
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

/** `detectionProbability`, and the metrics that need some key of the scenario. `fairness` needs `sharing`. */
export type ExtraMetricName =
  | "detectionProbability"
  | "meanTicks"
  | "meanCollisions"
  | "meanChannels"
  | "meanDetectionDelay"
  | "fairness";

/**
 * A result's metrics, each with its interval. Those beyond the nine are written as patterns, which can be read as plain
 * keys, so that a result written by hand with only the nine still compiles.
 */
export type Metrics = Record<MetricName | `${ExtraMetricName}${string}`, Estimate>;

/** The share of the decisions in these states that are wrong, or with `isComplement` right. */
export interface RateLine {
  readonly errorsIn: readonly State[];
  readonly isComplement?: true;
}

/** The mean in a slot of a score, added over the channels. */
export interface MeanLine {
  score(scenario: FullScenario, ending: Ending): number;
  /** For a mean over something other than slots: how many of those an ending counts for. */
  readonly per?: Score;
  /** Whether a channel that is never sensed counts too, as if it were declared busy. */
  readonly countsUnsensed?: true;
  /** Whether a scenario has this metric, if not all do. */
  appliesTo?(scenario: FullScenario): unknown;
}

function costOfSlot(scenario: FullScenario, ending: Ending): number {
  return decisionCost(scenario, ending) + scenario.reportCost * Math.max(0, ending.reports - 1);
}

const METRICS: Record<Exclude<MetricName | ExtraMetricName, "fairness">, RateLine | MeanLine> = {
  errorProbability: { errorsIn: STATES },
  falseAlarmProbability: { errorsIn: [FREE] },
  missProbability: { errorsIn: [BUSY] },
  meanReports: { score: (_, { reports }) => reports },
  meanSensingTime: {
    score: ({ slot }, { reports, delay = 0, earlier = 0 }) => sensingTime(slot, reports, delay - earlier),
  },
  primaryThroughput: { score: primaryThroughput, countsUnsensed: true },
  secondaryThroughput: { score: secondaryThroughput },
  weightedThroughput: { score: weightedThroughput, countsUnsensed: true },
  expectedCost: { score: costOfSlot, countsUnsensed: true },
  detectionProbability: { errorsIn: [BUSY], isComplement: true },
  meanTicks: { score: (_, { ticks = 0 }) => ticks, appliesTo: ({ access }) => access },
  meanCollisions: {
    score: (_, { collisions = 0 }) => collisions,
    appliesTo: ({ access, actual }) => access || actual?.reportLoss !== undefined,
  },
  meanChannels: { score: () => 1, appliesTo: ({ channels }) => channels },
  meanDetectionDelay: {
    score: (_, { isUndetected }) => (isUndetected ? 1 : 0),
    per: ({ opensPeriod }) => (opensPeriod ? 1 : 0),
    appliesTo: ({ traffic }) => traffic,
  },
};

/** The metrics that a scenario has, in the order of a result. */
export function metricLines(scenario: FullScenario): [name: string, line: RateLine | MeanLine][] {
  return Object.entries(METRICS).filter(([, line]) => !("appliesTo" in line) || line.appliesTo?.(scenario));
}

export const isWrong: Score = ({ truth, declared }) => Number(truth !== declared);

/** What each metric that is a mean counts in a slot. */
export function scoresOf(scenario: FullScenario): Record<string, Score> {
  const scores: Record<string, Score> = {};
  for (const [name, line] of metricLines(scenario)) {
    if ("score" in line) scores[name] = (ending) => line.score(scenario, ending);
  }
  return scores;
}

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

/** The metrics of independent slots on one channel. */
export function metricsOf(
  scenario: FullScenario,
  { endings, weightedSum }: Findings,
  priorFree: number,
): Metrics {
  const prior = [priorFree, 1 - priorFree];
  const rates = forBoth((truth) => endings[truth].errorRate());
  const estimateOf = (line: RateLine | MeanLine): Estimate => {
    if ("score" in line) {
      const means = forBoth((truth) => endings[truth].mean((ending) => line.score(scenario, ending)));
      return weightedSum(means, prior);
    }
    const rate = line.errorsIn.length === 1 ? rates[line.errorsIn[0]] : weightedSum(rates, prior);
    return line.isComplement ? complement(rate) : rate;
  };
  return Object.fromEntries(metricLines(scenario).map(([name, line]) => [name, estimateOf(line)])) as Metrics;
}

export function mapValues<Name extends string, From, To>(
  values: Record<Name, From>,
  change: (value: From, name: Name) => To,
): Record<Name, To> {
  const entries = Object.entries(values) as [Name, From][];
  return Object.fromEntries(entries.map(([name, value]) => [name, change(value, name)])) as Record<Name, To>;
}
