/** Below this a product is moved into the log, before it can underflow. */
const SMALL = 1e-100;

/** The log of a long product of chances, at the cost of few logarithms. */
export class LogProduct {
  private moved = 0;
  private product = 1;

  /** Multiplies it by a chance, so many times. */
  times(chance: number, count: number): void {
    if (count === 1 && chance > SMALL) this.product *= chance;
    else if (count > 0) this.moved += count * Math.log(chance);
    if (this.product > SMALL) return;
    this.moved += Math.log(this.product);
    this.product = 1;
  }

  get log(): number {
    return this.moved + Math.log(this.product);
  }
}
