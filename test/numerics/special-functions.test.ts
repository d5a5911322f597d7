import fc from "fast-check";
import { expect, test } from "vitest";
import { IncompleteGamma } from "../../dist/numerics/incomplete-gamma.js";
import { logChoose, logFactorial } from "../../dist/numerics/log-gamma.js";
import { logAdd, logComplement } from "../../dist/numerics/log-space.js";
import { successCounts } from "../../dist/numerics/poisson-binomial.js";
import { boundary, solveRising } from "../../dist/numerics/roots.js";
import { referenceRows } from "../reference/load.js";
import { expectRelative, expectWithin } from "../support/agreement.js";
import { chanceOf, chiSquare, range, subsets, sum } from "../support/oracle.js";
import { between, runs } from "../support/scenarios.js";

const upperTail = (a, x) => Math.exp(new IncompleteGamma(a).logTails(x).above);

test("both tails of the incomplete gamma function match mpmath", () => {
  for (const { a, x, logP, logQ } of referenceRows("incomplete-gamma")) {
    const { below, above } = new IncompleteGamma(a).logTails(x);
    expectWithin(below, logP, 1e-9 * Math.max(1, -logP), `log P(${a}, ${x})`);
    expectWithin(above, logQ, 1e-9 * Math.max(1, -logQ), `log Q(${a}, ${x})`);
  }
});

test("the tests' own chi-square law matches mpmath too", () => {
  const rows = referenceRows("incomplete-gamma").filter(({ logP, logQ }) => Math.min(logP, logQ) > -600);
  expect(rows.length).toBeGreaterThan(30);
  for (const { a, x, logP, logQ } of rows) {
    expectRelative(chiSquare(2 * a, 2 * x).below, Math.exp(logP), 1e-8, `P(${a}, ${x})`);
    expectRelative(chiSquare(2 * a, 2 * x).above, Math.exp(logQ), 1e-8, `Q(${a}, ${x})`);
  }
});

test.each([
  [0.5, 0.5, 0.3173105078629141],
  [4.5, 9, 0.03517353946698479],
  [4.5, 450, 6.186801032394573e-188],
])("Q(%d, %d) is the value in Boost.Math's test data", (a, x, expected) => {
  expectRelative(upperTail(a, x), expected, 1e-12);
});

test.each([
  [1e-3, 10.82756617],
  [1e-12, 50.84412791],
])("the square-law threshold for a false-alarm rate of %d is the one in sdr's tests", (rate, expected) => {
  const threshold = boundary((energy) => upperTail(0.5, energy / 2) > rate, 1, 100);
  expectWithin(threshold, expected, 1e-8);
});

test("the incomplete gamma function is right at the ends, and where it changes method", () => {
  for (const a of [0.5, 1, 1.5, 7, 500.5, 5e4, 5e8]) {
    const integral = new IncompleteGamma(a);
    expect(integral.logTails(0)).toEqual({ below: -Infinity, above: 0 });
    expect(integral.logTails(Infinity)).toEqual({ below: 0, above: -Infinity });
    expectWithin(upperTail(a, (a + 1) * (1 - 2e-16)), upperTail(a, a + 1), 1e-10, `Q(${a}, a + 1)`);
  }
});

test("logs of factorials and binomial coefficients match whole-number arithmetic", () => {
  const falling = (n, k) => range(k).reduce((product, i) => product * BigInt(n - i), 1n);
  for (const n of range(150)) expectWithin(logFactorial(n), Math.log(Number(falling(n, n))), 1e-12 * (n + 1));
  for (const n of [1, 2, 17, 40, 1000, 1e6]) {
    for (const k of range(Math.min(n, 40) + 1)) {
      const expected = Math.log(Number(falling(n, k) / falling(k, k)));
      expectWithin(logChoose(n, k), expected, 1e-12 * (1 + expected), `C(${n}, ${k})`);
      expectWithin(logChoose(n, n - k), expected, 1e-9, `C(${n}, ${n - k})`);
    }
  }
});

test("arithmetic on logs keeps what plain arithmetic would lose", () => {
  expectWithin(logAdd(-1000, -1000), Math.LN2 - 1000, 1e-12);
  expect([logAdd(-Infinity, -Infinity), logAdd(-Infinity, -3)]).toEqual([-Infinity, -3]);
  expectRelative(logComplement(-1e-20), Math.log(1e-20), 1e-15);
  expectRelative(logComplement(-100), -Math.exp(-100), 1e-15);
  expect(logComplement(0)).toBe(-Infinity);
});

test("the law of a count of unequal trials matches the sum over subsets", () => {
  const property = fc.property(fc.array(between(0, 1), { maxLength: 8 }), (chances) => {
    const counts = successCounts(chances);
    expect(counts).toHaveLength(chances.length + 1);
    counts.forEach((found, count) => {
      const ways = subsets(chances.length).filter((subset) => sum(subset.map(Number)) === count);
      expectWithin(found, sum(ways.map((subset) => chanceOf(subset, chances))), 1e-14);
    });
  });
  fc.assert(property, runs(50));
});

test("roots are found over many orders of magnitude", () => {
  const ends = [1e-12, 1e12].map((x) => ({ x, y: Math.log(x) }));
  for (const root of [1e-9, 0.3, 7e8]) {
    expectRelative(
      boundary((x) => x < root, 1e-12, 1e12),
      root,
      1e-14,
    );
    expectRelative(solveRising(Math.log, Math.log(root), ends, 1e-10).x, root, 1e-9);
  }
});
