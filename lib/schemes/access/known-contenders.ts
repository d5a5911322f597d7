/** The contenders of a slot in which every LLR is known. */
import type { FusionCentre } from "../fusion-centre.js";
import { ReportQueue } from "../report-queue.js";
import type { Contenders } from "./contend.js";

export class KnownContenders implements Contenders {
  first = -1;
  second = -1;
  sensor = -1;
  llr = 0;
  private readonly queue: ReportQueue;
  private llrs: ArrayLike<number> = [];
  private runnerUp = -1;
  private waiting = 0;

  constructor(centre: FusionCentre) {
    this.queue = new ReportQueue(centre);
  }

  /** Starts a slot. `llrs` is indexed by sensor. */
  fill(present: readonly number[], llrs: ArrayLike<number>): this {
    this.queue.fill(present, llrs);
    this.llrs = llrs;
    this.waiting = present.length;
    this.dropFirst();
    this.dropFirst();
    return this;
  }

  dropFirst(): void {
    this.first = this.second;
    this.sensor = this.runnerUp;
    if (this.first >= 0) this.llr = this.llrs[this.sensor];
    this.runnerUp = this.waiting-- > 0 ? this.queue.next() : -1;
    this.second = this.runnerUp < 0 ? -1 : Math.abs(this.llrs[this.runnerUp]);
  }

  dropFrom(magnitude: number): void {
    while (this.first >= magnitude) this.dropFirst();
  }
}
