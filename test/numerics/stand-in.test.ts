import { expect, test } from "vitest";
import { standInFor } from "../../dist/numerics/stand-in.js";
import { range } from "../support/oracle.js";

test.each([
  ["a smooth curve", (x) => Math.exp(-x) * Math.sin(x), 200],
  ["a cusp", (x) => Math.sqrt(Math.abs(x - 1.65)), 800],
  ["a kink at the very end of a piece", (x) => Math.max(x, 1.999), 500],
])("a stand-in follows %s, and asks for few of its values", (_, curve, most) => {
  let asked = 0;
  const counted = (x) => {
    asked++;
    return curve(x);
  };
  const standIn = standInFor(counted, () => 1e-9);
  const errors = range(1500)
    .map((i) => 0.5 * 16 ** (i / 1500))
    .map((x) => Math.abs(standIn(x) - curve(x)));
  expect(Math.max(...errors)).toBeLessThan(1e-8);
  expect(asked).toBeLessThan(most);
});
