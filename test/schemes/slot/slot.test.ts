import fc from "fast-check";
import { expect, test } from "vitest";
import { BlockSimulator } from "../../../dist/evaluation/simulation/block/block-simulator.js";
import { plainSimulator } from "../../../dist/evaluation/simulation/simulation.js";
import { evaluate } from "../../../dist/index.js";
import { resolveScenario } from "../../../dist/model/resolve-scenario.js";
import { FusionCentre } from "../../../dist/schemes/fusion-centre.js";
import { expectConsistent, expectFrequency, expectSameMetrics } from "../../support/agreement.js";
import { runs, scenarios } from "../../support/scenarios.js";

test("the block kernel counts just what the plain loop does", () => {
  const scheme = fc.constantFrom("block-map", "ordered-map", "ordered-map-tight", "dp");
  const extra = fc.constantFrom({}, { fading: { participation: 0.6 } }, { busyBias: -1 });
  const property = fc.property(
    scenarios(),
    scheme,
    extra,
    fc.constantFrom(0, 1),
    (given, name, more, truth) => {
      const clip = name !== "dp" && truth === 1 ? { clip: 1.5 } : {};
      const centre = new FusionCentre(resolveScenario({ ...given, ...more, ...clip, scheme: name }));
      const tally = new Map();
      plainSimulator(centre, truth, { sampling: "fast", seed: 5 })(100, 2100, tally);
      const counts = new BlockSimulator(centre, truth, 5).simulate(100, 2100);
      expect([...counts]).toEqual([...counts.keys()].map((outcome) => tally.get(outcome) ?? 0));
    },
  );
  fc.assert(property, runs(20));
});

/** Wald's test at ±3, which takes sensors 0 and 1 to mean the opposite of what they say. */
function suspicious() {
  let total = 0;
  const decide = ({ stage, llr, sensor, maxReports }) => {
    total = (stage === 1 ? 0 : total) + (sensor < 2 ? -llr : llr);
    if (Math.abs(total) < 3 && stage < maxReports) return "continue";
    return total < 0 ? "free" : "busy";
  };
  return { label: "Suspicious", decide };
}

test.each([{}, { fading: { participation: 0.5 } }, { access: { protocol: "timer", levels: 12 } }])(
  "a rule is told the true sender under every sampler: %j",
  async (world) => {
    const scenario = {
      ...world,
      scheme: { ...suspicious(), conclude: ({ sum }) => (sum < 0 ? "free" : "busy") },
    };
    const fast = await evaluate(scenario, { slots: 40_000 });
    expectSameMetrics(fast, await evaluate(scenario, { slots: 20_000, sampling: "literal" }));
    // NumPy gives 15.9%.
    if (Object.keys(world).length === 0) expectConsistent(fast.metrics.errorProbability, 0.159);
  },
);

test("a sensor that seldom takes part seldom sends", async () => {
  let sent = 0;
  const decide = ({ sensor, stage, maxReports }) => {
    sent += Number(sensor === 0);
    return stage < maxReports ? "continue" : "free";
  };
  const fading = { participation: [0.01, 1, 1, 1] };
  await evaluate({ fading, scheme: { label: "Spy", decide } }, { slots: 20_000 });
  expectFrequency(sent, 20_000, 0.01);
});

test("senders among a million equal sensors are all different, and cost nothing to name", async () => {
  const first = new Set();
  let inSlot = new Set();
  const decide = ({ sensor, stage }) => {
    if (stage === 1) inSlot = new Set();
    if (stage === 1) first.add(sensor);
    inSlot.add(sensor);
    return stage < 8 ? "continue" : inSlot.size === 8 ? "busy" : "free";
  };
  const { metrics } = await evaluate({ sensors: 1e6, scheme: { label: "Spy", decide } }, { slots: 2000 });
  expect(metrics.missProbability.value).toBe(0);
  expect(first.size).toBeGreaterThan(1980);
});
