/** Where a law's probability lies, found from its tails alone. */
import type { Distribution, LogTails } from "./distribution.js";
import { NormalDistribution } from "./normal-distribution.js";
import { type Point, solveRising } from "./roots.js";

/** Rarer than anything that is simulated or summed: 4e-31. */
const LOG_NEVER = -70;
/** Tables are indexed by single-precision floats, which end soon after this. */
const FARTHEST = 1e36;

/** A value so many deviations from the mean, or further if the tail is so heavy that values beyond it still occur. */
export function farValue(law: Distribution, deviations: number): number {
  for (let distance = deviations * law.deviation; ; distance *= 4) {
    const { below, above } = law.logTails(law.mean + distance);
    const occurs = (deviations < 0 ? below : above) > LOG_NEVER;
    if (!occurs || Math.abs(distance) > FARTHEST) return law.mean + distance;
  }
}

/** The same for |Y|. */
export function farMagnitude(law: Distribution, deviations: number): number {
  return Math.max(farValue(law, deviations), -farValue(law, -deviations));
}

const STANDARD_NORMAL = new NormalDistribution(0, 1);

/** The value that has the tails that this score has in a normal law. The search starts within `scale` of `centre`. */
export function valueAtScore(
  law: Pick<Distribution, "logTails" | "lowest">,
  score: number,
  centre: number,
  scale: number,
): number {
  const rising = ({ below, above }: LogTails): number => (score < 0 ? below : -above);
  const pointAt = (x: number): Point => ({ x, y: rising(law.logTails(x)) });
  const target = rising(STANDARD_NORMAL.logTails(score));
  const [low, high] = [-1, 1].map((way) => {
    for (let distance = scale; ; distance *= 4) {
      const point = pointAt(Math.max(law.lowest + 1e-300, centre + way * distance));
      if (!(way * (point.y - target) < 0) || distance > 1e100) return point;
    }
  });
  return solveRising((x) => pointAt(x).y, target, [low, high], 1e-9).x;
}

const STEP = 0.25;
const SCORES = Array.from({ length: 57 }, (_, i) => (i - 28) * STEP);
const WEIGHTS = SCORES.map((score) => STEP * Math.exp(STANDARD_NORMAL.logDensity(score)));

export type Moments = Pick<Distribution, "mean" | "deviation">;

/** The mean and deviation of a variable, from its value at each normal score. They serve to lay out grids. */
export function momentsOf(valueAt: (score: number) => number): Moments {
  const values = SCORES.map(valueAt);
  const mean = values.reduce((sum, value, i) => sum + WEIGHTS[i] * (value - values[28]), values[28]);
  const variance = values.reduce((sum, value, i) => sum + WEIGHTS[i] * (value - mean) ** 2, 0);
  return { mean, deviation: Math.sqrt(variance) };
}
