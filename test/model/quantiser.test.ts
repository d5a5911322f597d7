import { expect, test } from "vitest";
import { compare, design, drawSlots, evaluate, traceSlot } from "../../dist/index.js";
import { expectConsistent, expectExact, expectWithin } from "../support/agreement.js";
import { lawsOf, range } from "../support/oracle.js";
import { UNEQUAL } from "../support/schemes.js";

/** The chance of each level in each state, from the oracle's laws. */
function chancesOf(edges, scenario = {}, sensor = 0) {
  const { free, busy } = lawsOf(scenario, sensor);
  const below = (law) => [0, ...edges.map((edge) => law.tails(edge).below), 1];
  return [free, busy].map((law) =>
    below(law)
      .slice(1)
      .map((upTo, level) => upTo - below(law)[level]),
  );
}

/** The least error of any decision on the levels of ten sensors, over every sequence of counts. */
function leastError([free, busy]) {
  let outcomes = new Map([["", [0.5, 0.5]]]);
  for (const _ of range(10)) {
    const next = new Map();
    for (const [levels, [ifFree, ifBusy]] of outcomes) {
      for (const level of free.keys()) {
        const key = [...levels, level].sort().join("");
        const [a, b] = next.get(key) ?? [0, 0];
        next.set(key, [a + ifFree * free[level], b + ifBusy * busy[level]]);
      }
    }
    outcomes = next;
  }
  return [...outcomes.values()].reduce((total, each) => total + Math.min(...each), 0);
}

test.each([
  [1, 0.0405],
  [2, 0.0235],
])("soft combining of %d designed bits errs in at most %f of slots", async (bits, most) => {
  const scenario = { scheme: "soft-combining", quantiser: { bits } };
  const error = leastError(chancesOf((await design(scenario)).chosen.quantiser[0].edges));
  expect(error).toBeLessThan(most);
  const { metrics } = await evaluate(scenario, { method: "monte-carlo", slots: 100_000, threads: 1 });
  expectConsistent(metrics.errorProbability, error);
  expectExact((await evaluate(scenario, { method: "exact" })).metrics.errorProbability, error, 1e-6);
});

test("each sensor's levels carry their own LLRs, also with edges that are given", async () => {
  for (const quantiser of [{ bits: 3 }, { edges: [-0.2, 0.1, 1] }]) {
    const scenario = { snr: UNEQUAL, scheme: "ordered-map", quantiser };
    for (const [sensor, { edges, llrs }] of (await design(scenario)).chosen.quantiser.entries()) {
      const [free, busy] = chancesOf(edges, scenario, sensor);
      expect(llrs).toHaveLength(quantiser.bits ? 8 : 4);
      for (const level of llrs.keys()) expectWithin(llrs[level], Math.log(busy[level] / free[level]), 1e-5);
    }
  }
});

test.each([
  { quantiser: { bits: 1 } },
  { quantiser: { bits: 2 }, signal: "mean-shift", snr: 0.3 },
  { quantiser: { edges: [-9, 0, 2] }, snr: UNEQUAL, maxReports: 4 },
])("the early MAP schemes keep the block decision: %j", async (scenario) => {
  const centres = await Promise.all(
    ["block-map", "ordered-map", "ordered-map-tight"].map((scheme) => design({ ...scenario, scheme })),
  );
  for (const { llrs } of drawSlots(scenario, { slots: 2000 })) {
    expect(new Set(centres.map((centre) => centre.run(llrs).decision)).size).toBe(1);
  }
});

test("a few bits are enough for the ranked schemes, and a trace shows only the levels", async () => {
  for (const scheme of ["ordered-map", "dp-optimal"]) {
    const { metrics } = await compare(
      { scheme, quantiser: { bits: 4 } },
      { scheme },
      { slots: 40_000, threads: 1 },
    );
    expect(metrics.errorProbability.high).toBeLessThan(0.002);
  }
  const { steps } = await traceSlot({ scheme: "block-map", quantiser: { bits: 1 } });
  expect(new Set(steps.map(({ llr }) => llr)).size).toBeLessThanOrEqual(2);
});

test.each([{ sensors: 2000 }, { sensors: 300, snrDb: -8, signal: "mean-shift" }])(
  "among many tied sensors, block MAP decides nearly as the true posterior does: %j",
  async (given) => {
    const scenario = { snrDb: -3, ...given, scheme: "block-map", quantiser: { bits: 1 } };
    const centre = await design(scenario);
    const outcomes = [...drawSlots(scenario, { slots: 200 })].map(({ llrs }) => centre.run(llrs));
    const sure = outcomes.filter(({ logOdds }) => Math.abs(logOdds) > 1);
    expect(sure.length).toBeGreaterThan(100);
    expect(sure.filter(({ decision, logOdds }) => logOdds > 0 !== (decision === "busy"))).toEqual([]);
  },
);
