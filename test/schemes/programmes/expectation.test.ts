import fc from "fast-check";
import { test } from "vitest";
import { CostToGo, Report } from "../../../dist/schemes/programmes/expectation.js";
import { expectRelative } from "../../support/agreement.js";
import { sum } from "../../support/oracle.js";
import { runs } from "../../support/scenarios.js";

const ODDS = Float64Array.of(0.25, 0.5, 1, 2, 4);
const COSTS = Float64Array.of(0.25, 0.45, 0.7, 0.9, 1);

/** Declaring free costs the odds, declaring busy costs 1, and between the nodes the cost is a chord. */
function costAt(odds) {
  const i = ODDS.findIndex((node) => node > odds);
  if (i <= 0) return Math.min(odds, 1);
  return COSTS[i - 1] + ((COSTS[i] - COSTS[i - 1]) * (odds - ODDS[i - 1])) / (ODDS[i] - ODDS[i - 1]);
}

test("the expectation by kinks is the sum over the report's outcomes", () => {
  const outcomes = fc.array(fc.tuple(fc.nat(20), fc.nat(20)), { minLength: 1, maxLength: 30 });
  const property = fc.property(outcomes, fc.integer({ min: -30, max: 30 }), (weights, logOdds) => {
    const [free, busy] = [0, 1].map((state) =>
      Float64Array.from([[1, 1], ...weights], (pair) => pair[state] / 100),
    );
    const odds = 2 ** (logOdds / 5);
    const [ifFree, ifBusy] = new Report([free, busy]).expect(new CostToGo([0, 1], [1, 0], ODDS, COSTS), odds);
    const expected = sum([...free].map((chance, i) => chance && chance * costAt((odds * busy[i]) / chance)));
    expectRelative(ifFree + odds * ifBusy, expected, 1e-12);
  });
  fc.assert(property, runs(300));
});
