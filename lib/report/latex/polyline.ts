// Cuts a line down to what shows, since TeX overflows on far points and runs out of memory on many.

/** A place as fractions of the two axes, with the data's values if it is a point of the data. */
export interface Point {
  at: number[];
  values?: unknown[];
}

/** Lines are cut this far outside the frame, where their ends and what joins them are out of sight. */
const [NEAR_EDGE, FAR_EDGE] = [-0.1, 1.1];
/** Thinning a stretch takes up to the square of its length. */
const STRETCH = 2000;

/** A fraction of an axis, moved to just outside the frame if it is further off. */
export function nearFrame(fraction: number): number {
  return Math.max(NEAR_EDGE, Math.min(FAR_EDGE, fraction));
}

/** Whether a point is inside the frame. */
export function isInside({ at }: Point): boolean {
  return at.every((fraction) => Math.abs(fraction - 0.5) <= 0.5 + 1e-9);
}

/** A line that looks the same inside the frame and stays near it, by Sutherland and Hodgman's method. */
export function clipped(line: Point[], edges = [NEAR_EDGE, FAR_EDGE]): Point[] {
  let points = line;
  for (const axis of [0, 1]) {
    for (const [side, edge] of edges.entries()) {
      const within = ({ at }: Point): boolean => (side === 0 ? at[axis] >= edge : at[axis] <= edge);
      points = points.flatMap((point, index, all) => {
        const before = all[index - 1] ?? point;
        const kept = within(point) ? [point] : [];
        if (within(before) === within(point)) return kept;
        const [from, to] = within(point) ? [point.at, before.at] : [before.at, point.at];
        const share = (edge - from[axis]) / (to[axis] - from[axis]);
        return [
          { at: from.map((start, i) => (i === axis ? edge : start + share * (to[i] - start))) },
          ...kept,
        ];
      });
    }
  }
  return points;
}

/** Few enough points of a line to stay within `grain` of it on each axis, by Douglas and Peucker's method. */
export function thinned(line: Point[], grain: number[]): Point[] {
  const [x, y] = [0, 1].map((axis) => line.map(({ at }) => at[axis] / grain[axis]));
  const kept = new Set([0]);
  const stretches: number[][] = [];
  for (let start = 0; start < line.length - 1; start += STRETCH) {
    stretches.push([start, Math.min(start + STRETCH, line.length - 1)]);
  }
  for (const [first, last] of stretches) {
    const [dx, dy] = [x[last] - x[first], y[last] - y[first]];
    let [furthest, most] = [first, 1];
    for (let index = first + 1; index < last; index++) {
      const [u, v] = [x[index] - x[first], y[index] - y[first]];
      const share = Math.max(0, Math.min(1, (u * dx + v * dy) / (dx * dx + dy * dy) || 0));
      const squared = (u - share * dx) ** 2 + (v - share * dy) ** 2;
      if (squared > most) [furthest, most] = [index, squared];
    }
    if (furthest === first) kept.add(last);
    else stretches.push([first, furthest], [furthest, last]);
  }
  return line.filter((_, index) => kept.has(index));
}

/** One of each group of points that fall in the same `grain`. */
export function spreadOut(points: Point[], grain: number[]): Point[] {
  const cellOf = ({ at }: Point): string => at.map((each, axis) => Math.round(each / grain[axis])).join();
  return [...new Map(points.map((point) => [cellOf(point), point])).values()];
}
