/** Finds the bias at which one error rate just meets its limit, so that the other is as low as it can be. */

import type { FullScenario } from "../../model/scenario.js";
import { findCrossing } from "../../numerics/costly-search.js";
import type { Estimate } from "../../numerics/intervals.js";
import {
  LARGEST_BIAS,
  normalScore,
  type Rate,
  type Search,
  type Start,
  type Trial,
  type Tuning,
} from "./search.js";

/** A limit on one error rate. */
export interface RateLimit {
  readonly rate: Rate;
  readonly most: number;
  /** Whether it is the estimate that must meet the limit, or the upper end of its interval. */
  readonly end: "value" | "high";
  /** What messages call it. */
  readonly field: string;
}

interface Probe {
  x: number;
  y: number;
  trial: Trial;
}

/** After so many probes near the target, the search takes what it sees for noise, and asks for ever less. */
const PATIENCE = 6;

export function otherRate({ rate }: RateLimit): Rate {
  return rate === "missProbability" ? "falseAlarmProbability" : "missProbability";
}

/** The direction of the bias in which a rate rises. */
export function signOf(rate: Rate): number {
  return rate === "falseAlarmProbability" ? 1 : -1;
}

/** How far under its limit a rate may end: a small part of what is known about it. */
function slackOf({ value, low, high }: Estimate, most: number, spent: number): number {
  const doubt = (high - low) / 2 / Math.min(value, 1 - value) || 0;
  const loosened = Math.min(0.02, doubt / 20) * 2 ** Math.max(0, spent - PATIENCE);
  return Math.min(most, 1 - most) * Math.max(1e-9, Math.min(loosened, doubt, 0.5));
}

export function outOfReach({ field, most }: RateLimit, least: number, why: string): string {
  return `${field} must be at least ${least.toPrecision(3)}, ${why} (got ${most})`;
}

export function* meetRate(scenario: FullScenario, limit: RateLimit, start: Start): Search<Tuning> {
  const { rate, most, end } = limit;
  // The rate rises with x.
  const sign = signOf(rate);
  const rateOf = ({ trial }: Probe): number => trial.metrics[rate][end];
  const priceOf = ({ trial }: Probe): number => trial.metrics[otherRate(limit)].value;
  let first: Probe | undefined;
  function* probe(x: number): Search<Probe> {
    const trial = yield { ...scenario, busyBias: sign * x + 0 };
    const aim = most - slackOf(trial.metrics[rate], most, 0) / 2;
    const found = { x, y: normalScore(trial.metrics[rate][end]) - normalScore(aim), trial };
    first ??= found;
    return found;
  }
  const { close, below, above, step } = yield* findCrossing(
    probe,
    { start: sign * start.bias, step: start.step, lowest: -LARGEST_BIAS, highest: LARGEST_BIAS },
    (each, spent) =>
      rateOf(each) <= most && rateOf(each) >= most - slackOf(each.trial.metrics[rate], most, spent),
  );
  const ending = ({ trial }: Probe, fault?: string): Tuning => ({
    trial,
    next: { bias: trial.scenario.busyBias, step },
    fault,
  });
  if (close) return ending(close);
  if (!below) {
    const last = above as Probe;
    const fault = outOfReach(limit, rateOf(last), "the least that this scheme reaches at any busyBias");
    return { ...ending(last, fault), next: start };
  }
  // Every bias meets the limit. If none changes anything, as when ω = 1, the extreme one would only puzzle.
  if (!above) return ending(first && priceOf(first) <= priceOf(below) + 1e-9 ? first : below);
  if (priceOf(below) > 1 - 1e-9 && priceOf(above) < 1 - 1e-6) {
    const why = `since this scheme does better only by always declaring ${sign > 0 ? "free" : "busy"}`;
    return ending(above, outOfReach(limit, rateOf(above), why));
  }
  // On the very edge of a jump, rounding would decide the ties.
  const clear = yield* probe(below.x - 1e-9 * Math.max(Math.abs(below.x), start.step));
  return ending(priceOf(clear) <= priceOf(below) * (1 + 1e-6) && rateOf(clear) <= most ? clear : below);
}
