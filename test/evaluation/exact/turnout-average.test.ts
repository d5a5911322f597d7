import jStat from "jstat";
import { expect, test } from "vitest";
import { exactFindings } from "../../../dist/evaluation/exact/findings.js";
import { TurnoutAverage } from "../../../dist/evaluation/exact/turnout-average.js";
import { evaluate } from "../../../dist/index.js";
import { resolveScenario } from "../../../dist/model/resolve-scenario.js";
import { expectExact, expectSameMetrics } from "../../support/agreement.js";
import { integrate, lawsOf, range, sum } from "../../support/oracle.js";

/** The average, when so many sensors declare busy with a known chance; and how many counts it asked about. */
async function averageOf(sensors, participation, chanceAt) {
  const scenario = resolveScenario({ sensors, maxReports: 1, fading: { participation } });
  let asked = 0;
  const average = await new TurnoutAverage(scenario, undefined, async (count) => {
    asked++;
    return {
      chances: Float64Array.of(0, 0, 1 - chanceAt(count), chanceAt(count)),
      errorTerms: [],
      neglected: 0,
    };
  }).run();
  return { asked, estimate: exactFindings(scenario, [average, average]).endings[0].errorRate() };
}

test.each([
  [20, 0.5, 0.5, 21],
  [100, 0.74, 0.1, 50],
  [100, 0.99, 0.3, 30],
  [1000, 0.74, 0.004, 50],
  [1000, 0.03, 0.4, 60],
  [100_000, 0.74, 1e-4, 14],
  [10_000, 0.999, 1e-3, 30],
])(
  "over %d sensors present with chance %d, e^(−%d M) averages to the binomial's transform",
  async (sensors, chance, rate, most) => {
    const { asked, estimate } = await averageOf(sensors, chance, (count) => Math.exp(-rate * count));
    expectExact(estimate, (1 + chance * Math.expm1(-rate)) ** sensors, 2e-4);
    expect(asked).toBeLessThanOrEqual(most);
  },
);

test("wherever a kink falls among the likely counts, the stated error covers it", async () => {
  const turnout = range(101).map((count) => jStat.binomial.pdf(count, 100, 0.75));
  for (const kink of range(100).map((i) => 62 + i / 4)) {
    for (const slope of [1e-3, 1e-5]) {
      const chanceAt = (count) => 0.3 - slope * Math.max(0, count - kink);
      const { estimate } = await averageOf(100, 0.75, chanceAt);
      expectExact(
        estimate,
        sum(turnout.map((chance, count) => chance * chanceAt(count))),
        1e-4,
        `kink ${kink}`,
      );
    }
  }
});

test("a step between two likely counts is not smoothed over", async () => {
  const { estimate } = await averageOf(1000, 0.5, (count) => (count <= 506 ? 0.2 : 0.1));
  expectExact(estimate, 0.1 + 0.1 * jStat.ibeta(0.5, 1000 - 506, 507), 1e-5);
});

test("with one report, a large faded network errs as Bayes's rule does at each turnout", async () => {
  const [sensors, snr] = [400, 0.5];
  const { free, busy } = lawsOf({ snr });
  const turnout = range(121).map((i) => [240 + i, jStat.binomial.pdf(240 + i, sensors, 0.75)]);
  const lesser = (y) => {
    const [[f0, g0], [f1, g1]] = [free, busy].map((law) => [law.density(y), law.within(y)]);
    return sum(
      turnout.map(([m, chance]) => (chance * m * Math.min(f0 * g0 ** (m - 1), f1 * g1 ** (m - 1))) / 2),
    );
  };
  const risk = integrate(lesser, [0.7, ...range(24).map((i) => 1 + i / 4), 15], 60);
  const scenario = { sensors, snr, maxReports: 1, scheme: "dp-optimal", fading: { participation: 0.75 } };
  expectExact((await evaluate(scenario, { method: "exact" })).metrics.errorProbability, risk, 5e-4);
});

test("the two methods agree on 100,000 faded sensors", async () => {
  const scenario = { sensors: 100_000, maxReports: 2, snrDb: -6, fading: {}, scheme: "dp-optimal" };
  const exact = await evaluate(scenario);
  expect(exact.method).toBe("exact");
  expectSameMetrics(await evaluate(scenario, { method: "monte-carlo", slots: 100_000, threads: 1 }), exact);
});
