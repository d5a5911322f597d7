import jStat from "jstat";
import { expect, test } from "vitest";
import { proportion, sampleMean, weightedSum } from "../../dist/numerics/intervals.js";
import { expectRelative, expectWithin } from "../support/agreement.js";
import { chiSquare, range, sum } from "../support/oracle.js";

function binomial(trials, chance) {
  const logChance = (count) =>
    jStat.combinationln(trials, count) + count * Math.log(chance) + (trials - count) * Math.log1p(-chance);
  return range(trials + 1).map((count) => Math.exp(logChance(count)));
}

const covers = ({ low, high }, truth) => Number(low <= truth && truth <= high);

test.each([1, 10, 100, 2000])("an interval from %d trials covers any chance 95 times in 100", (trials) => {
  const intervals = range(trials + 1).map((count) => proportion(count, trials));
  for (const chance of [1e-4, 0.003, 0.02, 0.1, 0.11, 0.37, 0.5, 0.9, 0.999]) {
    const coverage = sum(
      binomial(trials, chance).map((weight, count) => weight * covers(intervals[count], chance)),
    );
    expect(coverage, `at ${chance}`).toBeGreaterThanOrEqual(0.95);
    if (trials * chance * (1 - chance) > 100) expect(coverage, `at ${chance}`).toBeLessThan(0.96);
  }
});

test.each([1, 30, 1e6, 1e9, 5e11])("no event in %d trials leaves room for a rare one", (trials) => {
  const room = -Math.expm1(Math.log(0.025) / trials);
  expect(proportion(0, trials)).toMatchObject({ value: 0, low: 0 });
  expectRelative(proportion(0, trials).high, room, 1e-3);
  expect(proportion(trials, trials)).toMatchObject({ value: 1, high: 1 });
  expectRelative(1 - proportion(trials, trials).low, room, 1e-3);
});

test.each([1e9, 5e11])("in %d trials the bounds are those of a Poisson count", (trials) => {
  for (const count of [1, 2, 10, 100, 200, 201, 5000]) {
    const { low, high } = proportion(count, trials);
    expectWithin(chiSquare(2 * count, 2 * low * trials).below, 0.025, 0.003, `below ${count}`);
    expectWithin(chiSquare(2 * count + 2, 2 * high * trials).above, 0.025, 0.003, `above ${count}`);
  }
});

test("the interval of a mean is the usual one for a large sample", () => {
  const { value, low, high } = sampleMean([1, 2, 5], [5e5, 3e5, 2e5]);
  expectWithin(value, 2.1, 1e-12);
  for (const margin of [value - low, high - value])
    expectRelative(margin, 1.96 * Math.sqrt(2.29 / 1e6), 0.01);
});

test("the interval of a mean covers it when one value is seldom or never seen", () => {
  for (const chance of [0.001, 0.01, 0.03, 0.2]) {
    const covered = (count) => covers(sampleMean([1, 8], [200 - count, count]), 1 + 7 * chance);
    expect(sum(binomial(200, chance).map((weight, count) => weight * covered(count)))).toBeGreaterThan(0.95);
  }
  expect(sampleMean([3, 3], [10, 5])).toEqual({ value: 3, low: 3, high: 3 });
});

test("a weighted sum of two proportions covers its truth", () => {
  const intervals = range(301).map((count) => proportion(count, 300));
  for (const [p, q] of [
    [0.001, 0.004],
    [0.01, 0.2],
    [0.4, 0.5],
  ]) {
    const [first, second] = [binomial(300, p), binomial(300, q)];
    const covered = (i, j) =>
      covers(weightedSum([intervals[i], intervals[j]], [0.3, 0.7]), 0.3 * p + 0.7 * q);
    expect(sum(first.map((a, i) => a * sum(second.map((b, j) => b * covered(i, j)))))).toBeGreaterThan(0.95);
  }
});
