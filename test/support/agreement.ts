/** Assertions on numbers. Statistical ones allow 4.5 standard errors, so they hold for nearly any random stream. */
import { expect } from "vitest";

export const MARGIN = 4.5;

export function expectWithin(found: number, expected: number, tolerance: number, what = "value"): void {
  if (found === expected) return;
  expect(Math.abs(found - expected), `${what} is ${found}, not ${expected}`).toBeLessThanOrEqual(tolerance);
}

export function expectRelative(found: number, expected: number, share: number, what?: string): void {
  expectWithin(found, expected, share * Math.abs(expected), what);
}

/** From the wider side of a 95% interval. */
export function standardError({ value, low, high }): number {
  return Math.max(high - value, value - low) / 1.96;
}

/** A simulated estimate agrees with a number, or with another estimate. */
export function expectConsistent(estimate, other, what?: string): void {
  const second = typeof other === "number" ? { value: other, low: other, high: other } : other;
  const tolerance = MARGIN * Math.hypot(standardError(estimate), standardError(second));
  expectWithin(estimate.value, second.value, tolerance + 1e-12, what);
}

/** Two results agree on every metric. */
export function expectSameMetrics(first, second): void {
  for (const name of Object.keys(first.metrics)) {
    expectConsistent(first.metrics[name], second.metrics[name], name);
  }
}

/** An exact estimate is within this share of the truth, and its stated error covers the truth. */
export function expectExact({ value, low, high }, truth: number, share = 0.005, what = "value"): void {
  expectRelative(value, truth, share, what);
  // The slack is for the oracle's own rounding.
  const slack = 1e-8 * Math.abs(truth);
  expect(low, `${what}: low`).toBeLessThanOrEqual(truth + slack);
  expect(high, `${what}: high`).toBeGreaterThanOrEqual(truth - slack);
}

/** An event came up about as often as its chance says. The constant allows for the skew of small counts. */
export function expectFrequency(count: number, trials: number, chance: number, what = "count"): void {
  expectWithin(count, trials * chance, MARGIN * Math.sqrt(trials * chance * (1 - chance)) + 3, what);
}
