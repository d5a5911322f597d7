/**
 * Where the bias that truly meets a limit may lie: between the bias at which the upper end of the rate's interval
 * meets it, and that at which the lower end does.
 */
import type { Estimate } from "../../numerics/intervals.js";
import type { IdealBias, Place } from "./bias-error.js";
import { type RateLimit, signOf } from "./meet-rate.js";
import { clampedBias, evenOdds, type Measured, normalScore, type Search } from "./search.js";

/** The most trials that are added for one end. */
const MOST_TRIALS = 6;
/** Trials whose rates are within so many margins of each other are near enough to interpolate between. */
const NEAR = 4;
/** A change of the rate within this share of the LLR's spread is a jump. */
const JUMP = 1e-7;

/** How far a trial's rate is above the limit, in normal scores. */
type Excess = (trial: Measured) => number;

function excessOf({ rate, most }: Pick<RateLimit, "rate" | "most">, end: keyof Estimate): Excess {
  return ({ metrics }) => normalScore(metrics[rate][end]) - normalScore(most);
}

/** Going from one trial towards the limit: the last trial before it is passed, and the first after, if any is. */
function bracket(rising: readonly Measured[], start: Measured, excess: Excess): [Measured, Measured?] {
  const isUnder = excess(start) <= 0;
  const ordered = isUnder ? rising : rising.toReversed();
  const path = ordered.slice(ordered.indexOf(start));
  const passed = path.findIndex((trial) => excess(trial) <= 0 !== isUnder);
  return passed < 0 ? [path[path.length - 1]] : [path[passed - 1], path[passed]];
}

function between(inner: Measured, outer: Measured, excess: Excess): Required<Place> {
  const share = excess(inner) / (excess(inner) - excess(outer));
  return { from: inner.metrics, to: outer.metrics, share: Number.isNaN(share) ? 0.5 : share };
}

/** `tried` holds the trials of the search that led to `found`, and `step` is the bias that moves one normal score. */
export function* idealForRate(
  found: Measured,
  tried: readonly Measured[],
  limit: RateLimit,
  step: number,
): Search<IdealBias, Measured> {
  const sign = signOf(limit.rate);
  const xOf = ({ scenario }: Measured): number => sign * scenario.busyBias;
  const trials = tried.filter(({ scenario }) => scenario.votes === found.scenario.votes);
  const spread = evenOdds(found.scenario).step;
  const { low, high } = found.metrics[limit.rate];
  const margin = Math.min(1, (normalScore(high) - normalScore(low)) / 2);

  function* placeOf(end: keyof Estimate): Search<Place, Measured> {
    const excess = excessOf(limit, end);
    for (let added = 0; ; added++) {
      trials.sort((a, b) => xOf(a) - xOf(b));
      const [inner, outer] = bracket(trials, found, excess);
      const [x, y] = [xOf(inner), excess(inner)];
      let next: number;
      if (outer) {
        const [place, width, rise] = [
          between(inner, outer, excess),
          xOf(outer) - x,
          Math.abs(excess(outer) - y),
        ];
        const isJump = rise > margin && Math.abs(width) < JUMP * spread;
        const isNear = rise <= NEAR * margin || Math.min(Math.abs(y), Math.abs(excess(outer))) < margin / 4;
        if (isNear && !isJump) return place;
        if (isJump || added === MOST_TRIALS) return { from: (y <= 0 ? inner : outer).metrics };
        next = x + width * Math.max(0.1, Math.min(0.9, place.share));
      } else {
        // Beside a jump the measured step is next to nothing, which shows as a rate that does not move.
        const isFlat = added > 0 && y === excess(found);
        const wanted = (Math.min(1, Math.abs(y)) + margin) * (isFlat ? Math.max(step, spread) : step);
        next = clampedBias(x + (y <= 0 ? 1 : -1) * Math.max(wanted, 2 * Math.abs(x - xOf(found))));
        if (next === x || added === MOST_TRIALS) return { from: inner.metrics };
      }
      trials.push(yield { ...found.scenario, busyBias: sign * next });
    }
  }
  const ends = [yield* placeOf("high"), yield* placeOf("low")];
  return { centre: yield* placeOf("value"), ends };
}

/** The same for one point of a curve, in order of rising bias, with its own false-alarm rate as the limit. */
export function idealOnCurve(point: Measured, curve: readonly Measured[]): IdealBias {
  const limit = { rate: "falseAlarmProbability", most: point.metrics.falseAlarmProbability.value } as const;
  const placeOf = (end: keyof Estimate): Place => {
    const excess = excessOf(limit, end);
    const [inner, outer] = bracket(curve, point, excess);
    return outer ? between(inner, outer, excess) : { from: inner.metrics };
  };
  // A point with no false alarms, or nothing else, lies somewhere off the end of the curve.
  const isInside = limit.most > 0 && limit.most < 1;
  return { centre: { from: point.metrics }, ends: isInside ? [placeOf("high"), placeOf("low")] : [] };
}
