/** Turns a function into a few straight pieces. A jump becomes two knots that are next to each other. */

export interface Curve {
  /** Rising. Beyond the ends, the curve goes on along its first or its last piece. */
  readonly x: number[];
  readonly y: number[];
}

/** Stands for an infinite value. */
export const NEVER = 1e15;
/** A piece that is narrower than this share of its place is a jump. */
const NARROWEST = 1e-13;

export function valueOn({ x, y }: Curve, at: number): number {
  let low = 0;
  let high = x.length - 1;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (x[middle] <= at) low = middle;
    else high = middle;
  }
  return y[low] + ((y[high] - y[low]) / (x[high] - x[low])) * (at - x[low]);
}

/** Seeds eight an octave from `low` up to `high`, and sparser ones far past that, which settle the last slope. */
export function seedsBetween(low: number, high: number): number[] {
  const seeds = [0];
  for (let x = low; x < 1e4 * high; x *= x < high ? 2 ** (1 / 8) : 4) seeds.push(Number(x.toPrecision(3)));
  return seeds;
}

/** A point near the middle that has few digits, so that it is short in a file. */
function shortMiddle(from: number, to: number): number {
  const middle = (from + to) / 2;
  const digits = Math.ceil(Math.log10((8 * Math.abs(middle)) / (to - from))) + 1;
  return digits >= 1 && digits < 15 ? Number(middle.toPrecision(digits)) : middle;
}

/** A large value keeps six decimals, since its piece may reach back to where values are small. */
const shortened = (value: number): number =>
  Number(Math.abs(value) < 10 ? value.toPrecision(7) : value.toFixed(6));

/** Drops the knots that the straight line between their neighbours passes close to. */
function thinned({ x, y }: Curve, tolerance: (x: number, y: number) => number): Curve {
  const kept = [0];
  let lowest = -Infinity;
  let highest = Infinity;
  for (let i = 1; i < x.length; i++) {
    let from = kept[kept.length - 1];
    const slope = (y[i] - y[from]) / (x[i] - x[from]);
    // A flat stretch stays exactly flat, since a count of votes must be exact.
    const leavesFlat = i - from > 1 && y[i - 1] === y[from] && y[i] !== y[from];
    if (slope < lowest || slope > highest || leavesFlat) {
      from = i - 1;
      kept.push(from);
      lowest = -Infinity;
      highest = Infinity;
    }
    const slack = y[i + 1] === y[i] && y[i] !== y[from] ? 0 : tolerance(x[i], y[i]);
    lowest = Math.max(lowest, (y[i] - slack - y[from]) / (x[i] - x[from]));
    highest = Math.min(highest, (y[i] + slack - y[from]) / (x[i] - x[from]));
  }
  kept.push(x.length - 1);
  return { x: kept.map((i) => x[i]), y: kept.map((i) => y[i]) };
}

/** The curve through a function at the rising `seeds`, and at enough points between them to be within `errorAt`. */
export function curveThrough(
  exact: (x: number) => number,
  seeds: readonly number[],
  errorAt: (x: number) => number,
): Curve {
  const at = (x: number): number => Math.max(-NEVER, Math.min(NEVER, exact(x)));
  const tolerance = (x: number, y: number): number => errorAt(x) + 1e-6 * Math.abs(y);
  const curve: Curve = { x: [seeds[0]], y: [at(seeds[0])] };
  const extendTo = (x: number, y: number): void => {
    const fromX = curve.x[curve.x.length - 1];
    const fromY = curve.y[curve.y.length - 1];
    if (x - fromX > NARROWEST * Math.max(Math.abs(x), errorAt(0))) {
      const middle = shortMiddle(fromX, x);
      const value = at(middle);
      const chord = fromY + ((y - fromY) * (middle - fromX)) / (x - fromX);
      if (Math.abs(value - chord) > tolerance(middle, value) / 4) {
        extendTo(middle, value);
        extendTo(x, y);
        return;
      }
    }
    curve.x.push(x);
    curve.y.push(y);
  };
  for (const seed of seeds.slice(1)) extendTo(seed, at(seed));
  const { x, y } = thinned(curve, tolerance);
  // The value of a flat piece keeps all its digits, since sums of such values can tie with a threshold.
  const isFlat = (i: number): boolean => y[i] === y[i - 1] || y[i] === y[i + 1];
  return { x, y: y.map((value, i) => (isFlat(i) ? value : shortened(value))) };
}
