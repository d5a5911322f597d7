/**
 * What the searches for a bias share. A search is a generator that yields scenarios and is answered with their
 * scores, so one search serves the exact method, a simulation on many threads, and a count over recorded slots.
 */
import { FREE } from "../../model/channel.js";
import { channelsOf } from "../../model/channel-sequence.js";
import { Network } from "../../model/network.js";
import type { FullScenario } from "../../model/scenario.js";
import { placed } from "../../model/world/map.js";
import type { Metrics } from "../metrics.js";

/** What a search needs to know of a scenario that it tried. A `Result` will do. */
export interface Trial {
  readonly scenario: FullScenario;
  readonly metrics: Pick<
    Metrics,
    "falseAlarmProbability" | "missProbability" | "errorProbability" | "expectedCost"
  >;
}

/** A trial with every metric. */
export interface Measured extends Trial {
  readonly metrics: Metrics;
}

export const RATES = ["falseAlarmProbability", "missProbability"] as const;

export type Rate = (typeof RATES)[number];

export type Search<Found, Reply extends Trial = Trial> = Generator<FullScenario, Found, Reply>;

/** Where to start looking, and how much bias moves an error rate by about one normal score. */
export interface Start {
  readonly bias: number;
  readonly step: number;
}

/** How a search ended. A like search does well to start from `next`. */
export interface Tuning {
  readonly trial: Trial;
  readonly next: Start;
  /** Why the trial falls short of the target, if it does. */
  readonly fault?: string;
}

export const LARGEST_BIAS = 1e12;

export function clampedBias(bias: number): number {
  return Math.max(-LARGEST_BIAS, Math.min(LARGEST_BIAS, bias));
}

/** The bias that cancels the prior, and the spread of the best sensor's LLR: a start that suits every SNR. */
export function evenOdds(scenario: FullScenario): Start {
  // Any one placement of an area will do.
  const [channel] = channelsOf(placed(scenario, 1));
  const { priorFree } = channel;
  const step = new Network(channel).laws[0].given[FREE].deviation;
  return { bias: Math.log(priorFree / (1 - priorFree)), step: step > 0 && step < LARGEST_BIAS ? step : 1 };
}

/** Roughly the normal quantile (Pólya's form). On this scale an error rate is nearly a straight line in the bias. */
export function normalScore(chance: number): number {
  const [rarer, offset] = [Math.min(chance, 1 - chance), 2 * chance - 1];
  const log = rarer < 0.25 ? Math.log(4 * Math.max(0, rarer) * (1 - rarer)) : Math.log1p(-offset * offset);
  return Math.sign(offset) * Math.sqrt((-Math.PI / 2) * log);
}

/** The inverse of `normalScore`. */
export function chanceOfScore(score: number): number {
  const log = (-2 / Math.PI) * score * score;
  const rarer = Math.exp(log) / (2 + 2 * Math.sqrt(-Math.expm1(log)));
  return score < 0 ? rarer : 1 - rarer;
}
