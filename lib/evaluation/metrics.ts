/** Every metric is the mean, over slots, of a function of how the slot ended. */
import { BUSY, FREE, forBoth, type Pair, type State } from "../model/channel.js";
import {
  decisionCost,
  type Ending,
  primaryThroughput,
  secondaryThroughput,
  weightedThroughput,
} from "../model/costs.js";
import type { FullScenario } from "../model/scenario.js";
import { sensingTime } from "../model/slot.js";
import { type Estimate, proportion, sampleMean, weightedSum } from "../numerics/intervals.js";
import { fewestReports, mostReports } from "../schemes/catalogue.js";
import { chanceOfDeclaring, endingAt, type Outcomes, outcomeIndex, sumOver } from "./outcomes.js";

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

/** A result's metrics, each with its interval. */
export interface Metrics extends Record<MetricName, Estimate> {
  /** 1 − `missProbability`. */
  detectionProbability: Estimate;
  /** With `access`: the ticks that contention took. */
  meanTicks?: Estimate;
  /** With `access`: the mini-slots that were lost to collisions. */
  meanCollisions?: Estimate;
  /** With `channels`: the number that were sensed. */
  meanChannels?: Estimate;
}

type Score = (scenario: FullScenario, ending: Ending) => number;

const wrong: Score = (_, { truth, declared }) => Number(truth !== declared);

/** A metric is averaged over both states by the prior, unless it is `given` one. */
const METRICS: Record<MetricName, { score: Score; given?: State }> = {
  errorProbability: { score: wrong },
  falseAlarmProbability: { score: wrong, given: FREE },
  missProbability: { score: wrong, given: BUSY },
  meanReports: { score: (_, { reports }) => reports },
  meanSensingTime: { score: ({ slot }, { reports }) => sensingTime(slot, reports) },
  primaryThroughput: { score: primaryThroughput },
  secondaryThroughput: { score: secondaryThroughput },
  weightedThroughput: { score: weightedThroughput },
  expectedCost: {
    score: (scenario, ending) =>
      decisionCost(scenario, ending) + scenario.reportCost * Math.max(0, ending.reports - 1),
  },
};

/** Exact probabilities, with what is known of their error. */
export interface ExactOutcomes {
  readonly chances: Outcomes;
  /** Differences from other approximations. A metric's error is taken as the sum of their effects on it. */
  readonly errorTerms: readonly Outcomes[];
  /** A bound on the probability that was left out. */
  readonly neglected: number;
}

/** The first outcome that can occur. Those after it can too. */
function firstPossible(scenario: FullScenario): number {
  return outcomeIndex(fewestReports(scenario), FREE);
}

/** `inState` estimates a metric's mean in one state, from its value at each possible outcome. */
function metricsBy(
  scenario: FullScenario,
  inState: (truth: State, values: number[], score: Score) => Estimate,
  combine: (estimates: Pair<Estimate>, weights: Pair<number>) => Estimate,
): Metrics {
  const first = firstPossible(scenario);
  const length = outcomeIndex(mostReports(scenario), BUSY) + 1 - first;
  const estimate = ({ score, given }: (typeof METRICS)[MetricName]): Estimate => {
    const of = (truth: State): Estimate =>
      inState(
        truth,
        Array.from({ length }, (_, i) => score(scenario, endingAt(first + i, truth))),
        score,
      );
    return given === undefined
      ? combine(forBoth(of), [scenario.priorFree, 1 - scenario.priorFree])
      : of(given);
  };
  const metrics = Object.fromEntries(METRIC_NAMES.map((name) => [name, estimate(METRICS[name])]));
  const { value, low, high } = metrics.missProbability;
  return { ...metrics, detectionProbability: { value: 1 - value, low: 1 - high, high: 1 - low } } as Metrics;
}

/** With 95% intervals. */
export function metricsOfCounts(scenario: FullScenario, counts: Pair<Outcomes>): Metrics {
  const first = firstPossible(scenario);
  const inState = (truth: State, values: number[], score: Score): Estimate =>
    score === wrong
      ? proportion(chanceOfDeclaring(counts[truth], truth === FREE ? BUSY : FREE), sumOver(counts[truth]))
      : sampleMean(values, Array.from(counts[truth].subarray(first)));
  return metricsBy(scenario, inState, weightedSum);
}

/** With their numerical error. */
export function metricsOfChances(scenario: FullScenario, computed: Pair<ExactOutcomes>): Metrics {
  const first = firstPossible(scenario);
  const inState = (truth: State, values: number[]): Estimate => {
    const { chances, errorTerms, neglected } = computed[truth];
    const least = values.reduce((a, b) => Math.min(a, b));
    const most = values.reduce((a, b) => Math.max(a, b));
    const aboveLeast = (outcomes: Outcomes): number =>
      sumOver(outcomes.subarray(first), (i) => values[i] - least);
    const value = Math.min(most, least + aboveLeast(chances));
    const rounding = 1e-11 * Math.abs(value);
    const margin = errorTerms.reduce(
      (sum, errorTerm) => sum + Math.abs(aboveLeast(errorTerm)),
      neglected * (most - least) + rounding,
    );
    return { value, low: Math.max(least, value - margin), high: Math.min(most, value + margin) };
  };
  return metricsBy(scenario, inState, ([free, busy], [ifFree, ifBusy]) => {
    const mean = (part: keyof Estimate): number => ifFree * free[part] + ifBusy * busy[part];
    return { value: mean("value"), low: mean("low"), high: mean("high") };
  });
}
