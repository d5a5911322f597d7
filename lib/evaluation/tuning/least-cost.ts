/**
 * Finds the bias with the lowest expected cost. The cost is flat wherever a scheme always gives one answer, so the
 * search starts where the two error rates are equal, walks out both ways, and refines the best point that it saw.
 */
import type { FullScenario } from "../../model/scenario.js";
import { type Candidate, findCrossing, lowestOf, refineMinimum } from "../../numerics/costly-search.js";
import type { Estimate } from "../../numerics/intervals.js";
import { schemeOf } from "../../schemes/catalogue.js";
import {
  clampedBias,
  LARGEST_BIAS,
  normalScore,
  type Search,
  type Start,
  type Trial,
  type Tuning,
} from "./search.js";

const PLATEAU_TRIES = 10;

interface Scored extends Candidate {
  readonly trial: Trial;
}

/** The cost, less any part that no bias changes and that would drown a rare error in rounding. */
export function costOf({ scenario, metrics }: Trial): Estimate {
  const hasFixedReports = schemeOf(scenario).hears !== "enough" && !scenario.channels;
  return hasFixedReports && scenario.objective === "error" ? metrics.errorProbability : metrics.expectedCost;
}

/** Rises with the bias, and is 0 where false alarms are as likely as misses. */
export function imbalance({ metrics }: Trial): number {
  return normalScore(metrics.falseAlarmProbability.value) - normalScore(metrics.missProbability.value) || 0;
}

/** A trial as a point to minimise over. Costs of error span many decades, and so go by their logs. */
function scored(x: number, trial: Trial): Scored {
  const { value, low, high } = costOf(trial);
  const slack = Math.max((high - low) / 20, 1e-10 * Math.abs(value));
  if (trial.scenario.objective !== "error") return { x, y: value, slack, trial };
  return { x, y: Math.log(value), slack: value > 0 ? slack / value : 0, trial };
}

/** Whether more bias in this direction could still lower the cost below the best so far. */
function isWorthGoingOn(last: Scored, best: Scored, direction: number): boolean {
  const { scenario, metrics } = last.trial;
  const { value } = direction > 0 ? metrics.falseAlarmProbability : metrics.missProbability;
  const weight = direction > 0 ? scenario.priorFree : 1 - scenario.priorFree;
  if (scenario.objective === "error" && weight * value >= costOf(best.trial).value) return false;
  return Math.abs(last.x) < LARGEST_BIAS && value < (last === best ? 1 - 1e-12 : 0.999);
}

/** The chance of the commoner error. It is 1 where the scheme always gives one answer. */
function commonerError({ trial: { metrics } }: Scored): number {
  return Math.max(metrics.falseAlarmProbability.value, metrics.missProbability.value);
}

/** If always giving one answer is the best so far, a shallow valley may lie just before that begins: where to look. */
function beforePlateau(points: readonly Scored[], middle: Scored): number | undefined {
  const isFlat = (point: Scored): boolean => commonerError(point) > 1 - 1e-9;
  const best = lowestOf(points);
  const outwards = points.toSorted((a, b) => (best.x - middle.x) * (a.x - b.x));
  const inner = outwards.findLastIndex((point) => !isFlat(point));
  if (!isFlat(best) || inner < 0 || commonerError(outwards[inner]) > 1 - 1e-5) return undefined;
  return outwards[inner + 1] && (outwards[inner].x + outwards[inner + 1].x) / 2;
}

/** With `isNear`, the start is that of a like search, and only its surroundings are looked at. */
export function* leastCost(scenario: FullScenario, start: Start, isNear: boolean): Search<Tuning> {
  const points: Scored[] = [];
  function* probe(bias: number): Search<Scored> {
    const busyBias = clampedBias(bias);
    const known = points.find(({ x }) => x === busyBias);
    if (!known) points.push(scored(busyBias, yield { ...scenario, busyBias }));
    return known ?? points[points.length - 1];
  }
  function* balance(bias: number): Search<Scored> {
    const point = yield* probe(bias);
    return { ...point, y: imbalance(point.trial) / 2 };
  }
  const range = { start: start.bias, step: start.step, lowest: -LARGEST_BIAS, highest: LARGEST_BIAS };
  const { close, below, above, step } = yield* findCrossing(
    balance,
    range,
    ({ y }) => isNear || Math.abs(y) < 0.25,
  );
  const middle = yield* probe((close ?? below ?? above)?.x ?? 0);
  // Across a jump the measured step is next to nothing.
  const firstStride = (close ? step : start.step) / (isNear ? 4 : 2);
  for (const direction of [1, -1]) {
    for (let last = middle, stride = firstStride, strides = 1; ; stride *= strides++ < 6 ? 2 : 16) {
      last = yield* probe(last.x + direction * stride);
      const best = lowestOf(points);
      if ((isNear && last !== best) || !isWorthGoingOn(last, best, direction)) break;
    }
  }
  for (let tries = 0; tries < PLATEAU_TRIES; tries++) {
    const bias = beforePlateau(points, middle);
    if (bias !== undefined) yield* probe(bias);
  }
  // Many schemes are at their best with no bias, and a gain too small to measure does not change that.
  const unbiased = yield* probe(0);
  const best = yield* refineMinimum(probe, points);
  const { x, trial } = unbiased.y <= best.y + best.slack ? unbiased : best;
  return { trial, next: { bias: x, step: close ? step : start.step } };
}
