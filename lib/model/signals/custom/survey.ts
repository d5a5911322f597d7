/** Finds where a density that a user wrote has its probability, with no hint but the range of its statistic. */
import { boundary } from "../../../numerics/roots.js";
import type { Support } from "../../../numerics/tabulated-distribution.js";

/** Points about 1% apart, from 1e-12 to 1e18. A normal density is above 0 in floats for 38 deviations each way. */
const distances = (): number[] => Array.from({ length: 6400 }, (_, i) => 2 ** (i / 64 - 40));
/** A point with this much less probability than the likeliest, as a log, lies outside the bulk. */
const FAINT = -40;

export interface Survey extends Support {
  readonly bulk: readonly [number, number];
  /** Where the density starts to be above 0. */
  readonly start: number;
  /** A point between `start` and `to` near which it is 0, if there is one. */
  readonly gap: number | undefined;
}

interface Sample {
  readonly x: number;
  readonly log: number;
}

/** Each sample's share of the probability, as a log, give or take a constant. */
function logMassesOf(samples: readonly Sample[]): number[] {
  const logs = samples.map(
    ({ x, log }, i) => log + Math.log((samples[i + 1]?.x ?? x) - (samples[i - 1]?.x ?? x)),
  );
  const top = logs.reduce((a, b) => Math.max(a, b));
  return logs.map((log) => log - top);
}

/** The first and last places that pass a test. */
function endsOf<Each>(list: readonly Each[], passes: (each: Each) => boolean): [number, number] {
  const passed = list.map(passes);
  return [passed.indexOf(true), passed.lastIndexOf(true)];
}

/** Samples over the whole range, and more and more closely over the bulk. */
function sample(logDensity: (x: number) => number, [low, high]: readonly [number, number]): Sample[] {
  const samples: Sample[] = [];
  const add = (points: number[]): void => {
    for (const x of new Set(points)) if (x > low && x < high) samples.push({ x, log: logDensity(x) });
    samples.sort((a, b) => a.x - b.x);
  };
  const anchors = [...new Set([0, low, high])].filter(Number.isFinite);
  add(anchors.flatMap((anchor) => distances().flatMap((distance) => [anchor - distance, anchor + distance])));
  for (let zoom = 0; zoom < 6 && samples.some(({ log }) => log > -Infinity); zoom++) {
    const [first, last] = endsOf(logMassesOf(samples), (log) => log > FAINT);
    if (last - first > 200) break;
    const [from, to] = [(samples[first - 1] ?? samples[first]).x, (samples[last + 1] ?? samples[last]).x];
    add(Array.from({ length: 400 }, (_, i) => from + ((to - from) * (i + 0.5)) / 400));
  }
  return samples;
}

/** Undefined if the density is 0 wherever it was tried. */
export function survey(
  logDensity: (x: number) => number,
  range: readonly [number, number],
): Survey | undefined {
  const samples = sample(logDensity, range);
  const [first, last] = endsOf(samples, ({ log }) => log > -Infinity);
  if (first === last) return undefined;
  const isZero = (x: number): boolean => logDensity(x) === -Infinity;
  const [from, to] = [
    [first, first - 1],
    [last, last + 1],
  ].map(([inside, outside]) =>
    samples[outside] ? boundary(isZero, samples[outside].x, samples[inside].x) : samples[inside].x,
  );
  const logMasses = logMassesOf(samples);
  let sum = 0;
  const cumulative = logMasses.map((log) => (sum += Math.exp(log)));
  const [lower, centre, upper] = [0.1, 0.5, 0.9].map(
    (share) => samples[cumulative.findIndex((each) => each >= share * sum)].x,
  );
  const [bulkFrom, bulkTo] = endsOf(logMasses, (log) => log > FAINT).map((i) => samples[i].x);
  const startsAtZero = samples[first].x > 0 && samples[first - 1]?.x < 0;
  const lowest = startsAtZero ? 0 : first === 0 ? range[0] : -Infinity;
  const isBounded = lowest > -Infinity;
  return {
    lowest,
    start: isBounded ? lowest : from,
    from: isBounded ? Math.max(samples[first].x, lowest + 1e-10 * Math.abs(lowest)) : from,
    to,
    centre,
    scale: Math.max(upper - lower, 1e-12 * Math.abs(centre)),
    bulk: [bulkFrom, bulkTo],
    gap: samples
      .slice(first, last)
      .find(({ log }, i) => log === -Infinity && samples[first + i + 1].log === -Infinity)?.x,
  };
}
