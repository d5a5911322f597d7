import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { evaluate } from "../../../dist/index.js";
import {
  expectExact,
  expectFrequency,
  expectRelative,
  expectSameMetrics,
  expectWithin,
} from "../../support/agreement.js";
import { integrate, lawsOf, softErrors, sum } from "../../support/oracle.js";
import { objectives, ROOMY_SLOT, runs, scenarios } from "../../support/scenarios.js";

const EXACT = { method: "exact" };

describe.each(["block-map", "ordered-map", "ordered-map-tight"])(
  "with K = M, %s has the closed form",
  (scheme) => {
    test.each([
      [{ sensors: 8 }, 0.1],
      [{ sensors: 2, priorFree: 0.9 }, 0.5],
      [{ sensors: 8, samples: 1 }, 0.5],
      [{ sensors: 8, samples: 1, snr: 10_000 }, 1e-9],
      [{ sensors: 6, samples: 5000, snr: 0.05 }, 0.01],
      [{ sensors: 8, samples: 10, snr: 14 }, 1e-14],
      [{ sensors: 5, samples: 100_000, snr: 0.032 }, 1e-14],
      [{ sensors: 8, signal: "mean-shift", snr: 10.5, priorFree: 0.3 }, 1e-14],
      [{ sensors: 20, snr: 25, slot: ROOMY_SLOT }, 1e-14],
    ])("for %j, where errors are below %d", async (scenario, ceiling) => {
      const expected = softErrors(scenario, scenario.sensors);
      expect(expected.errorProbability).toBeLessThan(ceiling);
      const { metrics } = await evaluate({ ...scenario, scheme }, EXACT);
      for (const [name, truth] of Object.entries(expected)) expectExact(metrics[name], truth, 0.005, name);
    });
  },
);

test.each([10, 1000, 1_000_000])(
  "with one report from %d sensors, the error is a single integral",
  async (sensors) => {
    const scenario = { sensors, maxReports: 1, snr: 0.3, scheme: "block-map" };
    const laws = lawsOf(scenario);
    const largest = (law, y) => sensors * law.density(y) * law.within(Math.abs(y)) ** (sensors - 1);
    const floor = 1.5 * Math.log(1.3);
    const lesser = (y) => Math.min(largest(laws.free, y), largest(laws.busy, y)) / 2;
    const expected = integrate(lesser, [-floor, 0, floor, 2, 4, 6, 20], 2000);
    expectRelative((await evaluate(scenario, EXACT)).metrics.errorProbability.value, expected, 0.001);
  },
);

test("with two reports, the chance of stopping after the first is a single integral", async () => {
  const scenario = { sensors: 2, priorFree: 0.4, scheme: "ordered-map" };
  const { reportDistribution } = await evaluate(scenario, EXACT);
  // With η < 0 a first report decides if y + |y| < η, which cannot be, or if y − |y| > η.
  for (const [truth, law] of Object.entries(lawsOf(scenario))) {
    const expected = integrate(
      (y) => 2 * law.density(y) * law.within(Math.abs(y)),
      [Math.log(2 / 3) / 2, 0, 1.5 * Math.log(3), 80],
    );
    expectWithin(reportDistribution[truth][1], expected, 5e-4, truth);
  }
});

test.each(["block-map", "ordered-map", "ordered-map-tight", "dp", "dp-optimal", "unordered"])(
  "exact and simulated %s agree on random scenarios, in every metric and in the law of the reports",
  async (scheme) => {
    const networks = fc.oneof(scenarios({ mostSensors: 60 }), scenarios({ mostSensors: 5, fading: true }));
    const property = fc.asyncProperty(networks, objectives, async (network, objective) => {
      const scenario = { ...network, ...objective, scheme };
      const exact = await evaluate(scenario, EXACT);
      const simulated = await evaluate(scenario, { method: "monte-carlo", slots: 200_000, threads: 1 });
      expectSameMetrics(simulated, exact);
      for (const [truth, chances] of Object.entries(exact.reportDistribution)) {
        expectWithin(sum(chances), 1, 1e-6, "total chance");
        expect(Math.min(...chances)).toBeGreaterThanOrEqual(0);
        chances.forEach((chance, reports) => {
          const count = 1e5 * simulated.reportDistribution[truth][reports];
          expectFrequency(count, 1e5, Math.min(1, chance), `slots with ${reports} reports`);
        });
      }
    });
    await fc.assert(property, { ...runs(6), seed: scheme.length });
  },
);

test.each(["ordered-map", "dp"])(
  "a finer pass for %s lands inside the default one's stated error",
  async (scheme) => {
    const scenario = { scheme, sensors: 30, maxReports: 5 };
    const [usual, fine] = [await evaluate(scenario), await evaluate(scenario, { relativeError: 1e-5 })];
    expect(usual.method).toBe("exact");
    for (const [name, { value }] of Object.entries(fine.metrics))
      expectExact(usual.metrics[name], value, 0.005, name);
    const { low, high } = usual.metrics.meanReports;
    expect(high - low).toBeLessThan(0.01);
  },
);
