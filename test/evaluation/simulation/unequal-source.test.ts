import fc from "fast-check";
import { expect, test } from "vitest";
import { plainSimulator } from "../../../dist/evaluation/simulation/simulation.js";
import { MergedDepths } from "../../../dist/evaluation/simulation/sources/merged-depths.js";
import { UnequalSource } from "../../../dist/evaluation/simulation/sources/unequal-source.js";
import { evaluate } from "../../../dist/index.js";
import { Network } from "../../../dist/model/network.js";
import { resolveScenario } from "../../../dist/model/resolve-scenario.js";
import { aliasTable, chooseFrom } from "../../../dist/numerics/alias-table.js";
import { FusionCentre } from "../../../dist/schemes/fusion-centre.js";
import { expectRelative, expectSameMetrics, expectWithin } from "../../support/agreement.js";
import { lawsOf, range, sum } from "../../support/oracle.js";
import { runs } from "../../support/scenarios.js";

const spread = (count, from, to) => range(count).map((i) => from + ((to - from) * i) / count);
const SIMULATE = { method: "monte-carlo", slots: 30_000, threads: 1 };

test("an alias table gives each outcome its share of the words", () => {
  const weights = Float64Array.of(0, 5, 1, 0.01, 0, 2, 1.99);
  const [table, counts] = [aliasTable(weights), weights.map(() => 0)];
  for (let word = 0; word < 2 ** 32; word += 2 ** 15)
    counts[chooseFrom(table, 0, weights.length, word | 0)]++;
  for (const [i, weight] of weights.entries()) expectWithin(counts[i] / 2 ** 17, weight / 10, weight && 5e-5);
});

test("the magnitude at a depth is that at which the sensors' own depths add up to it", () => {
  const scenario = resolveScenario({ snr: spread(20, 0.5, 4) });
  const depths = new MergedDepths(
    new Network(scenario).laws.map(({ given }) => ({ law: given[1], count: 1 })),
  );
  for (const depth of [1e-3, 0.1, 1, 7, 30]) {
    const points = { depths: [depth], words: [0], llrs: [0], senders: [0] };
    depths.place(points, 1);
    const u = Math.abs(points.llrs[0]);
    const within = ({ busy }) => busy.tails(u).below - busy.tails(-u).below;
    expectRelative(-sum(range(20).map((i) => Math.log(within(lawsOf(scenario, i))))), depth, 3e-4);
  }
});

test.each([
  { scheme: "ordered-map-tight", snrDb: spread(16, -10, 0) },
  { scheme: "dp", snr: [0.3, 0.3, 0.3, 0.3, 0.3, 1, 1, 2], maxReports: 4, signal: "mean-shift", samples: 1 },
  {
    scheme: "ordered-map",
    snrDb: [12, ...spread(9, -14, -6)],
    maxReports: 3,
    samples: 20,
    actual: { snrDb: -9 },
  },
  { scheme: "block-map", sensors: 6, maxReports: 2, actual: { snr: spread(6, 0.1, 3), llrBits: 3 } },
  { scheme: "ordered-map", snr: [1, 1, 1, 3, 3, 3], maxReports: 3, propagation: { shadowingDb: 6 } },
  {
    scheme: {
      label: "By sender",
      decide: ({ stage, sensor }) => (stage < 2 ? "continue" : sensor % 3 ? "free" : "busy"),
    },
    snr: [4, 1, 1, 1, 0.5, 1],
    maxReports: 2,
  },
])("reports drawn one at a time are those of raw samples, sorted: %j", async (scenario) => {
  expect(UnequalSource.suits(resolveScenario(scenario))).toBe(true);
  const literal = await evaluate(scenario, { ...SIMULATE, slots: 16_000, sampling: "literal" });
  expectSameMetrics(await evaluate(scenario, SIMULATE), literal);
});

test("the MAP schemes make the same errors on the same seed", async () => {
  const errors = [];
  for (const scheme of ["block-map", "ordered-map", "ordered-map-tight"]) {
    const { metrics } = await evaluate({ scheme, snrDb: spread(16, -10, 0) }, SIMULATE);
    errors.push([metrics.missProbability.value, metrics.falseAlarmProbability.value]);
  }
  expect(errors[0][0]).toBeGreaterThan(0.05);
  expect(errors.slice(1)).toEqual([errors[0], errors[0]]);
});

test("a slot ends the same way however the slots are cut into batches, empty ones included", () => {
  const centre = new FusionCentre(
    resolveScenario({ scheme: "ordered-map", snr: [...spread(20, 0.5, 4), 4, 4] }),
  );
  const countsBy = (cuts) => {
    const simulate = plainSimulator(centre, 1, { sampling: "fast", seed: 7 });
    const tally = new Map();
    for (let i = 1; i < cuts.length; i++) simulate(cuts[i - 1], cuts[i], tally);
    return range(18).map((outcome) => tally.get(outcome) ?? 0);
  };
  const whole = countsBy([0, 3000]);
  expect(sum(whole)).toBe(3000);
  expect(countsBy([0, 1, 1, 3, 511, 512, 512, 513, 2000, 3000])).toEqual(whole);
});

test("a rule's quick decision is its full one, also a hair from the last threshold", () => {
  const snrDb = fc.uniqueArray(fc.integer({ min: -10, max: 10 }), { minLength: 5, maxLength: 9 });
  const llrs = fc.array(fc.integer({ min: -4000, max: 4000 }), { minLength: 2, maxLength: 2 });
  const hair = fc.constantFrom(-0.1, -1e-3, -1e-9, 1e-9, 1e-3, 0.1);
  const property = fc.property(snrDb, llrs, hair, (snrDb, later, hair) => {
    const rule = new FusionCentre(
      resolveScenario({ scheme: "block-map", snrDb, maxReports: 3 }),
    ).ruleForAll();
    const play = (method, first) =>
      [first, later[0] / 500, later[1] / 500].map((llr, i) => rule[method](i + 1, llr, 4 - 2 * i));
    play("observe", 0);
    const first = rule.freeBelow - rule.sum + hair;
    expect(play("observe", first)[2]).toBe(Number(hair > 0));
    expect(play("decide", first)).toEqual(play("observe", first));
  });
  fc.assert(property, runs(300));
});
