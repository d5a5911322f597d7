import fc from "fast-check";
import { test } from "vitest";
import { evaluate } from "../../dist/index.js";
import { expectSameMetrics } from "../support/agreement.js";
import { between, runs } from "../support/scenarios.js";

const gains = fc
  .tuple(
    fc.oneof(
      fc.constant({}),
      fc.constant({ rayleigh: true }),
      fc.record({ nakagami: between(0.5, 8) }),
      fc.record({ rice: between(0, 20) }),
    ),
    fc.oneof(fc.constant(0), between(0.1, 12)),
  )
  .map(([multipath, shadowingDb]) => ({ ...multipath, shadowingDb }));

const scenarios = fc.record({
  signal: fc.constantFrom("gaussian", "deterministic", "mean-shift"),
  complex: fc.boolean(),
  samples: fc.constantFrom(1, 2, 5, 40, 3000, 10_000_000),
  sensors: fc.constantFrom(4, 7, 30),
  maxReports: fc.constantFrom(1, 2, 4),
  propagation: gains,
  actual: fc.oneof(fc.constant(undefined), gains),
  priorFree: between(0.2, 0.8),
  scheme: fc.constantFrom(
    "block-map",
    "ordered-map",
    "ordered-map-tight",
    "dp",
    "dp-optimal",
    "unordered",
    "majority",
  ),
});

test("the exact method and simulation agree over random signals and propagation", async () => {
  const property = fc.asyncProperty(fc.noBias(scenarios), between(-8, 3), async (keys, decibels) => {
    // An SNR at which errors are common enough to count.
    const gain = keys.signal === "mean-shift" ? keys.samples : Math.sqrt(keys.samples);
    const scenario = { ...keys, snrDb: Math.max(-60, decibels - 10 * Math.log10(gain)) };
    const exact = await evaluate(scenario, { method: "exact" });
    const sampling = keys.samples <= 5 ? "literal" : "fast";
    expectSameMetrics(
      await evaluate(scenario, { method: "monte-carlo", slots: 30_000, threads: 1, sampling }),
      exact,
    );
  });
  await fc.assert(property, runs(40));
});

test.each(["gaussian", "deterministic", "mean-shift"])(
  "so do they for a %s signal under fading and noise uncertainty at once",
  async (signal) => {
    const scenario = {
      signal,
      snr: 0.5,
      scheme: "ordered-map",
      actual: { nakagami: 2.5, noiseUncertaintyDb: 1 },
    };
    const literal = await evaluate(scenario, { slots: 30_000, threads: 1, sampling: "literal" });
    expectSameMetrics(literal, await evaluate(scenario, { method: "exact" }));
  },
);
