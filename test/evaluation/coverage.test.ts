// A slice of the benchmark's `coverage` part: each method against another, on seeded random scenarios.
import { expect, test } from "vitest";
import { CHECKS, missOf } from "../../bench/coverage-checks.js";

test.each([
  ["plain", 12, 0.85],
  ["plainAtTarget", 6, 0.8],
  ["importance", 4, 0.75],
  ["exact", 8, 1],
])("%s intervals hold the truth in %i scenarios", async (check, scenarios, share) => {
  const misses = [];
  for (let number = 0; number < scenarios; number++)
    misses.push(...(await CHECKS[check](number)).map(missOf));
  expect(misses.length).toBeGreaterThanOrEqual(scenarios / 2);
  expect(misses.filter((miss) => miss === 0).length).toBeGreaterThanOrEqual(share * misses.length);
  // Half a width beyond a 95% interval is about four standard errors.
  expect(Math.max(...misses)).toBeLessThan(0.5);
});
