import { expect, test } from "vitest";
import { evaluate, InputError, sensingModel, traceSlot } from "../../../dist/index.js";
import { referenceRows } from "../../reference/load.js";
import {
  expectConsistent,
  expectRelative,
  expectSameMetrics,
  expectWithin,
} from "../../support/agreement.js";
import { integrate, llrLaw, normalAbove, range } from "../../support/oracle.js";
import { LAPLACIAN } from "../../support/scenarios.js";

const SIMULATE = { method: "monte-carlo", slots: 10_000, threads: 1 };

test("the LLR's tails match mpmath under fading and shadowing, for N up to ten million", () => {
  const rows = referenceRows("signal-tails");
  expect(rows).toHaveLength(98);
  for (const [scenario, truth, y, ...logs] of rows) {
    const { below, above } = sensingModel(scenario).logTails(y, truth);
    [below, above].forEach((found, i) => {
      expectWithin(
        found,
        logs[i],
        1e-9 * Math.max(1, -logs[i]),
        `tail ${i} of ${JSON.stringify([scenario, truth, y])}`,
      );
    });
  }
});

const SIGNALS = [
  { signal: "gaussian", complex: true, samples: 2, propagation: { nakagami: 0.7 } },
  { signal: "deterministic", samples: 1, propagation: { rice: 2, shadowingDb: 4 } },
  { signal: "mean-shift", samples: 2, propagation: { rayleigh: true } },
  { signal: "deterministic", actual: { noiseUncertaintyDb: 1 } },
  { signal: LAPLACIAN },
].map((keys) => ({ sensors: 5, maxReports: 3, snr: 1, scheme: "ordered-map", ...keys }));

test.each(SIGNALS)(
  "raw samples, drawn statistics, drawn reports and the exact method agree for %j",
  async (scenario) => {
    const exact = await evaluate(scenario, { method: "exact" });
    expectSameMetrics(await evaluate(scenario, SIMULATE), exact);
    expectSameMetrics(await evaluate(scenario, { ...SIMULATE, sampling: "literal" }), exact);
    const voting = { ...scenario, scheme: "majority" };
    expectSameMetrics(await evaluate(voting, SIMULATE), await evaluate(voting, { method: "exact" }));
  },
);

test.each(SIGNALS)("the MAP schemes agree on every slot for %j", async (scenario) => {
  for (const snr of [1, [1, 1, 1, 0.4, 0.4]]) {
    for (let seed = 1; seed <= 24; seed++) {
      const traces = [];
      for (const scheme of ["block-map", "ordered-map", "ordered-map-tight"]) {
        traces.push(
          await traceSlot({ ...scenario, snr, scheme }, { seed, truth: seed % 2 ? "busy" : "free" }),
        );
      }
      expect(new Set(traces.map(({ decision }) => decision)).size).toBe(1);
      expect(traces[2].steps.length).toBeLessThanOrEqual(traces[1].steps.length);
    }
  }
});

test("a complex sample is two real ones", async () => {
  const complex = { complex: true, samples: 4, scheme: "or" };
  expect((await evaluate(complex)).metrics).toEqual((await evaluate({ samples: 8, scheme: "or" })).metrics);
  const { samples, sensors } = await traceSlot(complex);
  expect(samples[0]).toHaveLength(8);
  expect(sensingModel(complex).llr(samples[0])).toBe(sensors[0].llr);
});

test("soft combining under propagation adds the LLRs' laws", async () => {
  const scenario = { ...SIGNALS[0], scheme: "soft-combining", sensors: 3 };
  expectSameMetrics(await evaluate(scenario, SIMULATE), await evaluate(scenario, { method: "exact" }));
});

test("the keys of actual replace the multipath and the shadowing of propagation apart", async () => {
  const design = { sensors: 3, scheme: "or", propagation: { rice: 2, shadowingDb: 4 } };
  const miss = async (actual) => (await evaluate({ ...design, actual })).metrics.missProbability.value;
  expect(await miss({ shadowingDb: 4 })).toBe(await miss({}));
  expect(await miss({ rayleigh: true })).toBe(await miss({ nakagami: 1, shadowingDb: 4 }));
  expectRelative(await miss({ rice: 0 }), await miss({ rayleigh: true }), 1e-9);
  expect(await miss({ rayleigh: false, shadowingDb: 0 })).toBeLessThan(await miss({ shadowingDb: 0 }));
});

test("correlated shadowing is a part that all sensors share, and a part of each one's own", async () => {
  const scenario = { sensors: 4, scheme: "or", actual: { shadowingDb: 8, shadowingCorrelation: 0.75 } };
  const average = (f) => integrate((z) => (Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI)) * f(z), [-6, 6]);
  const quiet = (decibels) => llrLaw({}, 2 * 10 ** (decibels / 10)).tails(0).below;
  const miss = average((shared) => average((own) => quiet(8 * Math.sqrt(0.75) * shared + 4 * own)) ** 4);
  const { method, metrics } = await evaluate(scenario, { slots: 40_000, threads: 1 });
  expect(method).toBe("monte-carlo");
  expectConsistent(metrics.missProbability, miss);
});

test("ten million samples are exact, and near the normal approximation", async () => {
  const [samples, snr] = [1e7, 2e-3];
  const { metrics } = await evaluate({ signal: "deterministic", samples, snr, sensors: 1, scheme: "or" });
  expectRelative(
    metrics.errorProbability.value,
    normalAbove((snr * Math.sqrt(samples / (2 + 2 * snr))) / 2),
    1e-3,
  );
});

test.each([
  [{ propagation: { rayleigh: true, rice: 0 } }, /^give propagation.rayleigh or propagation.rice, not both/],
  [{ actual: { nakagami: 2, rice: 1 } }, /^give actual.nakagami or actual.rice, not both \(got 2 and 1\)/],
  [{ propagation: { nakagami: 0.2 } }, /^propagation.nakagami must be a number from 0.5/],
  [{ propagation: { shadowingCorrelation: 0.5 } }, /^unknown key "propagation.shadowingCorrelation"/],
  [{ actual: { shadowingCorrelation: 0.5 } }, /^actual.shadowingCorrelation must be given together with/],
  [
    { snr: range(1001).map((i) => 1 + i), propagation: { rice: 1 } },
    /^snr must be a list of at most 1,000 different/,
  ],
  [{ signal: "tone" }, /^signal must be one of .*"deterministic", or in code/],
  [{ signal: LAPLACIAN, complex: true }, /^complex must be left out with a signal of one's own/],
  [{ signal: LAPLACIAN, actual: { noiseUncertaintyDb: 1 } }, /^actual.noiseUncertaintyDb must be left out/],
])("keys that cannot go together are refused in one line: case %#", (scenario, message) => {
  expect(() => sensingModel(scenario)).toThrow(InputError);
  expect(() => sensingModel(scenario)).toThrow(message);
});

test("the LLR of a fixed energy keeps its digits however vast the energy is", () => {
  // From one sample x it is log cosh(x√γ) − γ/2.
  const model = sensingModel({ signal: "deterministic", samples: 1, snr: 4 });
  for (const x of [30, 1e3, 1e9, 1e20]) expect(model.llr([x]) / (2 * x - Math.LN2 - 2)).toBeCloseTo(1, 9);
});
