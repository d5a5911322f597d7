import jStat from "jstat";
import { expect, test } from "vitest";
import { evaluate, traceSlot } from "../../dist/index.js";
import { expectConsistent, expectExact, expectSameMetrics } from "../support/agreement.js";
import { integrate, llrLaw, range, softErrors } from "../support/oracle.js";

const SIMULATE = { method: "monte-carlo", slots: 60_000, threads: 1 };

const linear = (decibels) => 10 ** (decibels / 10);

test.each([
  ["gaussian", 0.7],
  ["gaussian", 9],
  ["mean-shift", 0.7],
])("a %s signal at SNR %d meets the thresholds that were set for 2", async (signal, snr) => {
  const scenario = { signal, sensors: 5, scheme: "ordered-map", actual: { snr } };
  const [exact, simulated] = [await evaluate(scenario), await evaluate(scenario, SIMULATE)];
  for (const [name, expected] of Object.entries(softErrors(scenario, 5, snr))) {
    expectExact(exact.metrics[name], expected, 0.005, name);
    expectConsistent(simulated.metrics[name], expected, name);
  }
});

test.each(["dp", "dp-optimal", "unordered"])(
  "%s at another SNR is the same exactly and from raw samples",
  async (scheme) => {
    const scenario = { scheme, sensors: 6, maxReports: 4, actual: { snrDb: -1 } };
    const exact = await evaluate(scenario);
    expectSameMetrics(await evaluate(scenario, { ...SIMULATE, sampling: "literal" }), exact);
    expect(exact.predictedCost).toBeUndefined();
  },
);

/** Each averages a function of the signal's gain and the noise power over one sensor's channel. */
const CHANNELS = [
  [{ rayleigh: true }, (f) => integrate((gain) => Math.exp(-gain) * f(gain, 1), [0, 2, 40])],
  [{ shadowingDb: 6 }, (f) => integrate((dB) => jStat.normal.pdf(dB, 0, 6) * f(linear(dB), 1), [-40, 0, 40])],
  [{ noiseUncertaintyDb: 3 }, (f) => integrate((dB) => f(1, linear(dB)) / 6, [-3, 3])],
];

for (const [actual, average] of CHANNELS) {
  test.each(["gaussian", "mean-shift"])(
    `with ${JSON.stringify(actual)} and a %s signal, each sensor has its own channel`,
    async (signal) => {
      const scenario = { signal, sensors: 2, samples: 5, scheme: "or", actual: { ...actual, snr: 1.5 } };
      const quiet = (power) => average((gain, noise) => llrLaw(scenario, power * gain, noise).tails(0).below);
      for (const sampling of ["fast", "literal"]) {
        const { metrics } = await evaluate(scenario, { ...SIMULATE, sampling });
        expectConsistent(metrics.falseAlarmProbability, 1 - quiet(0) ** 2, `${sampling} false alarms`);
        expectConsistent(metrics.missProbability, quiet(1.5) ** 2, `${sampling} misses`);
      }
    },
  );
}

test("a true SNR may be given by sensor", async () => {
  const { metrics } = await evaluate({ scheme: "or", actual: { snr: [0.2, 5] } }, SIMULATE);
  expectConsistent(metrics.missProbability, llrLaw({}, 0.2).tails(0).below * llrLaw({}, 5).tails(0).below);
});

test("a quantised report is the middle of its step, and the order is that of the true LLRs", async () => {
  const scenario = {
    signal: "mean-shift",
    sensors: 8,
    scheme: "block-map",
    actual: { llrBits: 3, llrRange: 4 },
  };
  for (const seed of range(10)) {
    const { sensors, steps } = await traceSlot(scenario, { seed, truth: seed % 2 ? "busy" : "free" });
    const ranked = sensors.map(({ llr }) => llr).sort((a, b) => Math.abs(b) - Math.abs(a));
    expect(steps.map(({ llr }) => llr)).toEqual(
      ranked.map((llr) => Math.max(-3.5, Math.min(3.5, Math.floor(llr) + 0.5))),
    );
  }
});

test("one bit turns soft combining into a majority vote", async () => {
  const quantised = await evaluate(
    { sensors: 5, scheme: "soft-combining", actual: { llrBits: 1 } },
    SIMULATE,
  );
  expectSameMetrics(quantised, await evaluate({ sensors: 5, scheme: "majority" }));
});

test("many bits are as good as no quantiser", async () => {
  const scenario = { scheme: "ordered-map" };
  const quantised = await evaluate({ ...scenario, actual: { llrBits: 16, llrRange: 60 } }, SIMULATE);
  expectSameMetrics(quantised, await evaluate(scenario));
});

test.each([[2], [[0.5, 0.5, 1, 2, 2, 3, 5, 8]]])(
  "the MAP schemes agree on quantised reports too, at SNR %j",
  async (snr) => {
    for (const llrBits of [1, 2, 4]) {
      const errorOf = async (scheme) =>
        (await evaluate({ scheme, snr, maxReports: 4, actual: { llrBits } }, { slots: 20_000 })).metrics
          .errorProbability.value;
      const block = await errorOf("block-map");
      expect([await errorOf("ordered-map"), await errorOf("ordered-map-tight")]).toEqual([block, block]);
    }
  },
);
