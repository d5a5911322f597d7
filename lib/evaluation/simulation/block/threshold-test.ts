/**
 * Shows a rule one stage's reports in a block of slots, counts the slots that it decides, and closes up the rest.
 * Decisions are as unpredictable as coins, so these loops use arithmetic where a branch would be usual.
 */
import { BUSY, FREE } from "../../../model/channel.js";
import * as floatCells from "../../../numerics/float-cells.js";
import type { ThresholdRule } from "../../../schemes/rule.js";
import { type Outcomes, outcomeIndex } from "../../outcomes.js";
import { SLOTS } from "./slot-block.js";

const { cellOf, startOf } = floatCells;
const { ids, depths, llrs, sums, setAside } = SLOTS;

const BITS = 7;
/** Eight octaves of cells are remembered. A cell takes the place of the one that is eight octaves off. */
const PLACES = 8 << BITS;
/** A cell, then the least and greatest `freeBelow` in it, and the least and greatest `busyAbove`. */
const ENTRY = 5;

/** Slots seldom last longer than this, so later stages would not repay their bands. */
export const BANDED_STAGES = 64;
/** Part of the thread's workspace: each stage has a stretch, which holds the bands of the last rule to use it. */
const bands = new Float64Array(ENTRY * PLACES * BANDED_STAGES);
const owners: ThresholdRule[] = [];

const entryOf = (firstPlace: number, cell: number): number =>
  Math.imul(ENTRY, firstPlace | (cell & (PLACES - 1)));

const move = (from: number, to: number, sum: number): void => {
  ids[to] = ids[from];
  depths[to] = depths[from];
  sums[to] = sum;
};

export class ThresholdTest {
  protected free = 0;

  constructor(
    protected readonly rule: ThresholdRule,
    protected readonly stage: number,
  ) {}

  /** Returns the number of slots that go on. */
  apply(open: number, counts: Outcomes): number {
    const { rule, stage } = this;
    const undecided = this.compare(open);
    const kept = stage === rule.maxReports ? 0 : undecided;
    counts[outcomeIndex(stage, FREE)] += this.free;
    counts[outcomeIndex(stage, BUSY)] += open - this.free - kept;
    return kept;
  }

  /** Keeps the slots whose sums lie between the thresholds, and counts those below in `free`. */
  protected compare(open: number): number {
    const { rule, stage } = this;
    let free = 0;
    let kept = 0;
    for (let i = 0; i < open; i++) {
      const sum = sums[i] + rule.evidence(stage, llrs[i]);
      rule.placeThresholds(stage, Math.abs(llrs[i]));
      const isFree = Number(sum < rule.freeBelow);
      move(i, kept, sum);
      free += isFree;
      kept += 1 - (isFree | Number(sum > rule.busyAbove));
    }
    this.free = free;
    return kept;
  }
}

/**
 * The same, with far fewer calls to the rule. Over a narrow cell of magnitudes, a threshold stays in a band
 * round its values at the cell's two ends, and only a sum inside a band needs the threshold itself.
 */
export class BandedThresholdTest extends ThresholdTest {
  private readonly firstPlace = PLACES * (this.stage - 1);
  private unsure = 0;

  protected override compare(open: number): number {
    const { rule, stage, firstPlace } = this;
    if (owners[stage] !== rule) bands.fill(-1, ENTRY * firstPlace, ENTRY * (firstPlace + PLACES));
    owners[stage] = rule;
    let kept = this.compareByBands(open);
    for (let next = this.unsure - 1; next >= 0; next--) {
      const i = setAside[next];
      this.learnBands(cellOf(llrs[i], BITS));
      rule.placeThresholds(stage, llrs[i]);
      this.free += Number(sums[i] < rule.freeBelow);
      if (sums[i] < rule.freeBelow || sums[i] > rule.busyAbove) move(--kept, i, sums[kept]);
    }
    return kept;
  }

  /** Unsure slots are kept and set aside, with their magnitudes in `llrs`. */
  private compareByBands(open: number): number {
    const { rule, stage } = this;
    const [count, firstPlace] = [open | 0, this.firstPlace | 0];
    let free = 0;
    let kept = 0;
    let unsure = 0;
    for (let i = 0; i < count; i++) {
      const llr = llrs[i];
      const sum = sums[i] + rule.evidence(stage, llr);
      const cell = cellOf(Math.abs(llr), BITS);
      const at = entryOf(firstPlace, cell);
      const isFree = Number(sum < bands[at + 1]);
      const goesOn = Number(sum > bands[at + 2]) & Number(sum < bands[at + 3]);
      const isBusy = Number(sum > bands[at + 4]);
      const isSure = Number(bands[at] === cell) & (isFree | goesOn | isBusy);
      move(i, kept, sum);
      if (isSure === 0) {
        llrs[kept] = Math.abs(llr);
        setAside[unsure++] = kept;
      }
      free = (free + (isFree & isSure)) | 0;
      kept = (kept + (goesOn | (isSure ^ 1))) | 0;
    }
    this.free = free;
    this.unsure = unsure;
    return kept;
  }

  private learnBands(cell: number): void {
    const { rule, stage, firstPlace } = this;
    const at = entryOf(firstPlace, cell);
    if (bands[at] === cell) return;
    rule.placeThresholds(stage, startOf(cell, BITS));
    const { freeBelow, busyAbove } = rule;
    rule.placeThresholds(stage, startOf(cell + 1, BITS));
    bands.set([cell, ...bandOf(freeBelow, rule.freeBelow), ...bandOf(busyAbove, rule.busyAbove)], at);
  }
}

/** It has a margin, for a threshold that turns within the cell. */
function bandOf(first: number, second: number): [number, number] {
  const margin = Math.abs(first - second) / 4 || 0;
  if (margin === Infinity) return [-Infinity, Infinity];
  return [Math.min(first, second) - margin, Math.max(first, second) + margin];
}
