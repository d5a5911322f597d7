/** Which thread runs which point of a sweep. None of this changes a number in its rows. */

import type { FullOptions } from "../evaluation/options.js";
import { drawsEverySensor } from "../evaluation/simulation/simulation.js";
import { schemeOf } from "../schemes/catalogue.js";
import type { SweepPoint } from "./sweep-plan.js";

/** Workers must load the library and warm up, which a job shorter than this does not repay. */
export const POOL_SECONDS = 1;
/** Every thread designs a shared simulation's scheme for itself, which a share this long repays. */
const SHARE_SECONDS = 2;
/** With this many points a thread, little time is lost when they do not end together. */
const POINTS_A_THREAD = 8;

const SECONDS_A_DRAW = 4e-8;

/** A rough guess at a point's time on one thread, good enough to tell small jobs from large ones. */
export function guessSeconds({ scenario, method }: SweepPoint, options: FullOptions): number {
  const { hears, isProgramme } = schemeOf(scenario);
  const design = hears === "everyone" ? 1e-3 : (isProgramme ? 0.05 : 0.02) * (scenario.fading ? 10 : 1);
  if (method === "exact") return design;
  const { sampling, relativeError } = options;
  const drawsAll = hears === "everyone" || drawsEverySensor(scenario, sampling);
  const draws = (drawsAll ? scenario.sensors : 0) * (sampling === "literal" ? scenario.samples : 1);
  // An error probability of 1% needs about 400/ε² slots.
  const slots = Math.min(options.slots, 400 / (relativeError ?? 0) ** 2);
  return design + slots * (draws + scenario.maxReports / 2) * SECONDS_A_DRAW;
}

/**
 * Sorts the points into those that a worker takes whole, and those that are evaluated in turn from this
 * thread. The latter are rules of one's own, which are functions and cannot be sent, and simulations that
 * `evaluate` should share among all threads: long ones, and the odd ones that would leave threads idle.
 */
export function divide(
  points: readonly SweepPoint[],
  options: FullOptions,
): { whole: SweepPoint[]; inTurn: SweepPoint[] } {
  const { threads, relativeError } = options;
  const areFew = points.length < POINTS_A_THREAD * threads;
  const isLong = (point: SweepPoint): boolean =>
    guessSeconds(point, options) > SHARE_SECONDS * threads || (areFew && relativeError !== undefined);
  const portable = points.filter(({ scenario }) => typeof scenario.scheme === "string");
  const simulations = portable.filter((point) => point.method === "monte-carlo" && !isLong(point));
  const odd = simulations.length % threads;
  if (areFew && odd <= threads / 2) simulations.length -= odd;
  const whole = new Set([...portable.filter((point) => point.method === "exact"), ...simulations]);
  return {
    whole: points.filter((point) => whole.has(point)),
    inTurn: points.filter((point) => !whole.has(point)),
  };
}

/** Exact points under fading that differ only in their turnout share results, within one thread. */
function familyOf({ scenario, method }: SweepPoint): string {
  if (method !== "exact" || !scenario.fading) return "";
  return JSON.stringify({ ...scenario, sensors: 0, maxReports: 0, fading: 0 });
}

/**
 * Deals the points to lanes in unbroken runs, since neighbours share what a thread has cached. It returns
 * the function that gives a lane its next point: its own, or else the far end of the longest other run.
 */
export function dealToLanes(
  points: readonly SweepPoint[],
  lanes: number,
): (lane: number) => SweepPoint | undefined {
  const families = new Map<string, SweepPoint[]>();
  for (const point of points) {
    const family = familyOf(point);
    if (!families.get(family)?.push(point)) families.set(family, [point]);
  }
  const ordered = [...families.values()].flat();
  const start = (lane: number): number => Math.ceil((lane * ordered.length) / lanes);
  const runs = Array.from({ length: lanes }, (_, lane) => ({ next: start(lane), end: start(lane + 1) }));
  return (lane) => {
    if (runs[lane].next < runs[lane].end) return ordered[runs[lane].next++];
    const longest = runs.reduce((a, b) => (b.end - b.next > a.end - a.next ? b : a));
    return longest.next < longest.end ? ordered[--longest.end] : undefined;
  };
}
