/** A law that is uniform on each of a few narrow intervals, which do not overlap. */
import type { Distribution, LogTails } from "./distribution.js";
import { logAdd } from "./log-space.js";
import { running } from "./polyline.js";
import { firstWhere } from "./roots.js";

export interface Step {
  readonly low: number;
  readonly high: number;
  readonly logChance: number;
}

export class SteppedDistribution implements Distribution {
  readonly isStepped = true;
  readonly mean: number;
  readonly deviation: number;
  readonly lowest: number;
  readonly jumps: readonly number[];
  private readonly steps: readonly Step[];
  /** The log-chance of the steps before each one, and of those from it on. */
  private readonly before: Float64Array;
  private readonly from: Float64Array;

  /** The steps rise. */
  constructor(all: readonly Step[]) {
    const steps = all.filter(({ logChance }) => logChance > -Infinity);
    const logChances = steps.map(({ logChance }) => logChance);
    const meanOf = (of: (step: Step) => number): number =>
      steps.reduce((sum, step) => sum + Math.exp(step.logChance) * of(step), 0);
    this.steps = steps;
    this.mean = meanOf(({ low, high }) => (low + high) / 2);
    this.deviation = Math.sqrt(
      meanOf(({ low, high }) => ((low + high) / 2 - this.mean) ** 2 + (high - low) ** 2 / 12),
    );
    this.lowest = steps[0].low;
    this.jumps = steps.flatMap(({ low, high }) => [low, high]);
    this.before = running(logAdd, Float64Array.of(-Infinity, ...logChances));
    this.from = running(logAdd, Float64Array.of(-Infinity, ...logChances.toReversed())).reverse();
  }

  logDensity(y: number): number {
    const step = this.steps[this.firstEndingAbove(y)];
    return step && y >= step.low ? step.logChance - Math.log(step.high - step.low) : -Infinity;
  }

  logTails(y: number): LogTails {
    const index = this.firstEndingAbove(y);
    const step = this.steps[index];
    if (!step) return { below: 0, above: -Infinity };
    const share = Math.max(0, (y - step.low) / (step.high - step.low));
    return {
      below: Math.min(0, logAdd(this.before[index], step.logChance + Math.log(share))),
      above: Math.min(0, logAdd(this.from[index + 1], step.logChance + Math.log1p(-share))),
    };
  }

  private firstEndingAbove(y: number): number {
    return firstWhere((i) => this.steps[i].high > y, 0, this.steps.length);
  }
}
