/**
 * What a ranked rule can do at all, whatever the chances. Going forwards, the sums that can occur with a report of each
 * magnitude form a range. Going backwards, a decision can still be reached from the sums beyond some value.
 */
import { SIGNS } from "../../model/ranking/magnitude-cells.js";
import type { ThresholdRule } from "../../schemes/rule.js";

/** At each magnitude, how far the most extreme sum passes what is needed. It is −∞ where no report can be. */
export type Margin = Float64Array;

/** A narrow way through more reports than this is rarer than anything that is followed. */
const MOST_STAGES = 32;
/** A sum of more reports than this is spread out, so the chance that it passes a threshold changes gradually. */
export const UNSMOOTHED_STAGES = 3;

/** One stage, as one decision sees it: the sum is negated for free, so that larger is always nearer to the decision. */
interface Side {
  /** By sign, what a report adds. */
  readonly evidence: readonly Float64Array[];
  /** The rule makes this decision above `own`, and the other one below `other`. */
  readonly own: Float64Array;
  readonly other: Float64Array;
  /** By sign, the largest sum that can occur after the report. */
  readonly furthest: readonly Float64Array[];
}

/** The stage for busy and for free. `before` has, for each, the furthest sum that a report of each magnitude can meet. */
function sidesOf(
  rule: ThresholdRule,
  stage: number,
  points: Float64Array,
  largest: readonly number[],
  before: readonly Float64Array[],
): Side[] {
  const row = (): Float64Array => new Float64Array(points.length).fill(-Infinity);
  const [busy, free] = before.map(() => ({
    evidence: SIGNS.map(row),
    own: row(),
    other: row(),
    furthest: SIGNS.map(row),
  }));
  for (let i = 0; i < points.length && before[0][i] > -Infinity; i++) {
    rule.placeThresholds(stage, points[i]);
    busy.other[i] = rule.freeBelow;
    busy.own[i] = stage === rule.maxReports ? rule.freeBelow : Math.max(rule.freeBelow, rule.busyAbove);
    free.other[i] = -busy.own[i];
    free.own[i] = -busy.other[i];
    for (let sign = 0; sign < SIGNS.length; sign++) {
      if (points[i] > largest[sign]) continue;
      const evidence = rule.evidence(stage, SIGNS[sign] * points[i]);
      busy.evidence[sign][i] = evidence;
      free.evidence[sign][i] = -evidence;
      busy.furthest[sign][i] = before[0][i] + evidence;
      free.furthest[sign][i] = before[1][i] - evidence;
    }
  }
  return [busy, free];
}

/** The furthest sum that goes on after a report of each magnitude or a larger one. */
function furthestGoingOn({ furthest, own, other }: Side, opposite: Side): Float64Array {
  const sums = new Float64Array(own.length);
  let most = -Infinity;
  for (let i = own.length - 1; i >= 0; i--) {
    for (let sign = 0; sign < SIGNS.length; sign++) {
      const goesOn =
        other[i] < own[i] && furthest[sign][i] >= other[i] && -opposite.furthest[sign][i] <= own[i];
      if (goesOn) most = Math.max(most, Math.min(furthest[sign][i], own[i]));
    }
    sums[i] = most;
  }
  return sums;
}

const excess = (sum: number, needed: number): number => (sum === -Infinity ? sum : sum - needed);

/**
 * For each stage and sign, the margins by which some sums end the slot: the furthest, and those of earlier reports that
 * all tie with this one. The chance of stopping changes most between the magnitudes at which these pass 0.
 */
function stoppingMargins(sides: readonly Side[]): Margin[][] {
  const { length } = sides[0].own;
  const tied = SIGNS.map(() => new Float64Array(length));
  return sides.slice(0, UNSMOOTHED_STAGES).flatMap(({ evidence, furthest, own, other }, earlier) => {
    const marginOf = (sums: Float64Array, added?: Float64Array): Margin => {
      const margin = new Float64Array(length);
      for (let i = 0; i < length; i++) margin[i] = excess(added ? sums[i] + added[i] : sums[i], own[i]);
      return margin;
    };
    const margins = evidence.map((added, sign) => [
      marginOf(furthest[sign]),
      ...(earlier > 0 ? tied.map((sums) => marginOf(sums, added)) : []),
    ]);
    tied.forEach((sums, sign) => {
      for (let i = 0; i < length; i++) {
        sums[i] += evidence[sign][i];
        if (!(sums[i] >= other[i] && sums[i] <= own[i])) sums[i] = -Infinity;
      }
    });
    return margins;
  });
}

/** From the last of these stages back to the first. Whatever goes on past the last may still reach the decision. */
function leadingMargins(sides: readonly Side[]): Margin[] {
  const neededLater = new Float64Array(sides[0].own.length).fill(-Infinity);
  return [...sides].reverse().map(({ evidence, furthest, own, other }) => {
    const margin = new Float64Array(own.length);
    let least = Infinity;
    for (let i = 0; i < own.length; i++) {
      const needed = Math.min(own[i], Math.max(other[i], neededLater[i]));
      const added = Math.max(evidence[0][i], evidence[1][i]);
      margin[i] = excess(Math.max(furthest[0][i], furthest[1][i]), needed);
      if (added > -Infinity) least = Math.min(least, needed - added);
      neededLater[i] = least;
    }
    return margin;
  });
}

/** For each decision and stage: by how much a report at each point ends the slot so, or can lead to that sooner or later. */
export interface Margins {
  readonly stopping: Margin[][];
  readonly leading: Margin[];
}

/** `largest` has the largest magnitude of each sign. */
export function marginsOf(
  rule: ThresholdRule,
  points: Float64Array,
  largest: readonly number[],
  stages: number = Math.min(rule.maxReports, MOST_STAGES),
): Margins {
  const [forBusy, forFree]: Side[][] = [[], []];
  let before: Float64Array[] = SIGNS.map(() => new Float64Array(points.length));
  for (let stage = 1; stage <= stages && before[0][0] > -Infinity; stage++) {
    const [busy, free] = sidesOf(rule, stage, points, largest, before);
    forBusy.push(busy);
    forFree.push(free);
    before = [furthestGoingOn(busy, free), furthestGoingOn(free, busy)];
  }
  return {
    stopping: [forBusy, forFree].flatMap(stoppingMargins),
    leading: [forBusy, forFree].flatMap(leadingMargins),
  };
}
