import fc from "fast-check";
import jStat from "jstat";
import { expect, test } from "vitest";
import { sensingModel, traceSlot } from "../../../dist/index.js";
import { referenceRows } from "../../reference/load.js";
import { expectFrequency, expectWithin } from "../../support/agreement.js";
import { lawsOf, range, rho, sum } from "../../support/oracle.js";
import { between, runs, scenarios } from "../../support/scenarios.js";

test("the LLR's tails and density match mpmath for N from 1 to 100,000", () => {
  const rows = referenceRows("llr-tails");
  expect(rows).toHaveLength(128);
  for (const [signal, samples, snr, truth, y, ...logs] of rows) {
    const model = sensingModel({ signal, samples, snr });
    const { below, above } = model.logTails(y, truth);
    const density = model.density(y, truth);
    // The density is not a log, so the smallest are rightly 0.
    const underflows = Math.exp(logs[2]) === 0;
    if (underflows) expect(density).toBe(0);
    [below, above, ...(underflows ? [] : [Math.log(density)])].forEach((found, i) => {
      const what = `entry ${i} of ${[signal, samples, snr, truth, y]}`;
      expectWithin(found, logs[i], 1e-9 * Math.max(1, Math.abs(logs[i])), what);
    });
  }
});

test("no energy detector's LLR is below −(N/2) log(1 + γ)", () => {
  const model = sensingModel({ samples: 1, snr: 3 });
  expectWithin(model.llr([0]), -Math.LN2, 1e-15);
  expect(model.density(-0.7, "free")).toBe(0);
  expect(model.logTails(-0.7, "busy")).toEqual({ below: -Infinity, above: 0 });
});

test("the LLR of raw samples is the log of the ratio of their likelihoods", () => {
  const readings = fc.array(between(-5, 5), { minLength: 12, maxLength: 12 });
  const property = fc.property(scenarios({ unequal: true }), readings, (scenario, all) => {
    const [samples, snr] = [all.slice(0, scenario.samples), scenario.snr[1]];
    const [mean, deviation] = scenario.signal === "gaussian" ? [0, Math.sqrt(1 + snr)] : [Math.sqrt(snr), 1];
    const ratios = samples.map((x) => jStat.normal.pdf(x, mean, deviation) / jStat.normal.pdf(x, 0, 1));
    expectWithin(sensingModel(scenario).llr(samples, 1), sum(ratios.map(Math.log)), 1e-11);
  });
  fc.assert(property, runs(100));
});

test("the ratio of an LLR's two densities is its own exponential", () => {
  const property = fc.property(scenarios(), between(-0.04, 3), (scenario, y) => {
    const model = sensingModel(scenario);
    expectWithin(Math.log(model.density(y, "busy") / model.density(y, "free")), y, 1e-10);
  });
  fc.assert(property, runs(100));
});

test("ρ is the log of the ratio of the two chances of staying within a magnitude", () => {
  const property = fc.property(scenarios({ unequal: true }), between(-3, 1.5), (scenario, power) => {
    expectWithin(sensingModel(scenario).silentEvidence(10 ** power, 1), rho(scenario, 10 ** power, 1), 1e-7);
  });
  fc.assert(property, runs(200));
});

test("ρ starts at 0, dips to −0.41 at the defaults and returns, and is 0 throughout for mean shift", () => {
  const curve = (scenario) => range(600).map((step) => sensingModel(scenario).silentEvidence(step / 10));
  const energy = curve({});
  expect(energy[0]).toBe(0);
  expectWithin(Math.min(...energy), -0.41, 0.01);
  expectWithin(energy[599], 0, 1e-10);
  expect(Math.max(...curve({ signal: "mean-shift" }).map(Math.abs))).toBeLessThan(1e-12);
});

test.each(["gaussian", "mean-shift"])("the LLRs of traced %s samples follow their laws", async (signal) => {
  const scenario = { signal, sensors: 10_000, scheme: "block-map" };
  for (const truth of ["free", "busy"]) {
    const { sensors, samples } = await traceSlot(scenario, { truth });
    expect(sensors[5].llr).toBe(sensingModel(scenario).llr(samples[5]));
    for (const y of [-1.4, -0.5, 0, 1, 4]) {
      const count = sensors.filter(({ llr }) => llr <= y).length;
      expectFrequency(count, 10_000, lawsOf(scenario)[truth].tails(y).below, `${truth} below ${y}`);
    }
  }
});
