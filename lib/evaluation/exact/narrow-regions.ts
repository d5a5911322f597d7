/**
 * Finds the magnitudes at which a ranked rule does something that a grid could step over. A rule's statistic rises and
 * falls with the magnitude, so a threshold near one of its extremes cuts off a region that may be as narrow as one likes.
 *
 * Each region is where some margin is above 0. A margin is sampled, and wherever it has a peak that could reach 0
 * between two samples, the samples close in on that peak.
 */
import { SIGNS } from "../../model/ranking/magnitude-cells.js";
import { MagnitudeGrid, type MagnitudeSpan } from "../../model/ranking/magnitude-grid.js";
import type { Distribution } from "../../numerics/distribution.js";
import { boundary, firstWhere } from "../../numerics/roots.js";
import type { ThresholdRule } from "../../schemes/rule.js";
import { leadingMargins, type Margin, type Sampled, stoppingMargins } from "./margins.js";

/** Each round cuts the gaps beside a peak into so many. */
const ZOOM = { parts: 8, rounds: 10 };
/** A margin may be so many times steeper within a gap than beside it. */
const STEEPER = 2;
/** A margin under this is 0 but for rounding. */
const ROUNDING = 1e-13;
/** The cells that the reports that lead to a decision are given, if the grid would give them fewer. */
const CELLS_A_REGION = 6;
/** A sum of more reports than this is spread out, so the chance that it passes a threshold changes gradually. */
const UNSMOOTHED_STAGES = 3;

const NEAR = Array.from({ length: 14 }, (_, i) => 4 ** -(i + 2));

const inOrder = (points: Iterable<number>): Float64Array => new Float64Array(new Set(points)).sort();

/** The most that a margin can be within a gap, if it bends downwards: it lies under the lines through the gaps on each side. */
function mostWithin(margin: Margin, points: Float64Array, gap: number): number {
  const extended = (near: number, far: number): number => {
    const slope = (margin[near] - margin[far]) / Math.abs(points[near] - points[far]);
    return Number.isFinite(slope)
      ? margin[near] + STEEPER * Math.max(0, slope) * (points[gap + 1] - points[gap])
      : Infinity;
  };
  const most = Math.min(extended(gap, gap - 1), extended(gap + 1, gap + 2));
  return most < Infinity ? most : -Infinity;
}

/** The gaps, each by its lower point, beside a peak that may hide a region or that has too few points in its own. */
function doubtfulGaps(margins: readonly Margin[], points: Float64Array): number[] {
  const gaps: number[] = [];
  for (const margin of margins) {
    for (let i = 1; i < margin.length - 1; i++) {
      const peak = margin[i];
      if (!(peak >= margin[i - 1] && peak >= margin[i + 1] && peak > -Infinity)) continue;
      if (peak > ROUNDING) {
        if (!(margin[i - 2] > 0 || margin[i + 2] > 0)) gaps.push(i - 1, i);
        continue;
      }
      for (const gap of [i - 1, i]) if (mostWithin(margin, points, gap) > ROUNDING) gaps.push(gap);
    }
  }
  return gaps;
}

function withGapsCut(points: Float64Array, gaps: readonly number[]): Float64Array {
  const added: number[] = [];
  for (const gap of new Set(gaps))
    for (let part = 1; part < ZOOM.parts; part++)
      added.push(points[gap] + ((points[gap + 1] - points[gap]) * part) / ZOOM.parts);
  return inOrder([...points, ...added]);
}

/** The LLRs at which the decision on the first report changes, given points with no region hidden between them. */
export function firstChanges(rule: ThresholdRule, llrs: Float64Array): number[] {
  const changes: number[] = [];
  const decide = (llr: number): number => rule.observe(1, llr);
  let before = decide(llrs[0]);
  for (let i = 1; i < llrs.length; i++) {
    for (let from = llrs[i - 1]; before !== decide(llrs[i]); before = decide(from)) {
      from = boundary((llr) => decide(llr) === before, from, llrs[i], 200);
      changes.push(from);
    }
  }
  return changes;
}

