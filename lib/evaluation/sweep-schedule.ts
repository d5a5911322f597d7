/** Which thread runs which point of a sweep. None of this changes a number in its rows. */
import type { SweepPoint } from "./sweep-plan.js";

/** A rough guess at a point's time on one thread, good enough to tell small jobs from large ones. */
export function guessSeconds({ scenario, method }: SweepPoint, slots: number): number {
  const programme = scenario.scheme === "dp-optimal" ? 0.3 : scenario.scheme === "dp" ? 0.05 : 0.01;
  return programme * (scenario.fading ? 10 : 1) + (method === "exact" ? 0 : slots * 3e-7);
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
