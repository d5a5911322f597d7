/** The law of a function of a random variable. The function is given in branches, each of which only rises or only falls. */
import type { Curve } from "./curve.js";
import { type Distribution, type LogTails, logMass } from "./distribution.js";
import { logAdd, logComplement } from "./log-space.js";
import { type Moments, momentsOf, valueAtScore } from "./quantiles.js";
import type { Work } from "./work.js";

/** From `rising.from` to `rising.to`, the function is `sign` times `rising`. */
export interface Branch {
  readonly rising: Pick<Curve, "from" | "to" | "at" | "slope" | "inverse">;
  readonly sign: 1 | -1;
}

/** The function's value. The branches are in order, and each starts where the one before it ends. */
export function valueOn(branches: readonly Branch[], x: number): number {
  let index = 0;
  while (index + 1 < branches.length && x > branches[index].rising.to) index++;
  return branches[index].sign * branches[index].rising.at(x);
}

/** A branch may be a table too. */
const BRANCH_TOLERANCE = 1e-10;

export class TransformedDistribution implements Distribution {
  readonly lowest: number;
  readonly jumps: readonly number[];
  readonly tolerance: number;
  private knownMoments: Moments | undefined;
  /** The variable's tails where each branch starts, and where the last one ends. */
  private readonly atJoints: readonly LogTails[];

  constructor(
    private readonly variable: Distribution,
    private readonly branches: readonly Branch[],
  ) {
    this.lowest = Math.min(
      ...branches.map(({ rising, sign }) => sign * rising.at(sign > 0 ? rising.from : rising.to)),
    );
    const inBranches = branches.length > 1 ? branches : [];
    this.jumps = inBranches.flatMap(({ rising, sign }) =>
      [rising.from, rising.to].map((x) => sign * rising.at(x)),
    );
    const inner = branches.slice(1).map(({ rising }) => variable.logTails(rising.from));
    this.atJoints = [{ below: -Infinity, above: 0 }, ...inner, { below: 0, above: -Infinity }];
    this.tolerance = Math.max(variable.tolerance ?? 0, BRANCH_TOLERANCE);
  }

  get mean(): number {
    return this.moments.mean;
  }

  get deviation(): number {
    return this.moments.deviation;
  }

  private get moments(): Moments {
    const { variable, branches } = this;
    this.knownMoments ??= momentsOf((score) =>
      valueOn(branches, valueAtScore(variable, score, variable.mean, variable.deviation)),
    );
    return this.knownMoments;
  }

  *fill(logDensity?: number): Work<void> {
    if (this.variable.fill) yield* this.variable.fill(logDensity);
  }

  logDensity(y: number): number {
    let sum = -Infinity;
    for (const { rising, sign } of y > this.lowest ? this.branches : []) {
      const x = rising.inverse(sign * y);
      const slope = x > rising.from && x < rising.to ? rising.slope(x) : 0;
      if (slope > 0) sum = logAdd(sum, this.variable.logDensity(x) - Math.log(slope));
    }
    return sum;
  }

  logTails(y: number): LogTails {
    const { variable, branches, atJoints } = this;
    if (y <= this.lowest) return atJoints[0];
    if (branches.length === 1 && branches[0].sign > 0) {
      const x = branches[0].rising.inverse(y);
      return x < branches[0].rising.to ? variable.logTails(x) : atJoints[1];
    }
    let [below, above] = [-Infinity, -Infinity];
    branches.forEach(({ rising, sign }, i) => {
      const x = rising.inverse(sign * y);
      const atX = x <= rising.from ? atJoints[i] : x >= rising.to ? atJoints[i + 1] : variable.logTails(x);
      const before = logMass(variable, rising.from, x, atJoints[i], atX);
      const after = logMass(variable, x, rising.to, atX, atJoints[i + 1]);
      below = logAdd(below, sign > 0 ? before : after);
      above = logAdd(above, sign > 0 ? after : before);
    });
    return below < above ? { below, above: logComplement(below) } : { below: logComplement(above), above };
  }
}
