/** A polynomial that stands for a smooth function on one interval, found from its values at Chebyshev's points. */

const POINTS = 16;
const ANGLES = Float64Array.from({ length: POINTS }, (_, i) => (Math.PI * (i + 0.5)) / POINTS);
const COSINES = Array.from({ length: POINTS }, (_, degree) =>
  ANGLES.map((angle) => Math.cos(degree * angle)),
);

/** The coefficients of 1, t, t², … in each Chebyshev polynomial. */
const POWERS = COSINES.map(() => new Float64Array(POINTS));
for (const [degree, powers] of POWERS.entries()) {
  if (degree < 2) powers[degree] = 1;
  else powers.set(powers.map((_, i) => 2 * (POWERS[degree - 1][i - 1] ?? 0) - POWERS[degree - 2][i]));
}

/** The fit is checked this near each end, where no point would see a corner. The end itself may be singular. */
const NEAR_END = 1 - 1e-9;

export class Chebyshev {
  /** An estimate of the largest error. */
  readonly error: number;
  /** The least and the greatest size of the function at the points. */
  readonly least: number = Infinity;
  readonly most: number = 0;
  /** The values at the two ends. */
  readonly first: number;
  readonly last: number;
  private readonly middle: number;
  private readonly half: number;
  private readonly powers: number[] = new Array(POINTS).fill(0);

  constructor(
    exact: (x: number) => number,
    readonly from: number,
    readonly to: number,
  ) {
    this.middle = (from + to) / 2;
    this.half = (to - from) / 2;
    const values = COSINES[1].map((t) => exact(this.middle + this.half * t));
    for (const value of values) {
      this.least = Math.min(this.least, Math.abs(value));
      this.most = Math.max(this.most, Math.abs(value));
    }
    const level = values[POINTS / 2];
    let error = 0;
    for (let degree = POINTS - 1; degree >= 0; degree--) {
      let sum = 0;
      for (let i = 0; i < POINTS; i++) sum += (values[i] - level) * COSINES[degree][i];
      const coefficient = degree === 0 ? level + sum / POINTS : (2 * sum) / POINTS;
      for (let i = degree; i >= 0; i -= 2) this.powers[i] += coefficient * POWERS[degree][i];
      if (degree >= POINTS - 2) error += Math.abs(coefficient) / 8;
    }
    const missAt = (x: number): number => Math.abs(this.at(x) - exact(x));
    this.error = Math.max(error, ...[-1, 1].map((end) => missAt(this.middle + end * NEAR_END * this.half)));
    this.first = this.at(from);
    this.last = this.at(to);
  }

  at(x: number): number {
    const { powers } = this;
    const t = (x - this.middle) / this.half;
    const square = t * t;
    let even = 0;
    let odd = 0;
    for (let i = POINTS - 2; i >= 0; i -= 2) {
      even = even * square + powers[i];
      odd = odd * square + powers[i + 1];
    }
    return even + t * odd;
  }

  slope(x: number): number {
    const t = (x - this.middle) / this.half;
    let slope = 0;
    for (let i = POINTS - 1; i > 0; i--) slope = slope * t + i * this.powers[i];
    return slope / this.half;
  }

  /** Where a rising polynomial takes this value, or else the nearer end: Newton's method, kept within a bracket. */
  inverse(y: number): number {
    const { first, last, half } = this;
    if (!(y > first && y < last)) return y <= first ? this.from : this.to;
    let low = this.from;
    let high = this.to;
    let x = low + (2 * half * (y - first)) / (last - first);
    for (let turn = 0; turn < 60; turn++) {
      const miss = this.at(x) - y;
      if (miss < 0) low = x;
      else high = x;
      const next = x - miss / this.slope(x);
      const isInside = next >= low && next <= high;
      if (isInside && Math.abs(next - x) <= 1e-8 * half) return next;
      x = isInside ? next : (low + high) / 2;
    }
    return x;
  }
}
