/**
 * A simulated search finds its bias on noisy slots, and so misses the ideal bias a little. This widens each metric's
 * interval until it holds the metric at the ideal bias too. With m for a metric and F for the limited rate,
 *
 *   error of m = (its noise that F does not share) + (β − dm/dF) × (error of F),
 *
 * where β is the noise that it does share. The two terms are independent, so their margins add in quadrature.
 */
import type { Estimate } from "../../numerics/intervals.js";
import { complement, type Metrics, mapValues } from "../metrics.js";
import { chanceOfScore, type Measured, normalScore, RATES, type Rate } from "./search.js";
import { effectsOn, marginOf, noiseSharedWith } from "./shared-noise.js";

/** A bias that lies some share of the way from one trial to another. With no `to`, it is that of `from` itself. */
export interface Place {
  readonly from: Metrics;
  readonly to?: Metrics;
  readonly share?: number;
}

/** Where the ideal bias is likeliest, and the ends of its 95% interval. */
export interface IdealBias {
  readonly centre: Place;
  readonly ends: readonly Place[];
}

function rateAt({ from, to = from, share = 0 }: Place, rate: Rate): number {
  const [start, end] = [from[rate].value, to[rate].value];
  const score = normalScore(start) + share * (normalScore(end) - normalScore(start));
  return Number.isFinite(score) && share > 0 ? chanceOfScore(score) : start + share * (end - start);
}

/** The error rates are nearly straight in normal scores, and the rest of a metric is taken to be straight as it is. */
function valueAt(place: Place, name: keyof Metrics, found: Measured): number {
  const { from, to = from, share = 0 } = place;
  const straight = (metric: keyof Metrics): number =>
    from[metric].value + share * (to[metric].value - from[metric].value);
  const effects = effectsOn(name, found);
  return RATES.reduce(
    (sum, rate) => sum + effects[rate] * (rateAt(place, rate) - straight(rate)),
    straight(name),
  );
}

function hull(value: number, intervals: readonly Omit<Estimate, "value">[]): Estimate {
  return {
    value,
    low: Math.min(...intervals.map(({ low }) => low)),
    high: Math.max(...intervals.map(({ high }) => high)),
  };
}

function widened(name: keyof Metrics, found: Measured, { centre, ends }: IdealBias, rate?: Rate): Estimate {
  const own = found.metrics[name];
  const shared = rate ? noiseSharedWith(rate, name, found) : 0;
  const unshared = (place: Place): number =>
    valueAt(place, name, found) - (rate ? shared * rateAt(place, rate) : 0);
  const shifts = ends.filter(({ to }) => to).map((end) => unshared(end) - unshared(centre));
  const ownShare =
    Math.sqrt(1 - ((rate ? shared * marginOf(found.metrics[rate]) : 0) / marginOf(own)) ** 2) || 0;
  const middle = valueAt(centre, name, found);
  const low = middle - Math.hypot(ownShare * (own.value - own.low), Math.min(0, ...shifts));
  const high = middle + Math.hypot(ownShare * (own.high - own.value), Math.max(0, ...shifts));
  // The trials on both sides bound it, which also keeps a probability between 0 and 1.
  const trials = [centre, ...ends].flatMap(({ from, to = from }) => [from[name], to[name]]);
  const bounds = hull(own.value, [own, ...trials]);
  // Beyond a jump nothing is gradual: the ideal bias may be that very trial's.
  const steps = ends.filter(({ to }) => !to).map(({ from }) => from[name]);
  return hull(own.value, [
    own,
    { low: Math.max(bounds.low, low), high: Math.min(bounds.high, high) },
    ...steps,
  ]);
}

/**
 * The metrics that were found, with intervals that hold both for the bias that was found and for the ideal one.
 * The `rate` that was limited keeps its own, which says how well the limit is met.
 */
export function withBiasError(found: Measured, ideal: IdealBias, rate?: Rate): Metrics {
  const metrics = mapValues(found.metrics, (own, name) =>
    name === rate ? own : widened(name, found, ideal, rate),
  );
  return { ...metrics, detectionProbability: complement(metrics.missProbability) };
}
