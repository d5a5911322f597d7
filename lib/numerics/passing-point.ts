import type { Distribution } from "./distribution.js";
import { boundary } from "./roots.js";

const FARTHEST = 1e30;

/**
 * The least value at which a condition holds that, once true, stays true. The search goes out from the middle of a
 * law. It is −∞ if the condition holds all the way down to the law's lowest value, and ∞ if it never does.
 */
export function passingPoint(
  holds: (x: number) => boolean,
  { mean, deviation, lowest }: Pick<Distribution, "mean" | "deviation" | "lowest">,
): number {
  const way = holds(mean) ? -1 : 1;
  let [inner, outer] = [mean, mean];
  for (let distance = deviation; holds(outer) === way < 0; distance *= 2) {
    [inner, outer] = [outer, Math.max(mean + way * distance, lowest + (outer - lowest) / 16 || -Infinity)];
    if (distance > FARTHEST * deviation || outer === inner || outer === lowest) return way * Infinity;
  }
  return boundary((x) => !holds(x), Math.min(inner, outer), Math.max(inner, outer), 200);
}
