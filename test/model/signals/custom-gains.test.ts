/** A signal of one's own under fading and shadowing, against the built-in signal with the same densities. */
import { expect, test } from "vitest";
import { evaluate, sensingModel } from "../../../dist/index.js";
import { expectConsistent, expectRelative } from "../../support/agreement.js";
import { expectSameTails, exponential, logNormal, normal } from "../../support/densities.js";
import { integrate } from "../../support/oracle.js";
import { LAPLACIAN, laplace } from "../../support/scenarios.js";

const SHIFT = { label: "A shift", free: normal, busy: (x, { snr }) => normal(x - Math.sqrt(snr)) };
const ENERGY = {
  label: "An energy",
  free: (x) => exponential(x),
  busy: (x, { snr }) => exponential(x, 1 + snr),
};
const IN_LOGS = {
  label: "In logs",
  log: true,
  free: logNormal,
  busy: (x, { snr }) => logNormal(x - Math.sqrt(snr)),
};

test.each([
  [SHIFT, { signal: "mean-shift", samples: 1, propagation: { rayleigh: true } }],
  [IN_LOGS, { signal: "mean-shift", samples: 1, snr: 100, propagation: { nakagami: 3, shadowingDb: 4 } }],
  // The gain takes the busy density far past where the free one underflows.
  [ENERGY, { samples: 2, propagation: { shadowingDb: 10 } }],
])("the LLR has the tails of the built-in signal: case %#", (signal, scenario) => {
  expectSameTails(sensingModel({ ...scenario, signal }), sensingModel(scenario), 1e-6);
});

test("in Laplacian noise under Rayleigh fading, the LLR is that of the averaged density", () => {
  const model = sensingModel({ signal: LAPLACIAN, snr: 2, propagation: { rayleigh: true } });
  for (const x of [0.3, 1, 3]) {
    const busy = integrate(
      (gain) => Math.exp(-gain) * laplace(x - Math.sqrt(2 * gain)),
      [0, (x * x) / 2, 60],
    );
    expectRelative(model.llr([x]), Math.log(busy / laplace(x)), 1e-6);
  }
});

test("gains that the sensors do not know of are integrated and drawn, correlated or not", async () => {
  const options = { method: "monte-carlo", slots: 20_000, threads: 1 };
  const missOf = async (scenario, how) =>
    (await evaluate({ sensors: 4, samples: 2, scheme: "ordered-map", ...scenario }, how)).metrics
      .missProbability;
  const actual = { shadowingDb: 5 };
  const truth = await missOf({ actual }, { method: "exact" });
  expectConsistent(await missOf({ signal: ENERGY, actual }, { method: "exact" }), truth);
  expectConsistent(await missOf({ signal: ENERGY, actual }, { ...options, sampling: "literal" }), truth);
  const correlated = { ...actual, shadowingCorrelation: 0.9 };
  const own = await missOf({ signal: ENERGY, actual: correlated }, options);
  expectConsistent(own, await missOf({ actual: correlated }, options));
  expect(own.low).toBeGreaterThan(truth.high);
});

test.each([
  [{ complex: true }, /^complex must be left out with a signal of one's own/],
  [{ actual: { noiseUncertaintyDb: 1 } }, /^actual.noiseUncertaintyDb must be left out/],
  [
    {
      propagation: { rayleigh: true },
      signal: { ...SHIFT, busy: (x, { snr }) => (snr / 2) ** 2 * normal(x - 1) },
    },
    /^signal.busy must be a density at every snr that the gain can give/,
  ],
])("what two densities cannot say is refused: case %#", (keys, message) => {
  expect(() => sensingModel({ signal: SHIFT, ...keys })).toThrow(message);
});
