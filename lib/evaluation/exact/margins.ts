/**
 * What a ranked rule can do at all, whatever the chances. Going forwards, the sums that can occur with a report of each
 * magnitude form a range. Going backwards, a decision can still be reached from the sums beyond some value.
 */
import { SIGNS } from "../../model/ranking/magnitude-cells.js";
import type { ThresholdRule } from "../../schemes/rule.js";

/** At each magnitude, how far the most extreme sum passes what is needed. It is −∞ where no report can be. */
export type Margin = number[];

/** A narrow way through more reports than this is rarer than anything that is followed. */
const MOST_STAGES = 32;

/** A rule, the magnitudes at which it is tried, and the largest magnitude that a report of each sign can have. */
export interface Sampled {
  readonly rule: ThresholdRule;
  readonly points: Float64Array;
  readonly largest: readonly number[];
  /** The first reports at which the first decision changes, as far as they are known. */
  readonly changes: readonly number[];
}

/** A value at each point. Many are made, and plain arrays are quicker to make than typed ones. */
const rowOf = (length: number, value = -Infinity): number[] => new Array<number>(length).fill(value);

/** One stage, as one decision sees it: the sum is negated for free, so that larger is always nearer to the decision. */
interface Side {
  /** By sign, what a report adds. */
  readonly evidence: readonly number[][];
  /** The rule makes this decision above `own`, and the other one below `other`. */
  readonly own: number[];
  readonly other: number[];
  /** By sign, the largest sum that can occur after the report. */
  readonly furthest: readonly number[][];
}

/** The stage for busy and for free. `before` has, for each, the furthest sum that a report of each magnitude can meet. */
function sidesOf(
  rule: ThresholdRule,
  stage: number,
  points: Float64Array,
  largest: readonly number[],
  before: readonly number[][],
): Side[] {
  const row = (): number[] => rowOf(points.length);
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
function furthestGoingOn({ furthest, own, other }: Side, opposite: Side): number[] {
  const sums = rowOf(own.length);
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
 * For each stage and sign, the margins by which some sums end the slot: the furthest, those of earlier reports that
 * all tie with this one, and those of a first report that only just went on.
 * The chance of stopping changes most between the magnitudes at which these pass 0.
 */
function stoppingOnSide(sides: readonly Side[], firstSums: readonly number[][]): Margin[][] {
  const { length } = sides[0].own;
  const tied = SIGNS.map(() => rowOf(length, 0));
  return sides.flatMap(({ evidence, furthest, own, other }, earlier) => {
    const marginOf = (sums: number[], added?: number[]): Margin => {
      const margin = rowOf(length);
      for (let i = 0; i < length; i++) margin[i] = excess(added ? sums[i] + added[i] : sums[i], own[i]);
      return margin;
    };
    const margins = evidence.map((added, sign) => [
      marginOf(furthest[sign]),
      ...(earlier > 0 ? tied.map((sums) => marginOf(sums, added)) : []),
      ...(earlier === 1 ? firstSums.map((sums) => marginOf(sums, added)) : []),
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
function leadingOnSide(sides: readonly Side[]): Margin[] {
  const neededLater = rowOf(sides[0].own.length);
  return [...sides].reverse().map(({ evidence, furthest, own, other }) => {
    const margin = rowOf(own.length);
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

/** The first so many stages, or all that can be reached, as busy sees them and as free does. */
function stagesOf({ rule, points, largest }: Sampled, stages: number): Side[][] {
  const [forBusy, forFree]: Side[][] = [[], []];
  let before = SIGNS.map(() => rowOf(points.length, 0));
  for (let stage = 1; stage <= Math.min(stages, rule.maxReports) && before[0][0] > -Infinity; stage++) {
    const [busy, free] = sidesOf(rule, stage, points, largest, before);
    forBusy.push(busy);
    forFree.push(free);
    before = [furthestGoingOn(busy, free), furthestGoingOn(free, busy)];
  }
  return [forBusy, forFree];
}

/** For each decision, sign and one of the first stages: the margins by which a report ends the slot with that decision. */
export function stoppingMargins(sampled: Sampled, stages: number): Margin[][] {
  const { rule, points, changes } = sampled;
  const firstSums = (way: number): number[][] =>
    changes.map((llr) => {
      const sum = way * rule.evidence(1, llr);
      return Array.from(points, (u) => (u <= Math.abs(llr) ? sum : -Infinity));
    });
  const [forBusy, forFree] = stagesOf(sampled, stages);
  return [...stoppingOnSide(forBusy, firstSums(1)), ...stoppingOnSide(forFree, firstSums(-1))];
}

/** For each decision and stage: the margin by which a report can lead to that decision, sooner or later. */
export function leadingMargins(sampled: Sampled): Margin[] {
  return stagesOf(sampled, MOST_STAGES).flatMap(leadingOnSide);
}
