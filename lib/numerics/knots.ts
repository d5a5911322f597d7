const asFloat = new Float32Array(1);
const asBits = new Int32Array(asFloat.buffer);

/** The bits of a positive float rise with it, roughly as its logarithm, and cost far less. */
function bitsOf(x: number): number {
  asFloat[0] = x;
  return asBits[0];
}

/** Rising points on [0, ∞) that find the interval around a value in constant time, however uneven they are. */
export class Knots {
  private readonly shift: number;
  private readonly firstBucket: number;
  /** For each bucket of values, the first interval that can hold one of them. */
  private readonly guide: Int32Array;

  constructor(readonly at: Float64Array) {
    const last = at.length - 1;
    const [low, high] = [bitsOf(at[1]), bitsOf(at[last])];
    this.shift = Math.max(0, Math.ceil(Math.log2((high - low + 1) / (16 * at.length))));
    this.firstBucket = low >> this.shift;
    this.guide = new Int32Array((high >> this.shift) - this.firstBucket + 2);
    for (let bucket = 1, interval = 0; bucket < this.guide.length; bucket++) {
      const bucketBits = (this.firstBucket + bucket) * 2 ** this.shift;
      while (interval < last - 1 && bitsOf(at[interval + 1]) < bucketBits) interval++;
      this.guide[bucket] = interval;
    }
  }

  /** The i with at[i] ≤ x < at[i + 1], or the nearer end interval. */
  intervalOf(x: number): number {
    const { at, guide } = this;
    const bucket = Math.max(0, Math.min((bitsOf(x) >> this.shift) - this.firstBucket, guide.length - 2));
    let low = guide[bucket];
    let high = guide[bucket + 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (at[middle] <= x) low = middle;
      else high = middle - 1;
    }
    return low;
  }
}
