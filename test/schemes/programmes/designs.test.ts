import { describe, expect, test } from "vitest";
import { evaluate } from "../../../dist/index.js";
import { resolveScenario } from "../../../dist/model/resolve-scenario.js";
import { FusionCentre } from "../../../dist/schemes/fusion-centre.js";
import { expectRelative, expectWithin } from "../../support/agreement.js";
import { integrate, lawsOf, range, softErrors } from "../../support/oracle.js";

const centreOf = (scenario) => new FusionCentre(resolveScenario(scenario));

const predictionOf = async (scenario) =>
  (await evaluate(scenario, { method: "monte-carlo", slots: 2, threads: 1 })).predictedCost;

describe("a tiny cost is predicted", () => {
  test.each([
    { sensors: 34, samples: 2, snrDb: 18.4, priorFree: 0.5 },
    { sensors: 34, samples: 2, snrDb: 13, priorFree: 0.5 },
    { sensors: 4, samples: 3, snrDb: 20, priorFree: 1 - 1e-9 },
  ])("as Bayes's risk of one report, for %j", async (scenario) => {
    const { sensors, samples, priorFree } = scenario;
    const snr = 10 ** (scenario.snrDb / 10);
    const { free, busy } = lawsOf({ samples, snr });
    const first = (law, y) => sensors * law.density(y) * law.within(Math.abs(y)) ** (sensors - 1);
    const lesser = (y) => Math.min(priorFree * first(free, y), (1 - priorFree) * first(busy, y));
    const floor = (samples / 2) * Math.log1p(snr);
    const risk = integrate(lesser, [-floor, 0, ...range(40).map((i) => floor + 2 * i)], 100);
    expectRelative(await predictionOf({ ...scenario, maxReports: 1, scheme: "dp-optimal" }), risk, 0.001);
  });

  test.each(["dp-optimal", "unordered"])(
    "by %s as that of one test, when all may report for nothing",
    async (scheme) => {
      for (const snr of [12, 22, 42]) {
        const scenario = { sensors: 2, signal: "mean-shift", snr, reportCost: 0 };
        expectRelative(
          await predictionOf({ ...scenario, scheme }),
          softErrors(scenario, 2).errorProbability,
          0.003,
        );
      }
    },
  );
});

async function stepsToDesign(scenario): Promise<number> {
  let steps = 0;
  await centreOf(scenario).prepare(async () => void steps++);
  return steps;
}

test.each([
  { scheme: "dp" },
  { scheme: "dp", snr: [1, 2, 3] },
  { scheme: "dp-optimal" },
  { scheme: "unordered" },
])("%j is not designed again for another bias, but is for another cost or prior", async (keys) => {
  // Test files share their designs, so no other may use this N.
  const scenario = { sensors: 3, samples: 37, ...keys };
  expect(await stepsToDesign(scenario)).toBeGreaterThan(0);
  expect(await stepsToDesign({ ...scenario, busyBias: 1 })).toBe(0);
  for (const change of [{ reportCost: 0.01 }, { priorFree: 0.4 }, { objective: "throughput" }])
    expect(await stepsToDesign({ ...scenario, ...change })).toBeGreaterThan(0);
});

test.each([
  ["exact", { scheme: "dp-optimal", sensors: 1000, maxReports: 500 }],
  ["monte-carlo", { scheme: "dp-optimal", sensors: 1000, maxReports: 500 }],
  ["monte-carlo", { scheme: "dp", snr: range(5000).map((i) => 1 + i / 5000), maxReports: 8 }],
  ["monte-carlo", { scheme: "ordered-map", snr: range(5000).map((i) => 1 + i / 5000), maxReports: 8 }],
])("by the %s method, large design %# tells its progress and stops when asked", async (method, scenario) => {
  const controller = new AbortController();
  const heard: number[] = [];
  const onProgress = (fraction) => {
    if (fraction > 0 && heard.push(fraction) === 2) controller.abort(new Error("enough"));
  };
  const options = { method, onProgress, signal: controller.signal, slots: 1000, threads: 1 };
  await expect(evaluate({ ...scenario, slot: { report: 0.001 } }, options)).rejects.toThrow("enough");
  expect(heard).toHaveLength(2);
  expect(heard[1]).toBeGreaterThan(heard[0]);
  expect(heard[1]).toBeLessThan(0.05);
});

test.each(["dp", "dp-optimal"])(
  "between two solved turnouts, %s has the thresholds of its own design",
  (scheme) => {
    const scenario = { scheme, maxReports: 3, snrDb: -6, reportCost: 0.003 };
    const interpolated = centreOf({ ...scenario, sensors: 100_000, fading: {} }).ruleForCount(74_300);
    const own = centreOf({ ...scenario, sensors: 74_300 }).ruleForAll();
    expectRelative(interpolated.estimatedCost, own.estimatedCost, 1e-4);
    for (const stage of [1, 2]) {
      for (const magnitude of [2.2, 2.5, 3]) {
        for (const rule of [interpolated, own]) rule.placeThresholds(stage, magnitude);
        expect(own.busyAbove - own.freeBelow).toBeGreaterThan(1);
        expectWithin(interpolated.freeBelow, own.freeBelow, 0.002);
        expectWithin(interpolated.busyAbove, own.busyAbove, 0.002);
      }
    }
  },
);
