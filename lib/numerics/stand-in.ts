/** A cheap stand-in for a costly function on (0, ∞) that is asked for many values: polynomials, where they fit. */
import { cellOf, startOf } from "./float-cells.js";

/** Four polynomials an octave. */
const BITS = 2;
const DEGREE = 8;
/** Chebyshev's points on [0, 1], and three places between them at which a polynomial is tried. */
const NODES = Float64Array.from({ length: DEGREE + 1 }, (_, i) => (1 - Math.cos((Math.PI * i) / DEGREE)) / 2);
const TRIALS = [0.08, 0.6, 0.92];

type Curve = (x: number) => number;

/** Newton's form of the polynomial through the function's values at the nodes. */
function polynomialOf(exact: Curve, start: number, width: number): Curve {
  const terms = NODES.map((node) => exact(start + width * node));
  for (let order = 1; order <= DEGREE; order++)
    for (let i = DEGREE; i >= order; i--)
      terms[i] = (terms[i] - terms[i - 1]) / (NODES[i] - NODES[i - order]);
  return (x) => {
    const along = (x - start) / width;
    let value = terms[DEGREE];
    for (let i = DEGREE - 1; i >= 0; i--) value = value * (along - NODES[i]) + terms[i];
    return value;
  };
}

/** It is the function itself wherever a trial misses by more than `tolerance` of the value there, as at a cusp. */
export function standInFor(exact: Curve, tolerance: Curve): Curve {
  const curves = new Map<number, Curve>();
  const curveIn = (cell: number): Curve => {
    const start = startOf(cell, BITS);
    const width = startOf(cell + 1, BITS) - start;
    const polynomial = polynomialOf(exact, start, width);
    const fits = TRIALS.every((along) => {
      const value = exact(start + width * along);
      return Math.abs(polynomial(start + width * along) - value) <= tolerance(value);
    });
    return fits ? polynomial : exact;
  };
  let cell = -1;
  let curve = exact;
  return (x) => {
    if (x === 0) return exact(x);
    if (cellOf(x, BITS) !== cell) {
      cell = cellOf(x, BITS);
      curve = curves.get(cell) ?? curveIn(cell);
      curves.set(cell, curve);
    }
    return curve(x);
  };
}
