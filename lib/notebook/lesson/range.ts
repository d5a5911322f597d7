// Evenly spaced values, to sweep over or to draw a function at.
import { mustBe } from "../../input/input-error.js";

const MAX_VALUES = 1_000_000;

/**
 * The values from one number to another, both included, in equal steps.
 *
 * @example
 * range(1, 4); // [1, 2, 3, 4]
 * range(0, 0.3, 0.1); // [0, 0.1, 0.2, 0.3]
 */
export function range(from: number, to: number, step = 1): number[] {
  for (const [name, value] of Object.entries({ from, to, step })) {
    if (!Number.isFinite(value)) throw mustBe(`a range's ${name}`, "a finite number", value);
  }
  if (step === 0) throw mustBe("a range's step", "above or below 0", step);
  const length = Math.floor((to - from) / step + 1e-9) + 1;
  if (length > MAX_VALUES) throw mustBe("a range's number of values", `at most ${MAX_VALUES}`, length);
  // Rounding at the fifteenth digit of the ends gives 0.3 for 3 × 0.1, and 0 for −0.3 + 3 × 0.1.
  const decimals = 14 - Math.floor(Math.log10(Math.max(Math.abs(from), Math.abs(to))));
  const rounded = (value: number): number =>
    decimals >= 0 && decimals <= 100 ? Number(value.toFixed(decimals)) + 0 : value;
  return Array.from({ length }, (_, index) => rounded(from + index * step));
}
