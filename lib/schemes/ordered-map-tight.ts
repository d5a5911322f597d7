/**
 * The block decision, as soon as no possible remaining reports could change it. The last report and the
 * silence after it share one magnitude v, and no LLR is below −b. With u = |y_k| and r = K − k, declare
 *
 *   free if S_k < η − (r − 1)u − max over v ≤ u of [v + (M − K)ρ(v)]
 *   busy if S_k > η − min(A, B), where
 *     A = −(r − 1) min(u, b) + min over v ≤ min(u, b) of [−v + (M − K)ρ(v)]    (the rest are negative)
 *     B = min over b < v ≤ u of [rv + (M − K)ρ(v)]                             (the rest are too large to be)
 *
 * With `clip`, a report of magnitude v adds min(v, clip). A lie may then be below −b, so b is taken as infinite.
 */
import { BlockMap } from "./block-map.js";
import type { Problem } from "./rule.js";

export class TightMap extends BlockMap {
  private readonly floor: number;
  private readonly mostAfterPositive: Float64Array;
  private readonly leastAfterNegative: Float64Array;
  /** The magnitude beyond which a negative report adds no more: b, or `clip`. */
  private readonly corner: number;
  /** (M − K)ρ there, since it lies between knots. */
  private readonly silenceAtCorner: number;
  /** B for each r, built when first needed. */
  private readonly leastAboveFloor: Float64Array[] = [];

  constructor(problem: Problem) {
    super(problem);
    // Half the margin of the paper's rule, so that this one is never the later where their bounds meet.
    this.margin /= 2;
    const { clip } = problem;
    const floor = clip < Infinity ? Infinity : problem.groups[0].law.floor;
    this.floor = floor;
    this.corner = Math.min(floor, clip);
    this.mostAfterPositive = this.extremes(1, (v) => Math.min(v, clip));
    this.leastAfterNegative = this.extremes(-1, (v) => (v <= floor ? -Math.min(v, clip) : Infinity));
    this.silenceAtCorner = this.corner < Infinity ? this.unheard * this.silence.rho.at(this.corner) : 0;
  }

  /** The running maximum (1) or minimum (−1) of reports(v) + (M − K)ρ(v), at the knots of ρ. */
  private extremes(direction: 1 | -1, reports: (magnitude: number) => number): Float64Array {
    const { knots, values } = this.silence.rho;
    const extremes = new Float64Array(values.length);
    for (let knot = 0; knot < values.length; knot++) {
      const total = reports(knots.at[knot]) + this.unheard * values[knot];
      extremes[knot] =
        knot === 0 || (total - extremes[knot - 1]) * direction > 0 ? total : extremes[knot - 1];
    }
    return extremes;
  }

  private aboveFloor(remaining: number): Float64Array {
    this.leastAboveFloor[remaining] ??= this.extremes(-1, (v) =>
      v >= this.floor ? remaining * v : Infinity,
    );
    return this.leastAboveFloor[remaining];
  }

  override placeThresholds(stage: number, u: number): void {
    const remaining = this.maxReports - stage;
    if (remaining === 0) {
      super.placeThresholds(stage, u);
      return;
    }
    const { rho } = this.silence;
    const interval = rho.knots.intervalOf(u);
    const silence = this.unheard * rho.within(interval, u);
    const { corner, clip } = this;
    const rise = Math.min(u, clip);
    const fall = Math.min(u, corner);
    // The last report, with the silence after it, is at its extreme at a knot, at u, or at the corner.
    let mostLast = Math.max(rise + silence, this.mostAfterPositive[interval]);
    let leastLast = this.leastAfterNegative[interval];
    if (u > clip) mostLast = Math.max(mostLast, clip + this.silenceAtCorner);
    if (u > corner) leastLast = Math.min(leastLast, this.silenceAtCorner - corner);
    if (u <= this.floor) leastLast = Math.min(leastLast, silence - fall);
    let least = leastLast - (remaining - 1) * fall;
    if (u > this.floor)
      least = Math.min(least, remaining * u + silence, this.aboveFloor(remaining)[interval]);
    this.stopBeyond((remaining - 1) * rise + mostLast, -least);
  }
}
