import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { sensingModel } from "../../../dist/index.js";
import { expectRelative, expectWithin } from "../../support/agreement.js";
import { integrate, lawsOf, overSubsets, range } from "../../support/oracle.js";
import { between, runs, scenarios } from "../../support/scenarios.js";

describe.each([
  ["equal", false],
  ["unequal", true],
])("for %s sensors", (_, unequal) => {
  test("marginal, joint and conditional densities match the sums over subsets", () => {
    const point = fc.tuple(fc.constantFrom("free", "busy"), between(-0.5, 3), between(-0.99, 0.99));
    const property = fc.property(
      scenarios({ mostSensors: 6, unequal }),
      point,
      (scenario, [truth, y, share]) => {
        const model = sensingModel(scenario);
        const laws = range(scenario.sensors).map((sensor) => lawsOf(scenario, sensor)[truth]);
        for (let rank = 1; rank <= laws.length; rank++) {
          const marginal = overSubsets(laws, [y], rank - 1);
          expectRelative(model.rankedDensity(rank, y, truth), marginal, 1e-7, `marginal ${rank}`);
          if (rank === laws.length || marginal === 0) continue;
          const joint = overSubsets(laws, [y, share * y], rank - 1);
          expectRelative(model.jointDensity(rank + 1, y, share * y, truth), joint, 1e-7, `joint ${rank}`);
          expectRelative(model.conditionalDensity(rank + 1, y, share * y, truth), joint / marginal, 1e-7);
          expect(model.jointDensity(rank + 1, y, 1.01 * y, truth)).toBe(0);
        }
      },
    );
    fc.assert(property, runs(40));
  });
});

test.each([
  [{ sensors: 10 }, [1, 2, 8, 10]],
  [{ sensors: 5, samples: 1 }, [1, 5]],
  [{ sensors: 1000 }, [1, 8]],
  [{ sensors: 7, signal: "mean-shift" }, [1, 4, 7]],
  [{ snr: [0.5, 2, 2, 3, 0.5] }, [1, 3, 5]],
])("the ranked densities of %j integrate to 1", (scenario, ranks) => {
  const model = sensingModel(scenario);
  const { snr, samples } = model.scenario;
  const edges = [snr].flat().map((each) => (samples / 2) * Math.log1p(each));
  const upTo = (top) => {
    const inner = [...new Set([...edges, 5, 10, 20])].filter((edge) => edge < top);
    return [0, ...[...inner, top].flatMap((edge) => [-edge, edge])].sort((a, b) => a - b);
  };
  for (const truth of ["free", "busy"]) {
    for (const rank of ranks) {
      expectWithin(
        integrate((y) => model.rankedDensity(rank, y, truth), upTo(90), 150),
        1,
        1e-4,
        `rank ${rank}`,
      );
    }
    expectWithin(
      integrate((y) => model.conditionalDensity(2, 6, y, truth), upTo(6), 150),
      1,
      1e-4,
    );
  }
});

test("the conditional density holds where the report before it is most unlikely", () => {
  const scenario = { sensors: 1000 };
  const { busy } = lawsOf(scenario);
  const expected =
    ((999 * busy.density(0.9995)) / busy.within(1)) * (busy.within(0.9995) / busy.within(1)) ** 998;
  expectRelative(sensingModel(scenario).conditionalDensity(2, 1, 0.9995, "busy"), expected, 1e-6);
  const allButEqual = sensingModel({ snr: range(1000).map((i) => 2 + i * 1e-13) });
  expectRelative(allButEqual.conditionalDensity(2, 1, 0.9995, "busy"), expected, 1e-6);
});

test("a rank or a previous report that cannot be is refused", () => {
  const model = sensingModel();
  expect(() => model.rankedDensity(11, 0, "free")).toThrow(
    "rank must be a whole number from 1 to 10 (got 11)",
  );
  expect(() => model.jointDensity(1, 2, 1, "free")).toThrow(
    "rank must be a whole number from 2 to 10 (got 1)",
  );
  expect(() => model.conditionalDensity(2, -5, 1, "free")).toThrow(/^previous must be .* \(got -5\)$/);
  expect(() => model.density(Number.NaN, "free")).toThrow("y must be a finite number (got NaN)");
});
