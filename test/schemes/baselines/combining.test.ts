// Equal gain and censoring, against the oracle's laws and against each other's methods.
import fc from "fast-check";
import jStat from "jstat";
import { expect, test } from "vitest";
import { evaluate, traceSlot } from "../../../dist/index.js";
import { expectConsistent, expectExact, expectRelative, expectSameMetrics } from "../../support/agreement.js";
import { chiSquare, integrate, lawsOf, softErrors, sum } from "../../support/oracle.js";
import { between, runs, scenarios } from "../../support/scenarios.js";

const SIMULATE = { method: "monte-carlo", slots: 20_000, threads: 1 };

test.each([{ scheme: "equal-gain" }, { scheme: "censoring", sendRate: 1 }])(
  "for equal sensors %o is soft combining",
  async (keys) => {
    const property = fc.asyncProperty(scenarios(), async (network) => {
      const { metrics } = await evaluate({ ...network, ...keys });
      for (const [name, expected] of Object.entries(softErrors(network, network.sensors))) {
        expectExact(metrics[name], expected, 1e-7, name);
      }
    });
    await fc.assert(property, runs(15));
  },
);

test("equal gain adds unequal sensors' energies with no weights", async () => {
  const scenario = { scheme: "equal-gain", snr: [0.2, 1, 6], samples: 4 };
  const { samples, steps } = await traceSlot(scenario);
  expectRelative(steps[2].sum, sum(samples.flat().map((sample) => sample ** 2)), 1e-12);
  // The MAP threshold for 12 samples at the mean SNR, 2.4.
  const energy = (12 * Math.log(3.4) * 3.4) / 2.4;
  expectRelative(steps[2].busyAbove, energy, 1e-12);
  expectConsistent(
    (await evaluate(scenario, SIMULATE)).metrics.falseAlarmProbability,
    chiSquare(12, energy).above,
  );
});

test("two censoring sensors err as the integral over what they send says", async () => {
  const network = { signal: "mean-shift", sensors: 2, samples: 1, snr: 1.5 };
  const { free, busy } = lawsOf(network);
  // Choose the level, and let the send rate follow from it.
  const [level, priorFree, eta] = [0.3, 0.8, Math.log(4)];
  const sendRate = priorFree * free.tails(level).above + (1 - priorFree) * busy.tails(level).above;
  const silence = Math.log(busy.tails(level).below / free.tails(level).below);
  const declaresBusy = (law) =>
    2 * law.tails(level).below * law.tails(eta - silence).above +
    integrate(
      (y) => law.density(y) * law.tails(Math.max(level, eta - y)).above,
      [level, eta - level, 14],
      2000,
    );
  const { metrics, reportDistribution } = await evaluate({
    ...network,
    scheme: "censoring",
    priorFree,
    sendRate,
  });
  expectRelative(metrics.falseAlarmProbability.value, declaresBusy(free), 1e-6);
  expectRelative(metrics.detectionProbability.value, declaresBusy(busy), 1e-6);
  expectRelative(reportDistribution.free[1], jStat.binomial.pdf(1, 2, free.tails(level).above), 1e-9);
});

test("censoring sends at its rate, and the two methods agree on it", async () => {
  const cases = fc.tuple(scenarios({ mostSensors: 6 }), between(0.05, 0.95));
  const property = fc.asyncProperty(cases, async ([network, sendRate]) => {
    const scenario = { ...network, scheme: "censoring", sendRate };
    const exact = await evaluate(scenario, { method: "exact" });
    expectRelative(exact.metrics.meanReports.value, sendRate * network.sensors, 1e-7);
    expectSameMetrics(exact, await evaluate(scenario, SIMULATE));
  });
  await fc.assert(property, runs(4));
});

test("unequal sensors censor by their unrounded LLRs, and by default K/2 of them send", async () => {
  const scenario = { scheme: "censoring", snr: [0.2, 0.5, 1, 2, 4], maxReports: 3, actual: { llrBits: 1 } };
  expectConsistent((await evaluate(scenario, SIMULATE)).metrics.meanReports, 1.5);
});

test("a censored slot's trace shows only what was sent", async () => {
  const { sensors, steps } = await traceSlot({ scheme: "censoring", sendRate: 0.3 }, { seed: 2 });
  const lowestSent = Math.min(...steps.map(({ llr }) => llr));
  expect(steps.length).toBeLessThan(10);
  expect(sensors.filter(({ llr }) => llr >= lowestSent).map(({ sensor }) => sensor)).toEqual(
    steps.map(({ sensor }) => sensor),
  );
});

test.each(["equal-gain", "censoring"])("the two methods agree on %s under fading", async (scheme) => {
  const scenario = {
    scheme,
    sensors: 3,
    signal: "deterministic",
    propagation: { rayleigh: true },
    priorFree: 0.7,
  };
  expectSameMetrics(await evaluate(scenario, { method: "exact" }), await evaluate(scenario, SIMULATE));
});
