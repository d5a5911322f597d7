/** The depth of a magnitude u is −log G(u). This table turns a depth back into u, and the chance of each sign. */
import { MagnitudeCells } from "../../../model/ranking/magnitude-cells.js";
import { MagnitudeGrid, MagnitudeSpan } from "../../../model/ranking/magnitude-grid.js";
import { onceEach } from "../../../numerics/cache.js";
import { type Distribution, logMagnitudeTails } from "../../../numerics/distribution.js";
import * as floatCells from "../../../numerics/float-cells.js";
import { boundary } from "../../../numerics/roots.js";

const { cellOf, startsBetween } = floatCells;
const BITS = 8;
const [SHALLOWEST, DEEPEST] = [2 ** -80, 64];
export const FIRST: number = cellOf(SHALLOWEST, BITS);
export const LAST: number = cellOf(DEEPEST, BITS) - FIRST - 1;
const TABLE_LENGTH = 3 * (LAST + 1);
/** Past so many cells from an abrupt start, straight lines follow the magnitude well again. */
const CURVED_CELLS = 8;

/** Where a depth's entry starts in the table. */
export function entryOf(depth: number): number {
  const cell = (cellOf(depth, BITS) - FIRST) | 0;
  if (cell >>> 0 <= LAST) return Math.imul(3, cell);
  return cell < 0 ? 0 : 3 * LAST;
}

/** The magnitude at each depth, and the chance that an LLR between each depth and the next is negative. */
function invert(law: Distribution, depths: Float64Array): { magnitudes: Float64Array; shares: Float64Array } {
  const span = new MagnitudeSpan([{ law, count: 1 }], 1, SHALLOWEST);
  const points = MagnitudeGrid.over([span], 0.1).subdivided(32);
  const cells = new MagnitudeCells(law, points);
  const depthAt = (point: number): number => Math.min(-cells.logWithin[point], 2 * DEEPEST);
  const shares = new Float64Array(depths.length);
  // One walk down the law's grid, whose cells each lend their share to the part of a step that they cover.
  let cell = points.length - 2;
  let reached = depths[0];
  const magnitudes = depths.map((depth, i) => {
    let negative = 0;
    for (; cell > 0 && depthAt(cell) < depth; cell--) {
      negative += Math.max(0, depthAt(cell) - reached) * cells.signShare(cell, -1);
      reached = Math.max(reached, depthAt(cell));
    }
    negative += (depth - reached) * cells.signShare(cell, -1);
    reached = depth;
    if (i > 0) shares[i - 1] = negative / (depth - depths[i - 1]);
    const along = (depthAt(cell) - depth) / (depthAt(cell) - depthAt(cell + 1)) || 0;
    return points[cell] + Math.max(0, Math.min(1, along)) * (points[cell + 1] - points[cell]);
  });
  return { magnitudes, shares };
}

/** Whether the density starts with a jump or a pole at a negative LLR, as that of one or two samples' energy does. */
export function startsAbruptly(law: Distribution): boolean {
  const { lowest, deviation } = law;
  if (!(lowest < 0 && lowest > -Infinity)) return false;
  return law.logDensity(lowest + 1e-9 * deviation) > Math.log(0.01 / deviation);
}

const depthOf = (law: Distribution, magnitude: number): number => -logMagnitudeTails(law, magnitude).below;
const signWordFor = (negativeShare: number): number => (negativeShare - 0.5) * 2 ** 32 - 0.5;

/** The LLR at a depth whose entry has no line, from the law itself. */
export function solveForLlr(law: Distribution, table: Float64Array, depth: number, signWord: number): number {
  const entry = entryOf(depth);
  const magnitude = boundary((u) => depthOf(law, u) < depth, table[entry + 2], table[entry + 1]);
  const negativeShare = 1 / (1 + Math.exp(law.logDensity(magnitude) - law.logDensity(-magnitude)));
  return signWord < signWordFor(negativeShare) ? -magnitude : magnitude;
}

/**
 * An entry has the intercept and slope of the magnitude's line, and then the random word below which the sign is negative.
 * By an abrupt start, where a line would miss a narrow decision region, it has NaN, and the least and the greatest magnitude.
 */
export const depthTableOf: (law: Distribution) => Float64Array = onceEach((law) => {
  const depths = startsBetween(SHALLOWEST, DEEPEST, BITS);
  const { magnitudes, shares } = invert(law, depths);
  const table = new Float64Array(TABLE_LENGTH);
  for (let i = 0; i <= LAST; i++) {
    // No negative LLR may lie below the law's lowest, even in the one cell that straddles it.
    const top = shares[i] > 0 ? Math.min(magnitudes[i], -law.lowest) : magnitudes[i];
    const slope = i === LAST ? 0 : (magnitudes[i + 1] - top) / (depths[i + 1] - depths[i]);
    table.set([top - slope * depths[i], slope, signWordFor(shares[i])], 3 * i);
  }
  if (startsAbruptly(law)) {
    const start = entryOf(depthOf(law, -law.lowest)) / 3;
    const [first, end] = [Math.max(0, start - 1), Math.min(LAST, start + CURVED_CELLS)];
    for (let i = first; i < end; i++) table.set([Number.NaN, magnitudes[end], magnitudes[first]], 3 * i);
  }
  return table;
});
