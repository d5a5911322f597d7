import { expect, test } from "vitest";
import { evaluate, InputError, sensingModel } from "../../../dist/index.js";
import { expectRelative, expectSameMetrics, expectWithin } from "../../support/agreement.js";
import { expectSameTails, exponential, logNormal, normal } from "../../support/densities.js";
import { LAPLACIAN, laplace } from "../../support/scenarios.js";

test.each([
  ["a shift", { free: normal, busy: (x, { snr }) => normal(x - Math.sqrt(snr)) }, { signal: "mean-shift" }],
  [
    "a strong shift, in logs",
    { log: true, free: logNormal, busy: (x, { snr }) => logNormal(x - Math.sqrt(snr)) },
    { signal: "mean-shift", snr: 1600 },
  ],
  [
    "an energy",
    { free: (x) => exponential(x), busy: (x, { snr }) => exponential(x, 1 + snr) },
    { samples: 2 },
  ],
  [
    "a sample whose LLR falls and then rises",
    { free: normal, busy: (x, { snr }) => normal(x / Math.sqrt(1 + snr)) / Math.sqrt(1 + snr) },
    {},
  ],
])("%s has the tails of the built-in signal", (label, densities, keys) => {
  const builtIn = sensingModel({ samples: 1, ...keys });
  const own = sensingModel({ samples: 1, ...keys, signal: { label, ...densities } });
  expectSameTails(own, builtIn, 1e-8);
});

test("in Laplacian noise the LLR is bounded, and its ties are broken within 2% of a unit", () => {
  const model = sensingModel({ signal: LAPLACIAN, snr: 1 });
  expectWithin(model.llr([0.75]), Math.SQRT2 / 2, 1e-11);
  for (const x of [1.01, 2, 30]) expectWithin(model.llr([x]), Math.SQRT2, 0.02);
  expect(model.llr([2])).toBeGreaterThan(model.llr([1.5]));
  expectRelative(Math.exp(model.logTails(0, "free").above), Math.exp(-Math.SQRT1_2) / 2, 1e-9);
  expect(model.logTails(1.44, "busy").above).toBe(-Infinity);
});

test("an LLR of two values gives the error of the best count of votes", async () => {
  const signal = { label: "Two values", range: [0, 1], free: () => 1, busy: (x) => (x < 0.5 ? 0.3 : 1.7) };
  const scenario = { signal, sensors: 3, scheme: "ordered-map" };
  // One vote of log 0.3 outweighs two of log 1.7, so busy needs all three.
  const [falseAlarm, miss] = [0.5 ** 3, 1 - 0.85 ** 3];
  const { metrics } = await evaluate(scenario, { method: "exact" });
  expectRelative(metrics.errorProbability.value, (falseAlarm + miss) / 2, 0.002);
});

test("soft combining is exact for a signal of one's own too, and the true SNR may differ", async () => {
  const scenario = { signal: LAPLACIAN, snr: 1, sensors: 4, scheme: "soft-combining", actual: { snr: 0.4 } };
  const simulated = await evaluate(scenario, { method: "monte-carlo", slots: 10_000, threads: 2 });
  expectSameMetrics(simulated, await evaluate(scenario, { method: "exact" }));
});

test("a density that reads a variable is tabulated anew when the variable changes", () => {
  let shift = 1;
  const signal = { label: "Changing", free: normal, busy: (x) => normal(x - shift) };
  expectWithin(sensingModel({ signal }).llr([0]), -0.5, 1e-10);
  shift = 2;
  expectWithin(sensingModel({ signal }).llr([0]), -2, 1e-10);
});

test.each([
  [{ free: (x) => Math.exp(-x * x) }, /^signal.free must be a density, whose integral is 1 \(got 1.77245\)/],
  [{ busy: () => Number.NaN }, /^signal.busy must be a density, whose integral is 1 \(got 0 at snr 2\)/],
  [
    { free: (x) => x * laplace(x) },
    /^signal.free must be a function that returns a finite number, 0 or more/,
  ],
  [{ free: (x) => Math.exp(-x) }, /throughout signal.range \(got Infinity at/],
  [{ busy: () => "1" }, /^signal.busy must be a function that returns/],
  [{ busy: laplace }, /^signal.busy must differ from signal.free/],
  [{ free: (x) => exponential(x) }, /^signal.free must be above 0 wherever the other density is/],
  [{ free: (x) => exponential(Math.abs(x) - 1) / 2 }, /^signal.free must be above 0 throughout one interval/],
  [{ range: [1, 0] }, /^signal.range must be two rising numbers/],
  [{ busy: undefined }, /^signal.busy must be a function/],
])("what is not a density, or not supported, is refused: case %#", (keys, message) => {
  const make = () => sensingModel({ signal: { ...LAPLACIAN, ...keys } });
  expect(make).toThrow(InputError);
  expect(make).toThrow(message);
});
