import { expect, test } from "vitest";
import { evaluate, thresholds, traceSlot } from "../../../dist/index.js";
import { expectConsistent, expectSameMetrics, expectWithin, standardError } from "../../support/agreement.js";
import { lawsOf, range, sum } from "../../support/oracle.js";

const EXACT_POSTERIOR = { scheme: "dp", posterior: "exact" };
const SIMULATE = { method: "monte-carlo", slots: 200_000, threads: 1 };

// From the NumPy implementation behind test/reference, each with its standard error and rounding.
test.each([
  [10, { errorProbability: [0.0182, 1e-4], meanReports: [4.5, 0.003] }],
  [20, { errorProbability: [0.00256, 4e-5], meanReports: [3.11, 0.003] }],
])("with %d sensors, both methods give the reference values", async (sensors, reference) => {
  for (const options of [{ method: "exact" }, SIMULATE]) {
    const { metrics } = await evaluate({ ...EXACT_POSTERIOR, sensors }, options);
    for (const [name, [value, error]] of Object.entries(reference)) {
      expectWithin(metrics[name].value, value, 4 * Math.hypot(error, standardError(metrics[name])), name);
    }
  }
});

/** Bayes's rule on all that is known: each report's density, and that every other sensor present is below the last. */
function posteriorFree(scenario, present, heard): number {
  const silent = present.filter((sensor) => !heard.some((step) => step.sensor === sensor));
  const [free, busy] = ["free", "busy"].map((truth) =>
    [
      ...heard.map(({ sensor, llr }) => lawsOf(scenario, sensor)[truth].density(llr)),
      ...silent.map((sensor) => lawsOf(scenario, sensor)[truth].within(Math.abs(heard.at(-1).llr))),
    ].reduce((a, b) => a * b),
  );
  return (scenario.priorFree * free) / (scenario.priorFree * free + (1 - scenario.priorFree) * busy);
}

test.each([
  { snr: 1 },
  { snr: 0.4, signal: "mean-shift", objective: "throughput" },
  { snr: [0.5, 2, 1, 0.5] },
  { snr: 1, fading: { participation: 0.7 } },
  { snr: [0.5, 2, 2, 0.5], fading: { participation: [0.9, 0.5, 0.7, 0.8] } },
])("for %j, it stops when Bayes's posterior passes the simplified programme's thresholds", async (keys) => {
  const scenario = { sensors: 4, maxReports: 3, samples: 4, priorFree: 0.6, reportCost: 0.004, ...keys };
  const stages = new Set();
  for (const seed of range(24)) {
    const options = { seed, truth: seed % 2 ? "busy" : "free" };
    const { steps, decision, sensors } = await traceSlot({ ...scenario, ...EXACT_POSTERIOR }, options);
    const present = range(4).filter((sensor) => sensors[sensor].present);
    if (present.length === 0) continue;
    const { declareFreeAbove, declareBusyBelow } = await thresholds({
      ...scenario,
      fading: undefined,
      sensors: present.length,
      maxReports: Math.min(3, present.length),
      snr: present.map((sensor) => scenario.snr[sensor] ?? scenario.snr),
    });
    const actions = steps.map((_, i) => {
      const posterior = posteriorFree(scenario, present, steps.slice(0, i + 1));
      if (posterior > declareFreeAbove[i]) return "free";
      return posterior < declareBusyBelow[i] ? "busy" : "go on";
    });
    expect(actions).toEqual([...Array(steps.length - 1).fill("go on"), decision]);
    stages.add(steps.length);
  }
  expect(sum(stages), "slots end at every stage").toBe(6);
});

test.each([{}, { fading: { participation: 0.6 } }])(
  "for %j, the exact method agrees with simulating equal sensors, and all but equal ones",
  async (keys) => {
    const scenario = { ...EXACT_POSTERIOR, sensors: 4, maxReports: 3, snr: 1.5, reportCost: 0.004, ...keys };
    const exact = await evaluate(scenario, { method: "exact" });
    expectSameMetrics(await evaluate(scenario, SIMULATE), exact);
    const unequal = await evaluate(
      { ...scenario, snr: [1.5, 1.5, 1.5001, 1.5001] },
      { ...SIMULATE, slots: 60_000 },
    );
    for (const name of ["errorProbability", "meanReports"])
      expectConsistent(unequal.metrics[name], exact.metrics[name], name);
  },
);
