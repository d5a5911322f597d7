import { BUSY, FREE } from "../model/channel.js";
import type { ThresholdRule } from "../schemes/rule.js";
import { type Outcomes, outcomeIndex } from "./outcomes.js";

/** Slots a block: enough to fill the processor's pipeline, few enough to stay in its nearest cache. */
export const BLOCK = 512;

/** Slots that are played side by side, a stage at a time. The first `open` entries are those still undecided. */
export class SlotBlock {
  open = 0;
  /** Each slot's place in the block. */
  readonly ids = new Int32Array(BLOCK);
  readonly depths = new Float64Array(BLOCK);
  readonly llrs = new Float64Array(BLOCK);
  private readonly sums = new Float64Array(BLOCK);
  private readonly decided = new Uint8Array(BLOCK);

  start(ids: ArrayLike<number>): void {
    this.open = ids.length;
    this.ids.set(ids);
    this.depths.fill(0, 0, ids.length);
    this.sums.fill(0, 0, ids.length);
  }

  /** Shows the rule each open slot's latest report, counts those that it decides, and closes up the rest. */
  hear(rule: ThresholdRule, stage: number, counts: Outcomes): void {
    const { open, llrs, sums, decided } = this;
    let free = 0;
    let busy = 0;
    for (let i = 0; i < open; i++) {
      const llr = llrs[i];
      const sum = sums[i] + rule.evidence(stage, llr);
      sums[i] = sum;
      rule.placeThresholds(stage, Math.abs(llr));
      const isFree = Number(sum < rule.freeBelow);
      const isBusy = Number(sum > rule.busyAbove) & ~isFree;
      free += isFree;
      busy += isBusy;
      decided[i] = isFree | isBusy;
    }
    const isLast = stage === rule.maxReports;
    counts[outcomeIndex(stage, FREE)] += free;
    counts[outcomeIndex(stage, BUSY)] += isLast ? open - free : busy;
    if (isLast) this.open = 0;
    else if (free + busy > 0) this.closeUp();
  }

  private closeUp(): void {
    const { open, ids, depths, sums, decided } = this;
    let kept = 0;
    for (let i = 0; i < open; i++) {
      ids[kept] = ids[i];
      depths[kept] = depths[i];
      sums[kept] = sums[i];
      kept += 1 - decided[i];
    }
    this.open = kept;
  }
}
