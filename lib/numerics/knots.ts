const asFloat = new Float32Array(1);
const asBits = new Int32Array(asFloat.buffer);

/** The bits of a float that is not negative rise with it, roughly as its logarithm, and cost far less. */
function bitsOf(x: number): number {
  asFloat[0] = x;
  return asBits[0];
}

/** Rising points on [0, ∞) that find the interval around a value in constant time, however uneven they are. */
export class Knots {
  /** Where each interval ends. The last one starts at the last knot, and never does. */
  private readonly ends: Float64Array;
  private readonly shift: number;
  private readonly firstBucket: number;
  private readonly lastBucket: number;
  /** For each bucket of values, the first interval that can hold one of them. */
  private readonly guide: Int32Array;

  constructor(readonly at: Float64Array) {
    const last = at.length - 1;
    this.ends = at.map((_, knot) => (knot < last ? at[knot + 1] : Infinity));
    const [low, high] = [bitsOf(at[1]), bitsOf(at[last])];
    this.shift = Math.max(0, Math.ceil(Math.log2((high - low + 1) / (16 * at.length)))) | 0;
    this.firstBucket = low >> this.shift;
    this.lastBucket = (high >> this.shift) - this.firstBucket;
    this.guide = new Int32Array(this.lastBucket + 2).fill(last, -1);
    for (let bucket = 1, interval = 0; bucket <= this.lastBucket; bucket++) {
      while (bitsOf(this.ends[interval]) >> this.shift < this.firstBucket + bucket) interval++;
      this.guide[bucket] = interval;
    }
  }

  /** The last i with at[i] ≤ x, or else 0. */
  intervalOf(x: number): number {
    const bucket = Math.max(0, Math.min((bitsOf(x) >> this.shift) - this.firstBucket, this.lastBucket));
    const first = this.guide[bucket];
    return x < this.ends[first] ? first : this.search(x, first + 1, this.guide[bucket + 1]);
  }

  private search(x: number, from: number, to: number): number {
    let [low, high] = [from, to];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (x < this.ends[middle]) high = middle;
      else low = middle + 1;
    }
    return high;
  }
}
