import fc from "fast-check";
import { expect, test } from "vitest";
import { curves, digits, InputError, range } from "../../../dist/index.js";

const point = (label, x, y, reach = 0) => ({ label, x, y, yLow: y - reach, yHigh: y + reach });
const curve = curves(
  [point("a", 3, 9), point("a", 1, 1, 0.5), point("a", 2, 4), point("b", 1, 2, 0.6), point("b", 3, 3)],
  "x",
  "y",
);
const [a, b] = [curve("a"), curve({ label: "b" })];

test("a curve is in order of x, and two meet only where both have a point", () => {
  expect([a.x, a.y]).toEqual([
    [1, 2, 3],
    [1, 4, 9],
  ]);
  expect([a.minus(b).x, a.minus(b).y, a.over(b).y, a.times(2).y]).toEqual([
    [1, 3],
    [-1, 6],
    [0.5, 3],
    [2, 8, 18],
  ]);
  expect([a.steps.x, a.steps.y]).toEqual([
    [2, 3],
    [3, 5],
  ]);
  expect([a.first.y, a.last.y, a.min.x, a.max.x, a.at(2).y, a.at(2, 9).y]).toEqual([
    [1],
    [9],
    [1],
    [3],
    [4],
    [4, 9],
  ]);
  expect(`${a}`).toBe("1 to 9");
});

test("points whose intervals overlap are neither below nor above each other", () => {
  expect([a.below(b), a.above(b), a.near(b)]).toEqual([
    [false, false],
    [false, true],
    [true, false],
  ]);
  expect(a.minus(b).below(0)).toEqual([false, false]);
  expect(a.near(10, 0.1)).toEqual([false, false, true]);
});

test("a curve that the rows lack is empty, and gives no test", () => {
  const none = curve("c");
  expect([none.below(a), a.near(none), none.steps.y, `${none.max}`]).toEqual([[], [], [], "none"]);
});

test("the x at which tests pass are given with runs shortened", () => {
  const line = curves(
    range(1, 7).map((x) => ({ x, y: x })),
    "x",
    "y",
  )();
  expect(line.where([true, true, false, true, true, true, false])).toBe("1, 2, 4 to 6");
  expect(line.where(line.above(7))).toBe("none");
});

test("digits pads what it rounded, and gives one number for a range that rounds to one", () => {
  const cases = [0.018357, 0.99999, 8, 2.7533e-7, [6.818, 4.226], [12, 12.0000001], []];
  expect(cases.map((each) => digits(each))).toEqual([
    "0.0184",
    "1.00",
    "8",
    "2.75e-7",
    "4.23 to 6.82",
    "12.0",
    "none",
  ]);
});

test("a range of decimals holds the numbers as one would type them, with both ends", () => {
  const whole = fc.integer({ min: -300, max: 300 });
  const property = fc.property(whole, fc.nat(40), whole.filter(Boolean), (from, count, step) => {
    const typed = Array.from({ length: count + 1 }, (_, i) => (from + i * step) / 100);
    expect(range(typed[0], typed[count], step / 100)).toEqual(typed);
  });
  fc.assert(property, { seed: 1 });
  expect([range(1, 0), range(1, 2.5)]).toEqual([[], [1, 2]]);
});

test.each([
  [() => curves([{ sensors: 1, y: 1 }], "sensor", "y"), /no column "sensor".*sensors/],
  [() => curves([{ x: 1, y: "high" }], "x", "y"), /column "y" must be numbers/],
  [() => curve(), /must pick one curve/],
  [() => a.below(Number.NaN), /a curve or a number/],
  [() => a.where([true]), /a list of 3/],
  [() => digits(Number.NaN), /not NaN/],
  [() => range(0, 1, 0), /step must be above or below 0/],
  [() => range(0, Infinity), /a finite number/],
  [() => range(0, 1e9), /at most 1000000/],
])("bad input is refused (%#)", (call, message) => {
  expect(call).toThrow(InputError);
  expect(call).toThrow(message);
});
