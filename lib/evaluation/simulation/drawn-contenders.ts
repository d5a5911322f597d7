/**
 * The contenders among equal sensors, drawn two ahead of the protocol, at a cost that does not depend on M.
 * Until a collision they are the very reports that the same seed gives with no `access`.
 */
import { binomial } from "../../numerics/binomial.js";
import { Cache } from "../../numerics/cache.js";
import { type Distribution, logMagnitudeTails } from "../../numerics/distribution.js";
import type { Random } from "../../numerics/random.js";
import type { Contenders } from "../../schemes/access/contend.js";
import type { RankedSampler } from "./ranked-sampler.js";
import { openSlots, SLOTS } from "./slot-block.js";

export class DrawnContenders implements Contenders {
  first = -1;
  second = -1;
  /** Equal sensors are numbered as they come first. */
  sensor = 0;
  llr = 0;
  private runnerUp = 0;
  private undrawn = 0;
  private draws = 0;
  private readonly depths = new Cache<number, number>(Infinity);

  constructor(
    private readonly law: Distribution,
    private readonly sampler: RankedSampler,
    private readonly random: Random,
  ) {}

  /** Starts the slot that has this place in the sampler's block. */
  fill(sensors: number, id: number): this {
    openSlots([id]);
    this.draws = 0;
    this.undrawn = sensors;
    this.sensor = -2;
    this.drawTwo();
    return this;
  }

  private drawTwo(): void {
    this.second = Infinity;
    this.dropFirst();
    this.dropFirst();
  }

  dropFirst(): void {
    this.first = this.second;
    this.llr = this.runnerUp;
    this.sensor++;
    this.second = -1;
    if (this.undrawn === 0) return;
    this.sampler.drawReports(1, ++this.draws, this.draws + --this.undrawn);
    this.runnerUp = SLOTS.llrs[0];
    // The sampler's table keeps the order only to within its own error.
    this.second = Math.min(this.first, Math.abs(this.runnerUp));
  }

  /** The sensors below the second are independent, so a binomial number of them reach the magnitude too. */
  dropFrom(magnitude: number): void {
    const depth = this.depths.get(magnitude, () => -logMagnitudeTails(this.law, magnitude).below);
    const lost = binomial(this.random, this.undrawn, -Math.expm1(Math.min(0, SLOTS.depths[0] - depth)));
    this.undrawn -= lost;
    this.sensor += lost;
    SLOTS.depths[0] = Math.max(depth, SLOTS.depths[0]);
    this.drawTwo();
  }
}
