import jStat from "jstat";
import { describe, expect, test } from "vitest";
import { GammaDistribution } from "../../dist/numerics/gamma-distribution.js";
import { NormalDistribution } from "../../dist/numerics/normal-distribution.js";
import { QuantileTable } from "../../dist/numerics/quantile-table.js";
import { keyedWord, Random } from "../../dist/numerics/random.js";
import { expectFrequency, expectWithin, MARGIN } from "../support/agreement.js";
import { chiSquare, normalAbove, range, sum } from "../support/oracle.js";

const SIZE = 500_000;

const drawn = (draw, size = SIZE) => new Float64Array(size).map((_, i) => draw(i));
const asUniform = (word) => (word + 0.5) / 2 ** 32 + 0.5;

/** Pearson's test on cells of equal chance, refusing a fit that is too good as well. */
function expectEven(cellOf, cells, size) {
  const counts = new Float64Array(cells);
  for (let i = 0; i < size; i++) counts[cellOf(i)]++;
  const statistic = sum(counts.map((count) => (count - size / cells) ** 2)) / (size / cells);
  const { below, above } = chiSquare(cells - 1, statistic);
  expect(Math.min(below, above)).toBeGreaterThan(1e-6);
}

function expectIndependent(first, second) {
  expectEven((i) => 16 * Math.floor(16 * first[i]) + Math.floor(16 * second[i]), 256, second.length);
}

function expectLaw(values, { mean, variance, kurtosis, above }) {
  const moment = (power) => values.reduce((total, x) => total + (x - mean) ** power, 0) / values.length;
  expectWithin(moment(1), 0, MARGIN * Math.sqrt(variance / values.length), "mean");
  expectWithin(
    moment(2),
    variance,
    MARGIN * variance * Math.sqrt((kurtosis - 1) / values.length),
    "variance",
  );
  const chances = values.map(above);
  expectEven((i) => Math.floor(1000 * chances[i]), 1000, values.length);
  expectIndependent(chances, chances.subarray(1));
  for (const tail of [1e-3, 1e-4]) {
    expectFrequency(chances.filter((chance) => chance < tail).length, values.length, tail, "upper tail");
    expectFrequency(chances.filter((chance) => chance > 1 - tail).length, values.length, tail, "lower tail");
  }
}

const UNIFORM = { mean: 0.5, variance: 1 / 12, kurtosis: 1.8, above: (x) => 1 - x };
const NORMAL = { mean: 0, variance: 1, kurtosis: 3, above: normalAbove };
const gammaLaw = (shape) => ({
  mean: shape,
  variance: shape,
  kurtosis: 3 + 6 / shape,
  // Wilson and Hilferty's cube root is as good as exact for the largest shape, and much quicker.
  above: (x) =>
    shape < 1000
      ? chiSquare(2 * shape, 2 * x).above
      : normalAbove((Math.cbrt(x / shape) - 1 + 1 / (9 * shape)) * 3 * Math.sqrt(shape)),
});

describe("moments, tails and the whole law are right", () => {
  test.each([
    ["uniform", UNIFORM],
    ["normal", NORMAL],
    ["exponential", gammaLaw(1)],
  ])("for %s draws", (name, law) => {
    const random = new Random(1);
    expectLaw(
      drawn(() => random[name]()),
      law,
    );
  });

  test.each([0.5, 1, 1.5, 2, 2.5, 10, 50_000])("for gamma draws of shape %d", (shape) => {
    const random = new Random(2);
    expectLaw(
      drawn(() => random.gamma(shape), 200_000),
      gammaLaw(shape),
    );
  });

  test.each([
    ["normal", new NormalDistribution(0, 1), NORMAL],
    ...[0.5, 1.5, 50_000].map((shape) => [
      `gamma ${shape}`,
      new GammaDistribution(shape, 1),
      gammaLaw(shape),
    ]),
  ])("for %s draws through a table of quantiles", (_, law, truth) => {
    const [table, random] = [new QuantileTable(law), new Random(3)];
    expectLaw(
      drawn(() => table.draw(random.word(), random), 200_000),
      truth,
    );
  });

  test("for keyed words", () => {
    const random = new Random(4);
    const keys = range(SIZE / 500).map(() => random.word());
    const values = drawn((i) => asUniform(keyedWord(keys[Math.floor(i / 500)], i % 500)));
    expectLaw(values, UNIFORM);
    expectIndependent(values, values.subarray(500));
  });
});

test("far tails, and exponentials next to 0, come up as often as they should", () => {
  const [random, size] = [new Random(5), 1e7];
  const counts = [0, 0, 0, 0];
  for (let i = 0; i < size; i++) {
    const exponential = random.exponential();
    const normal = random.normal();
    if (exponential > 10) counts[0]++;
    if (exponential < 1e-5) counts[1]++;
    if (normal > 4) counts[2]++;
    if (normal < -4) counts[3]++;
  }
  const chances = [Math.exp(-10), 1e-5, jStat.normal.cdf(-4, 0, 1), jStat.normal.cdf(-4, 0, 1)];
  for (const [i, chance] of chances.entries()) expectFrequency(counts[i], size, chance, `event ${i}`);
});

function firstDraws(random, streamOf = (i) => i) {
  return drawn((i) => {
    random.startStream(streamOf(i));
    return random.uniform();
  }, 100_000);
}

test("filling an array gives the words that would have come one by one", () => {
  const [one, many, words] = [new Random(8), new Random(8), new Int32Array(100)];
  many.fill(words);
  expect([...words, many.word()]).toEqual(range(101).map(() => one.word()));
});

test("a stream is the same whatever was drawn before it", () => {
  const backwards = firstDraws(new Random(6), (i) => 99_999 - i).reverse();
  expect(backwards.subarray(0, 1000)).toEqual(firstDraws(new Random(6)).subarray(0, 1000));
});

test("neighbouring streams, seeds and families are independent, beyond 32 bits too", () => {
  const base = firstDraws(new Random(6));
  expectLaw(base, UNIFORM);
  for (const other of [new Random(7), new Random(6, 1), new Random(6 + 2 ** 32)]) {
    expectIndependent(base, firstDraws(other));
  }
  expectIndependent(
    base,
    firstDraws(new Random(6), (i) => i + 2 ** 32),
  );
  expectLaw(
    drawn((seed) => new Random(seed).uniform(), 50_000),
    UNIFORM,
  );
});
