/** Which thread runs which point of a sweep. None of this changes a number in its rows. */

import type { FullOptions } from "../evaluation/options.js";
import { isPlainData } from "../model/scenario.js";
import { groupBy } from "../numerics/totals.js";
import type { SweepPoint } from "./sweep-plan.js";

/** Workers must load the library and warm up, which a job shorter than this does not repay. */
export const POOL_SECONDS = 1;
/** Every thread designs a shared simulation's scheme for itself, which a share this long repays. */
const SHARE_SECONDS = 2;
/** With this many points a thread, little time is lost when they do not end together. */
const POINTS_A_THREAD = 8;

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
    point.seconds > SHARE_SECONDS * threads || (areFew && relativeError !== undefined);
  const portable = points.filter(({ scenario }) => isPlainData(scenario));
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
  const ordered = [...groupBy(points, familyOf).values()].flat();
  const start = (lane: number): number => Math.ceil((lane * ordered.length) / lanes);
  const runs = Array.from({ length: lanes }, (_, lane) => ({ next: start(lane), end: start(lane + 1) }));
  return (lane) => {
    if (runs[lane].next < runs[lane].end) return ordered[runs[lane].next++];
    const longest = runs.reduce((a, b) => (b.end - b.next > a.end - a.next ? b : a));
    return longest.next < longest.end ? ordered[--longest.end] : undefined;
  };
}
