/** Draws from any law at one random word each, through a table of its quantiles that is good to 3e-5 deviations. */
import { onceEach } from "./cache.js";
import type { Distribution } from "./distribution.js";
import * as floatCells from "./float-cells.js";
import { farValue } from "./quantiles.js";
import type { Random } from "./random.js";
import { type Point, solveRising } from "./roots.js";

// Copied for speed: see "Hot loops" in docs/architecture.md.
const { cellOf, startsBetween } = floatCells;

const BITS = 6;
const RAREST = 2 ** -52;
const FIRST = cellOf(RAREST, BITS);

/** A tail that is under this many steps of 2⁻³² draws more bits. */
const FINE_STEPS = 4096;

/** The values beyond which the law has each of these rising chances, in its lower (−1) or upper (1) tail. */
function quantiles(law: Distribution, chances: Float64Array, side: number): Float64Array {
  const rising = (x: number): number => (side < 0 ? law.logTails(x).below : -law.logTails(x).above);
  const pointAt = (x: number): Point => ({ x, y: rising(x) });
  const [low, high] = [Math.max(law.lowest + 1e-300, farValue(law, -200)), farValue(law, 200)].map(pointAt);
  let last = side < 0 ? low : high;
  return chances.map((chance) => {
    last = solveRising(rising, -side * Math.log(chance), side < 0 ? [last, high] : [low, last], 1e-7);
    return last.x;
  });
}

/** For each cell of chances, the intercept and slope of the lower tail's line, and then of the upper's. */
const linesOf = onceEach((law: Distribution): Float64Array => {
  const chances = startsBetween(RAREST, 0.51, BITS);
  const lines = new Float64Array(4 * chances.length);
  for (const side of [-1, 1]) {
    const values = quantiles(law, chances, side);
    for (let i = 0; i + 1 < chances.length; i++) {
      const slope = (values[i + 1] - values[i]) / (chances[i + 1] - chances[i]);
      lines.set([values[i] - slope * chances[i], slope], 4 * i + side + 1);
    }
  }
  return lines;
});

export class QuantileTable {
  private readonly lines: Float64Array;

  constructor(law: Distribution) {
    this.lines = linesOf(law);
  }

  /** Read without a sign, a word is the chance below the draw in steps of 2⁻³². A far tail takes more from `random`. */
  draw(word: number, random: Random): number {
    const { lines } = this;
    const steps = word ^ (word >> 31);
    const chance = (steps < FINE_STEPS ? +finely(steps, random) : steps + 0.5) * 2 ** -32;
    const line = ((cellOf(chance, BITS) - FIRST) << 2) | ((word >>> 31) << 1);
    return lines[line] + lines[line | 1] * chance;
  }
}

function finely(steps: number, random: Random): number {
  return Math.max(steps + random.uniform(), RAREST * 2 ** 32);
}
