/**
 * Under fading a large network has thousands of likely turnouts, and a programme's thresholds on the posterior
 * hardly change from one to the next. So it is solved at every count up to 128, then at 64 counts an octave, and
 * its thresholds are interpolated between them. The posterior itself always uses the true count.
 */

import type { Group } from "../../model/network.js";
import type { FullScenario } from "../../model/scenario.js";
import { turnoutOf } from "../../model/world/participation.js";
import { cellOf, startOf } from "../../numerics/float-cells.js";
import { asPart, type Work } from "../../numerics/work.js";
import type { Problem } from "../rule.js";

const BITS = 6;

/** The designs for fewer and for more sensors, and how far a problem lies from the first to the second. */
export interface Neighbours<Design> {
  readonly fewer: Design;
  readonly more: Design;
  readonly share: number;
}

/** The counts of equal sensors that are solved for, on either side of this one. Both are itself if it is one of them. */
export function countsAround(count: number, { sensors, maxReports }: FullScenario): [number, number] {
  const cell = cellOf(count, BITS);
  const fewer = startOf(cell, BITS);
  if (count === sensors || count === fewer || fewer < maxReports) return [count, count];
  return [fewer, Math.min(sensors, startOf(cell + 1, BITS))];
}

/** The counts of equal sensors that must be solved for, to serve each turnout whose chance is above `rarest`. */
export function likelyDesigns(scenario: FullScenario, rarest = 1e-6): number[] {
  const counts = new Set<number>();
  turnoutOf(scenario).forEach((chance, count) => {
    if (count > 0 && chance > rarest) for (const end of countsAround(count, scenario)) counts.add(end);
  });
  return [...counts];
}

export function* solveNeighbours<Design>(
  { scenario, network, groups, sensors }: Problem,
  solve: (groups: readonly Group[]) => Work<Design>,
): Work<Neighbours<Design>> {
  const [low, high] = network.isEqual ? countsAround(sensors, scenario) : [sensors, sensors];
  if (low === high) {
    const design = yield* solve(groups);
    return { fewer: design, more: design, share: 0 };
  }
  const fewer = yield* asPart(solve(network.equal(low)), 0, 0.5);
  const more = yield* asPart(solve(network.equal(high)), 0.5, 1);
  return { fewer, more, share: (sensors - low) / (high - low) };
}

/** Linear interpolation. Where either end is infinite, it takes the nearer. */
export function between(first: number, second: number, share: number): number {
  if (Number.isFinite(first - second)) return first + share * (second - first);
  return share < 0.5 ? first : second;
}
