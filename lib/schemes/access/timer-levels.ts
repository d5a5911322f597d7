/**
 * Places a given number of timer levels. If λ(u) sensors are expected per unit of magnitude, a level of width w has
 * a collision about (λw)²/2 of the time. That matters only if the timer gets so far, with probability r(u), and it
 * loses evidence in proportion to u. The total loss is least when the levels have a density in proportion to
 *
 *   √(u Σ πₕ λₕ(u)² rₕ(u)²),   summed over the two states.
 *
 * r is the chance that fewer than K sensors are above u. It is squared because the scheme may also stop early.
 */
import { STATES } from "../../model/channel.js";
import type { FullScenario } from "../../model/scenario.js";
import { participationOf } from "../../model/world/participation.js";
import { GammaDistribution } from "../../numerics/gamma-distribution.js";
import { running } from "../../numerics/polyline.js";
import { firstWhere } from "../../numerics/roots.js";
import type { Crowd } from "./crowd.js";

/** A larger report is worth no more: without this, a state with huge LLRs would take all the levels. */
const DECISIVE = 10;

function meanTurnout(scenario: FullScenario): number {
  const participation = participationOf(scenario);
  if (typeof participation === "number") return participation * scenario.sensors;
  return participation.reduce((sum, chance) => sum + chance);
}

export function placeLevels(scenario: FullScenario, crowd: Crowd, count: number): number[] {
  const { magnitudes } = crowd;
  const sensors = Math.max(1, meanTurnout(scenario));
  crowd.gatherEvenly(sensors);
  const prior = [scenario.priorFree, 1 - scenario.priorFree];
  // The number of sensors above a magnitude is nearly Poisson, so the expected number at the Kth is nearly gamma.
  const lastReport = new GammaDistribution(scenario.maxReports, 1);
  const shares = magnitudes.map((u, point) => {
    if (point === 0) return 0;
    const terms = STATES.map((state) => {
      const above = (at: number): number => -sensors * Math.expm1(-crowd.depthAtPoint(state, at) / sensors);
      const reach = Math.exp(lastReport.logTails(above(point)).above);
      return Math.sqrt(prior[state]) * (above(point - 1) - above(point)) * reach;
    });
    return Math.sqrt(Math.min(u, DECISIVE)) * Math.hypot(...terms);
  });
  const below = running((a, b) => a + b, shares);
  const placed = Array.from({ length: count - 1 }, (_, level) => {
    const target = (below[below.length - 1] * (count - level)) / (count + 1);
    const point = firstWhere((i) => below[i] >= target, 1, below.length - 1);
    return crowd.magnitudeAt(point - (below[point] - target) / shares[point]);
  });
  // The last level has two shares, and takes in all the rest, so that a lone sensor is always heard.
  return [...placed, 0];
}
