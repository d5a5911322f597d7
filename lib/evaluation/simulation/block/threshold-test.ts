/** Shows a rule one stage's reports in a block of slots, counts the slots that it decides, and closes up the rest. */
import { BUSY, FREE } from "../../../model/channel.js";
import { cellOf, startOf } from "../../../numerics/float-cells.js";
import type { ThresholdRule } from "../../../schemes/rule.js";
import { type Outcomes, outcomeIndex } from "../../outcomes.js";
import { type SlotBlock, slotBlock } from "./slot-block.js";

/** Two of the verdicts of `kernel.as.ts` on a sum. The odd ones say that it is below the thresholds. */
const ABOVE = 0;
const BETWEEN = 2;

/** The bands are laid out as `kernel.as.ts` reads them. */
const BITS = 7;
/** Eight octaves of cells are remembered. A cell takes the place of the one that is eight octaves off. */
const PLACES = 8 << BITS;
/** The least `freeBelow` and `busyAbove` in a cell, then the greatest of each, and then the cell. */
const ENTRY = 5;

/** Slots seldom last longer than this, so later stages would not repay their bands. */
export const BANDED_STAGES = 64;
/** Part of the thread's workspace: each stage has a stretch, which holds the bands of the last rule to use it. */
const stretches: { readonly bands: Float64Array; owner?: ThresholdRule }[] = [];

export class ThresholdTest {
  protected readonly block: SlotBlock = slotBlock();

  constructor(
    protected readonly rule: ThresholdRule,
    protected readonly stage: number,
  ) {}

  /** Returns the number of slots that go on. */
  apply(open: number, counts: Outcomes): number {
    const { rule, stage } = this;
    const { loops } = this.block;
    this.compare(open);
    const undecided = loops.count(open, BETWEEN);
    const kept = stage === rule.maxReports ? 0 : undecided;
    const free = open - undecided - loops.count(open, ABOVE);
    counts[outcomeIndex(stage, FREE)] += free;
    counts[outcomeIndex(stage, BUSY)] += open - free - kept;
    if (kept > 0 && kept < open) loops.closeUp(open);
    return kept;
  }

  /** Adds each slot's report to its sum, and gives it a verdict. */
  protected compare(open: number): void {
    const { llrs, sums } = this.block;
    for (let i = 0; i < open; i++) {
      sums[i] += this.rule.evidence(this.stage, llrs[i]);
      this.judge(i);
    }
  }

  protected judge(i: number): void {
    const { rule } = this;
    const { llrs, sums, verdicts } = this.block;
    rule.placeThresholds(this.stage, Math.abs(llrs[i]));
    // Decisions are as unpredictable as coins, so arithmetic is quicker here than a branch.
    verdicts[i] = Number(sums[i] < rule.freeBelow) + BETWEEN * Number(!(sums[i] > rule.busyAbove));
  }
}

/**
 * The same, with far fewer calls to the rule. Over a narrow cell of magnitudes, a threshold stays in a band
 * round its values at the cell's two ends, and only a sum inside a band needs the threshold itself.
 */
export class BandedThresholdTest extends ThresholdTest {
  /** `cusps` are the magnitudes at which a threshold may have a peak that no band would see. */
  constructor(
    rule: ThresholdRule,
    stage: number,
    private readonly cusps: readonly number[],
  ) {
    super(rule, stage);
  }

  protected override compare(open: number): void {
    const { loops, llrs, setAside } = this.block;
    const bands = this.bands();
    const unsure = loops.compare(open, this.evidence(open).byteOffset, bands.byteOffset);
    for (let next = 0; next < unsure; next++) {
      const cell = cellOf(Math.abs(llrs[setAside[next]]), BITS);
      const at = ENTRY * (cell & (PLACES - 1));
      if (bands[at + 4] !== cell) bands.set(this.entryFor(cell), at);
      this.judge(setAside[next]);
    }
  }

  private evidence(open: number): Float64Array {
    const { rule, stage } = this;
    const { llrs, evidence } = this.block;
    if (rule.addsLlrs) return llrs;
    for (let i = 0; i < open; i++) evidence[i] = rule.evidence(stage, llrs[i]);
    return evidence;
  }

  private bands(): Float64Array {
    stretches[this.stage - 1] ??= { bands: this.block.take(ENTRY * PLACES) };
    const stretch = stretches[this.stage - 1];
    if (stretch.owner !== this.rule) stretch.bands.fill(-1);
    stretch.owner = this.rule;
    return stretch.bands;
  }

  private entryFor(cell: number): number[] {
    const { rule, stage } = this;
    const [low, high] = [startOf(cell, BITS), startOf(cell + 1, BITS)];
    const frees: number[] = [];
    const busies: number[] = [];
    for (const magnitude of [low, (low + high) / 2, high]) {
      rule.placeThresholds(stage, magnitude);
      frees.push(rule.freeBelow);
      busies.push(rule.busyAbove);
    }
    const isByCusp = this.cusps.some((cusp) => Math.abs(cellOf(cusp, BITS) - cell) <= 1);
    const [free, busy] = [frees, busies].map((values) => (isByCusp ? ANYWHERE : bandOf(values)));
    return [free[0], busy[0], free[1], busy[1], cell];
  }
}

const ANYWHERE = [-Infinity, Infinity];

/** From a threshold at the start, middle and end of a cell. It has a margin, for one that turns within the cell. */
function bandOf([first, middle, last]: readonly number[]): readonly number[] {
  if (first === middle && middle === last) return [first, last];
  const margin = Math.abs(first - last) / 4 + Math.abs(first + last - 2 * middle);
  return margin < Infinity ? [Math.min(first, last) - margin, Math.max(first, last) + margin] : ANYWHERE;
}