interface Region {
  readonly from: number;
  readonly to: number;
}

/** Where a margin passes 0 between two points, or the last at which it is above 0 if a report cannot go further. */
function crossing(margin: Margin, points: Float64Array, inside: number, outside: number): number {
  const share = Math.min(1, margin[inside] / (margin[inside] - margin[outside])) || 0;
  return points[inside] + share * (points[outside] - points[inside]);
}

/** The magnitudes at which a margin starts or stops being above 0, or only those at which it passes through 0. */
function edgesOf(margin: Margin, points: Float64Array, onlyPassing = false): number[] {
  const edges: number[] = [];
  for (let i = 1; i < margin.length; i++) {
    if (margin[i] > ROUNDING === margin[i - 1] > ROUNDING) continue;
    if (onlyPassing && !Number.isFinite(margin[i] + margin[i - 1])) continue;
    edges.push(
      margin[i] > ROUNDING ? crossing(margin, points, i, i - 1) : crossing(margin, points, i - 1, i),
    );
  }
  return edges;
}

/** Where a margin is above 0. Regions that reach an end of the points are tails, which every grid follows. */
function regionsOf(margin: Margin, points: Float64Array): Region[] {
  const edges = edgesOf(margin, points);
  const regions: Region[] = [];
  for (let first = Number(margin[0] > ROUNDING); first + 1 < edges.length; first += 2)
    regions.push({ from: edges[first], to: edges[first + 1] });
  return regions;
}

/**
 * Cuts a region into so many cells, with the help of the breaks that it has already. Its ends are only
 * interpolated, so the cells go on beyond them, lest a sliver of it lie in a wide cell.
 */
function cut({ from, to }: Region, cells: number, breaks: number[]): void {
  const width = (to - from) / cells;
  for (const edge of [-3, -1, ...Array(cells + 2).keys(), cells + 3]) {
    const magnitude = from + edge * width;
    if (!breaks.some((other) => Math.abs(other - magnitude) <= width / 2)) breaks.push(magnitude);
  }
}

/** The largest magnitude that a report of this sign takes, but for a chance of `neglected`. */
function largestOf(law: Distribution, sign: number, { high }: MagnitudeSpan, neglected: number): number {
  const occurs = (u: number): boolean =>
    law.logTails(sign * u)[sign > 0 ? "above" : "below"] > Math.log(neglected);
  if (occurs(high)) return high;
  return occurs(-law.lowest * (1 - 1e-4)) && sign < 0 ? -law.lowest : boundary(occurs, 0, high, 40);
}

class Scan implements Sampled {
  points: Float64Array;
  readonly largest: number[];
  changes: number[] = [];

  constructor(
    readonly rule: ThresholdRule,
    private readonly span: MagnitudeSpan,
    private readonly step: number,
  ) {
    const [{ law, count }] = span.populations;
    this.largest = SIGNS.map((sign) => largestOf(law, sign, span, span.neglected / count));
    // Where a law ends, ρ has a cusp, and can turn at any distance from it.
    const nearCorners = span.corners.flatMap((corner) =>
      NEAR.flatMap((share) => [corner * (1 - share), corner * (1 + share)]),
    );
    const even = MagnitudeGrid.over([span], 1, this.largest).subdivided(8);
    this.points = inOrder([...even, ...nearCorners.filter((u) => u > span.low && u < span.high)]);
  }

  /** The magnitudes at which the first decision changes. */
  firstBreaks(): number[] {
    this.closeIn(
      () => stoppingMargins(this, 1).flat(),
      (stopping) => {
        const goingOn = stopping.map((margin) => margin.map((each) => (each === -Infinity ? each : -each)));
        return doubtfulGaps([...stopping, ...goingOn], this.points);
      },
    );
    const changes = SIGNS.flatMap((sign) =>
      firstChanges(
        this.rule,
        this.points.map((u) => sign * u),
      ),
    );
    this.changes = changes.filter((llr) => Math.abs(llr) <= this.largest[Number(llr < 0)]);
    const breaks = [...inOrder(this.changes.map(Math.abs))];
    this.points = inOrder([...this.points, ...breaks.slice(1).map((u, i) => (breaks[i] + u) / 2)]);
    return breaks;
  }

