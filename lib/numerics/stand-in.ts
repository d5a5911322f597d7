/** A cheap stand-in for a costly function on (0, ∞) that is asked for many values: polynomials, where they fit. */
import { cellOf, startOf } from "./float-cells.js";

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

/**
 * An octave has 2^`fewestBits` polynomials. One that misses a trial by more than `tolerance` of the value there is
 * halved, down to 2^`mostBits` an octave. Where that fails too, as at a cusp, the stand-in is the function itself.
 */
export function standInFor(exact: Curve, tolerance: Curve, [fewestBits, mostBits] = [2, 2]): Curve {
  const curves = new Map<number, Curve>();
  const fitted = (cell: number, bits: number): Curve => {
    const start = startOf(cell, bits);
    const width = startOf(cell + 1, bits) - start;
    const polynomial = polynomialOf(exact, start, width);
    const fits = TRIALS.every((along) => {
      const value = exact(start + width * along);
      return Math.abs(polynomial(start + width * along) - value) <= tolerance(value);
    });
    return fits ? polynomial : exact;
  };
  const curveAt = (x: number): Curve => {
    let curve = exact;
    for (let bits = fewestBits; bits <= mostBits && curve === exact; bits++) {
      const key = 8 * cellOf(x, bits) + bits;
      curve = curves.get(key) ?? fitted(cellOf(x, bits), bits);
      curves.set(key, curve);
    }
    return curve;
  };
  let cell = -1;
  let curve = exact;
  return (x) => {
    if (x === 0) return exact(x);
    if (cellOf(x, mostBits) !== cell) {
      cell = cellOf(x, mostBits);
      curve = curveAt(x);
    }
    return curve(x);
  };
}
