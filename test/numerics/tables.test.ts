import fc from "fast-check";
import { expect, test } from "vitest";
import { Knots } from "../../dist/numerics/knots.js";
import { placeAmong, tabulate, valueAt } from "../../dist/numerics/polyline.js";
import { expectWithin } from "../support/agreement.js";
import { range } from "../support/oracle.js";
import { between, runs } from "../support/scenarios.js";

test("knots rise from 0, and a look-up finds the interval that a search would", () => {
  const sizes = fc.tuple(between(-12, 3), between(0.1, 6), fc.integer({ min: 1, max: 9 }));
  const property = fc.property(sizes, ([power, decades, parts]) => {
    const knots = new Knots(10 ** power, 10 ** (power + decades), () => parts);
    const { at } = knots;
    const last = at.length - 1;
    expect([at[0], knots.intervalOf(0), knots.intervalOf(1e30)]).toEqual([0, 0, last]);
    expect(at[last]).toBeGreaterThanOrEqual(10 ** (power + decades));
    const isFound = (i) =>
      at[i + 1] > at[i] &&
      [0.01, 0.5, 0.99].every((share) => knots.intervalOf(at[i] + share * (at[i + 1] - at[i])) === i) &&
      [i - 1, i].includes(knots.intervalOf(at[i]));
    expect(range(last).filter((i) => !isFound(i))).toEqual([]);
  });
  fc.assert(property, runs(40));
});

test.each([
  ["a wave", Math.sin],
  ["a bump", (x) => x * Math.exp(-x)],
  ["a root", (x) => Math.sqrt(x + 0.01)],
])("a table of %s keeps to its tolerance, and is constant beyond its end", (_, exact) => {
  const table = tabulate(exact, [0.01, 20], () => 1e-6);
  const errors = range(20_000)
    .map((i) => 20 * (i / 20_000) ** 2)
    .map((x) => Math.abs(table.at(x) - exact(x)));
  expect(Math.max(...errors)).toBeLessThan(1.5e-6);
  expect(table.at(1e3)).toBe(table.at(1e9));
});

test("a value's place among uneven points leads back to the value", () => {
  const property = fc.property(between(-9, 3), between(1, 3), (power, bend) => {
    const points = Float64Array.from(range(300), (i) => 10 ** power * (i + 1) ** bend);
    const places = placeAmong(points);
    for (let i = 0; i < 299; i += 7) {
      const gap = points[i + 1] - points[i];
      const x = points[i] + 0.3 * gap;
      expectWithin(places.at(x), i + 0.3, 0.02, "place");
      expectWithin(valueAt(points, places.at(x)), x, 0.02 * gap);
    }
    expect(valueAt(points, places.at(0))).toBe(points[0]);
    expectWithin(valueAt(points, places.at(1e30)), points[299], 1e-6 * points[299]);
  });
  fc.assert(property, runs(30));
});