  /** The narrow regions that lead to a decision, narrowest first. */
  narrowRegions(): Region[] {
    return this.closeIn(
      () => leadingMargins(this),
      (margins) => doubtfulGaps(margins, this.points),
    )
      .flatMap((margin) => regionsOf(margin, this.points))
      .filter(({ from, to }) => from < to && this.isWithin(CELLS_A_REGION, from, to))
      .sort((a, b) => a.to - a.from - (b.to - b.from));
  }

  /** The regions across which the chance of stopping at a later stage changes suddenly. */
  suddenChanges(): Region[] {
    const measure = (): { margins: Margin[]; layers: Region[] } => {
      // The first stage has no ties, and its edges are breaks already.
      const later = stoppingMargins(this, UNSMOOTHED_STAGES).filter((margins) => margins.length > 1);
      return { margins: later.flat(), layers: later.flatMap((margins) => this.thinLayers(margins)) };
    };
    const { layers } = this.closeIn(measure, ({ margins, layers }) => [
      ...doubtfulGaps(margins, this.points),
      ...layers.flatMap(({ from, to }) =>
        [from, to].flatMap((edge) => this.gapAround(edge, 16 * (to - from))),
      ),
    ]);
    return layers;
  }

  /** Between neighbouring edges. With few reports, nothing smooths the corner at any edge, so all count. */
  private thinLayers(margins: readonly Margin[]): Region[] {
    const passing = margins.flatMap((margin) => edgesOf(margin, this.points, true));
    const edges = [...inOrder([...passing, ...this.largest, ...this.changes.map(Math.abs)])];
    const layers = edges.slice(1).map((to, i) => ({ from: edges[i], to }));
    if (this.rule.maxReports <= UNSMOOTHED_STAGES) return layers;
    return layers.filter(({ from, to }) => this.isWithin(1 / 8, from, to));
  }

  /** Cuts the gaps that are in doubt until there are none, and returns what was last measured. */
  private closeIn<Found>(measure: () => Found, gapsInDoubt: (found: Found) => number[]): Found {
    for (let round = 0; ; round++) {
      const found = measure();
      const gaps = gapsInDoubt(found);
      if (gaps.length === 0 || round === ZOOM.rounds) return found;
      this.points = withGapsCut(this.points, gaps);
    }
  }

  isWithin(cells: number, from: number, to: number): boolean {
    return this.span.positionOf(to) - this.span.positionOf(from) < cells * this.step;
  }

  /** None if the magnitude is one of the points, or if its gap is no wider than this. */
  private gapAround(magnitude: number, width: number): number[] {
    const { points } = this;
    const above = firstWhere((i) => points[i] >= magnitude, 0, points.length - 1);
    return points[above] > magnitude && points[above] - points[above - 1] > width ? [above - 1] : [];
  }
}

/**
 * The magnitudes at which a grid over this span must break, if its cells are `step` wide. The first decision is then the
 * same across each cell, no later one changes suddenly within a cell, and every narrow way to a decision has several.
 */
export function breaksFor(rule: ThresholdRule, span: MagnitudeSpan, step: number): number[] {
  const scan = new Scan(rule, span, step);
  const breaks = scan.firstBreaks();
  if (rule.maxReports === 1) return breaks;
  const layers = scan.suddenChanges();
  breaks.push(...layers.flatMap(({ from, to }) => [from, to]));
  // With few reports a layer can hold much of a decision's chance, and cells are cheap.
  const weighty =
    rule.maxReports > UNSMOOTHED_STAGES ? [] : layers.filter(({ from, to }) => scan.isWithin(2, from, to));
  for (const region of [...scan.narrowRegions(), ...weighty]) cut(region, CELLS_A_REGION, breaks);
  return breaks;
}
