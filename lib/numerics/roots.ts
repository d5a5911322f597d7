/** The point between two others at which a condition, true at `from` and false at `to`, stops holding. */
export function boundary(holds: (x: number) => boolean, from: number, to: number, steps = 60): number {
  let [inside, outside] = [from, to];
  for (let step = 0; step < steps; step++) {
    const middle = between(inside, outside);
    if (middle === inside || middle === outside) break;
    if (holds(middle)) inside = middle;
    else outside = middle;
  }
  return outside;
}

const farApart = (a: number, b: number): boolean => a > 0 && b > 0 && (a > 8 * b || b > 8 * a);

/** The mean, or the geometric mean of positive numbers of very different sizes. */
function between(a: number, b: number): number {
  return farApart(a, b) ? Math.sqrt(a) * Math.sqrt(b) : (a + b) / 2;
}

/** A point of a function's graph. */
export interface Point {
  readonly x: number;
  readonly y: number;
}

/** Where a rising function comes within `tolerance` of `target`, between two of its points (Anderson and Björck's method). */
export function solveRising(
  rising: (x: number) => number,
  target: number,
  [from, to]: readonly [Point, Point],
  tolerance: number,
): Point {
  let [low, high, short, over] = [from.x, to.x, target - from.y, to.y - target];
  let point = from;
  for (let step = 0; step < 100; step++) {
    const secant = low + ((high - low) * short) / (short + over);
    const x = farApart(low, high) || !(secant > low && secant < high) ? between(low, high) : secant;
    if (x <= low || x >= high) break;
    point = { x, y: rising(x) };
    const miss = point.y - target;
    if (Math.abs(miss) <= tolerance) break;
    // The end that stays counts for less, so that the next secant follows a hyperbola through all three points.
    const gain = 1 - (miss < 0 ? -miss / short : miss / over);
    const discount = x !== secant ? 1 : gain > 0.25 ? gain : 0.5;
    if (miss < 0) {
      low = x;
      short = -miss;
      over *= discount;
    } else {
      high = x;
      over = miss;
      short *= discount;
    }
  }
  return point;
}

/** The first whole number from `from` up to `to` at which a condition starts to hold for good, or else `to`. */
export function firstWhere(holds: (index: number) => boolean, from: number, to: number): number {
  let [low, high] = [from, to];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (holds(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

const GOLDEN_SHARE = (3 - Math.sqrt(5)) / 2;

/** Where a function peaks between two points, given a third at which it is no lower than at either (golden section). */
export function peakBetween(height: (x: number) => number, from: number, inside: number, to: number): number {
  let [low, best, high, top] = [from, inside, to, height(inside)];
  while (high - low > 1e-14 * (1 + Math.abs(best))) {
    const x = best + GOLDEN_SHARE * ((high - best > best - low ? high : low) - best);
    const value = height(x);
    if (value > top) {
      if (x > best) low = best;
      else high = best;
      [best, top] = [x, value];
    } else if (x > best) high = x;
    else low = x;
  }
  return best;
}
