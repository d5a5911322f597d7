/**
 * The paper's Modified B&S (`mod_sadler_thresholds`): the block decision, as soon as it is certain.
 * With u = |y_k|, no later report exceeds u in magnitude, so the rule declares
 *
 *   free if S_k < η − (K − k)u − (M − K) max ρ(v)
 *   busy if S_k > η + (K − k)u − (M − K) min ρ(v),   over 0 ≤ v ≤ u.
 *
 * With `clip`, min(u, clip) takes the place of u in (K − k)u. With K = M these are Blum and Sadler's thresholds.
 */
import { BlockMap } from "./block-map.js";
import { type Decision, GO_ON } from "./rule.js";

export class OrderedMap extends BlockMap {
  /** Silence can only widen the thresholds, so they are not needed while the reports to come could undo the sum. */
  override decide(stage: number, llr: number): Decision {
    const magnitude = Math.abs(llr);
    this.sum = (stage === 1 ? 0 : this.sum) + this.evidence(stage, llr);
    const toCome = (this.maxReports - stage) * Math.min(magnitude, this.clip);
    if (Math.abs(this.sum - this.threshold) < toCome) return GO_ON;
    this.placeThresholds(stage, magnitude);
    return this.compare(stage);
  }

  override placeThresholds(stage: number, magnitude: number): void {
    if (stage === this.maxReports) {
      super.placeThresholds(stage, magnitude);
      return;
    }
    const { highest, lowest } = this.silence;
    const interval = highest.knots.intervalOf(magnitude);
    const toCome = (this.maxReports - stage) * Math.min(magnitude, this.clip);
    const mostRise = toCome + this.unheard * highest.within(interval, magnitude);
    const mostFall = toCome - this.unheard * lowest.within(interval, magnitude);
    this.stopBeyond(mostRise, mostFall);
  }
}
