/**
 * A root and a minimum of a function that is costly, and may be noisy, flat or infinite. The function is a
 * generator, whose requests pass through to whoever drives the search.
 */
import type { Point } from "./roots.js";

export type Costly<Probe, Request, Reply> = (x: number) => Generator<Request, Probe, Reply>;

/** Where to look. `step` is a guess at the x that changes y by 1. */
export interface Range {
  readonly start: number;
  readonly step: number;
  readonly lowest: number;
  readonly highest: number;
  /** Whether x is a whole number. */
  readonly whole?: boolean;
}

/** `close` if a probe was accepted. Otherwise both sides of a jump, or one side alone at the end of the range. */
export interface Crossing<Probe> {
  close?: Probe;
  below?: Probe;
  above?: Probe;
  /** The x that changes y by 1 there. */
  step: number;
}

/** The x that changes y by 1 between two points of a rising function, or NaN if they do not tell. */
function stepBetween(a: Point, b: Point): number {
  const step = (a.x - b.x) / (a.y - b.y);
  return step > 0 && step < Infinity ? step : Number.NaN;
}

/** The next point out from `last`: the secant's root, but no more than `growth` times the last stride away. */
function outwards(last: Point, before: Point | undefined, step: number, growth: number): number {
  const most = before ? growth * Math.abs(last.x - before.x) : 4 * step;
  const wanted = Math.abs(last.y) * (before ? stepBetween(last, before) : step);
  // A secant that keeps falling short is overruled.
  const isSlow = before && growth > 32 && Math.abs(last.y) > Math.abs(before.y) / 8;
  const least = isSlow ? most / 8 : Math.abs(last.x) * Number.EPSILON;
  return last.x - (last.y < 0 ? -1 : 1) * Math.max(least, Math.min(wanted || most, most));
}

/**
 * Finds where a rising function passes 0, by secants with bisection as a safeguard. A steep stretch cannot be
 * told from a jump by its slope, so it gives up only when no number is left between the two sides.
 * `isClose` hears how many probes have been spent between them.
 */
export function* findCrossing<Probe extends Point, Request, Reply>(
  probe: Costly<Probe, Request, Reply>,
  { start, step, lowest, highest, whole }: Range,
  isClose: (probe: Probe, spent: number) => boolean = () => false,
): Generator<Request, Crossing<Probe>, Reply> {
  const found: Crossing<Probe> = { step };
  let before: Probe | undefined;
  for (let x = start, growth = 2, spent = 0; ; ) {
    const last = yield* probe(x);
    found[last.y < 0 ? "below" : "above"] = last;
    const secantStep = before ? stepBetween(last, before) : Number.NaN;
    // Two probes that nearly agree would measure only noise.
    if (before && Math.abs(last.y - before.y) > 0.02) found.step = secantStep || found.step;
    const { below, above } = found;
    const close = [below, above].find((each) => each && isClose(each, spent));
    if (close) return { ...found, close };
    if (below && above) {
      const isGaining = spent++ === 0 || Math.abs(last.y) < Math.abs(before?.y ?? 0) / 2;
      const secant = isGaining ? last.x - last.y * secantStep : Number.NaN;
      x = below.x < secant && secant < above.x ? secant : (below.x + above.x) / 2;
      if (whole) x = Math.min(above.x - 1, Math.max(below.x + 1, Math.round(x)));
      if (x <= below.x || x >= above.x || above.x - below.x < step * 2 ** -60) return found;
    } else {
      growth *= 2;
      x = outwards(last, before, step, growth);
      if (whole) x = below ? Math.max(last.x + 1, Math.ceil(x)) : Math.min(last.x - 1, Math.floor(x));
      x = Math.max(lowest, Math.min(highest, x));
      if (x === last.x) return found;
    }
    before = last;
  }
}

/** A point whose y counts as no better than another's unless it is lower by `slack`. */
export interface Candidate extends Point {
  readonly slack: number;
}

const GOLDEN = (3 - Math.sqrt(5)) / 2;
const MOST_REFINEMENTS = 40;

/** Where to look next inside a bracket, or nowhere if a convex function could hide no gain in it. */
function inwards(left: Point, best: Candidate, right: Point, whole: boolean): number | undefined {
  const [toLeft, toRight] = [best.x - left.x, right.x - best.x];
  const [fall, rise] = [(left.y - best.y) / toLeft, (right.y - best.y) / toRight];
  const wider = toRight > toLeft ? toRight : -toLeft;
  if (whole) return Math.abs(wider) > 1 ? best.x + Math.round(GOLDEN * wider) : undefined;
  if (Math.max(fall * toRight, rise * toLeft) <= best.slack) return undefined;
  const curvature = (fall + rise) / (toLeft + toRight);
  if (!Number.isFinite(curvature)) return best.x + GOLDEN * wider;
  const toVertex = (fall / curvature - toLeft) / 2;
  // A step shorter than this could not show a gain, and a lopsided bracket would close from one side only.
  const shortest = Math.sqrt(best.slack / curvature) / 2;
  const mirror = Math.max(shortest, 2 * Math.min(toLeft, toRight));
  const stride = Math.sign(wider) * Math.min(GOLDEN * Math.abs(wider), mirror);
  if (Math.abs(wider) > 3 * mirror) return best.x + stride;
  if (Math.abs(toVertex) > shortest) return best.x + toVertex;
  return best.x + Math.sign(wider) * Math.min(GOLDEN * Math.abs(wider), shortest);
}

/** The first of the points with the lowest y. */
export function lowestOf<Probe extends Point>(points: readonly Probe[]): Probe {
  return points.reduce((best, point) => (point.y < best.y ? point : best));
}

/** Closes in on the minimum beside the lowest of some points, by parabolas and golden sections. */
export function* refineMinimum<Probe extends Candidate, Request, Reply>(
  probe: Costly<Probe, Request, Reply>,
  known: readonly Probe[],
  whole = false,
): Generator<Request, Probe, Reply> {
  const points = [...known];
  for (let round = 0; ; round++) {
    const best = lowestOf(points);
    const others = points.toSorted((a, b) => a.x - b.x);
    const [left, right] = [others.findLast(({ x }) => x < best.x), others.find(({ x }) => x > best.x)];
    const isBracketed = whole || (left && right);
    if (!isBracketed || best.y === -Infinity || round === MOST_REFINEMENTS) return best;
    const x = inwards(left ?? best, best, right ?? best, whole);
    if (x === undefined || points.some((point) => point.x === x)) return best;
    points.push(yield* probe(x));
  }
}
