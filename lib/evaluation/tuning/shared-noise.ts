/** How a simulated metric's noise is tied to that of the two error rates, which were counted on the same slots. */
import { BUSY, FREE, type State } from "../../model/channel.js";
import type { Estimate } from "../../numerics/intervals.js";
import type { Score } from "../engine.js";
import { scoresOf } from "../metrics.js";
import type { Measured, Rate } from "./search.js";

/** What a metric gains for each unit of either error rate, if nothing else changes. */
export type Effects = Record<Rate, number>;

export const marginOf = ({ low, high }: Estimate): number => (high - low) / 2;

export function effectsOn(name: string, { scenario, metrics }: Measured): Effects {
  const prior = [scenario.priorFree, 1 - scenario.priorFree];
  const score: Score | undefined = scoresOf(scenario)[name];
  const reports = metrics.meanReports.value / (metrics.meanChannels?.value ?? 1);
  const ofError = (truth: State, declared: State): number =>
    score
      ? prior[truth] * (score({ truth, declared, reports }) - score({ truth, declared: truth, reports }))
      : 0;
  const ofRates: Record<string, number[] | undefined> = {
    errorProbability: prior,
    falseAlarmProbability: [1, 0],
    missProbability: [0, 1],
    detectionProbability: [0, -1],
  };
  const [falseAlarmProbability, missProbability] = ofRates[name] ?? [
    ofError(FREE, BUSY),
    ofError(BUSY, FREE),
  ];
  return { falseAlarmProbability, missProbability };
}

/**
 * The covariance of the two rates, in squared margins: what the error probability's margin has beyond theirs.
 * Independent slots give 0. Placements give more, since a poor one raises both rates.
 */
function covarianceOfRates({ scenario: { priorFree, channels }, metrics }: Measured): number {
  if (channels) return 0;
  const above = ({ value, high }: Estimate): number => high - value;
  const free = priorFree * above(metrics.falseAlarmProbability);
  const busy = (1 - priorFree) * above(metrics.missProbability);
  const excess = (above(metrics.errorProbability) ** 2 - free ** 2 - busy ** 2) / 2;
  return Math.max(0, Math.min(excess, free * busy)) / (priorFree * (1 - priorFree));
}

/** How far off a metric is expected to be, for each unit that one rate is off: the slope of their regression. */
export function noiseSharedWith(rate: Rate, name: string, trial: Measured): number {
  const { [rate]: direct, ...other } = effectsOn(name, trial);
  const margin = marginOf(trial.metrics[rate]);
  const slope = direct + (Object.values<number>(other)[0] * covarianceOfRates(trial)) / margin ** 2;
  const steepest = marginOf(trial.metrics[name as Rate]) / margin;
  return Math.max(-steepest, Math.min(steepest, slope)) || 0;
}
