import { execFileSync } from "node:child_process";
import fc from "fast-check";
import { expect, test } from "vitest";
import { BlockSimulator } from "../../../dist/evaluation/simulation/block/block-simulator.js";
import { UnequalSimulator } from "../../../dist/evaluation/simulation/block/unequal-simulator.js";
import { plainSimulator } from "../../../dist/evaluation/simulation/simulation.js";
import { EqualSource } from "../../../dist/evaluation/simulation/sources/equal-source.js";
import { evaluate } from "../../../dist/index.js";
import { resolveScenario } from "../../../dist/model/resolve-scenario.js";
import { FusionCentre } from "../../../dist/schemes/fusion-centre.js";
import { expectSameMetrics } from "../../support/agreement.js";
import { runs } from "../../support/scenarios.js";

const centreOf = (scenario) => new FusionCentre(resolveScenario(scenario));

/** It declares free only on a first report that is very near the lowest LLR. */
const AT_THE_CUSP = {
  samples: 1,
  sensors: 5,
  maxReports: 5,
  snrDb: -5,
  scheme: "dp-optimal",
  objective: "throughput",
  reportCost: 1e-4,
  busyBias: 0.051256048383301486,
};

test("the block kernel sees a threshold's peak at the cusp of ρ, as the plain loop does", () => {
  const centre = centreOf(AT_THE_CUSP);
  const tally = new Map();
  plainSimulator(centre, 1, { sampling: "fast", seed: 1 })(0, 50_000, tally);
  const counts = new BlockSimulator(centre, 1, 1).simulate(0, 50_000);
  expect([...counts]).toEqual([...counts.keys()].map((outcome) => tally.get(outcome) ?? 0));
});

test("ranked draws find a decision region that lies within a millionth of the lowest LLR", async () => {
  const exact = await evaluate(AT_THE_CUSP, { method: "exact" });
  const { metrics } = await evaluate(AT_THE_CUSP, { method: "monte-carlo", threads: 1 });
  expect(metrics.missProbability.low).toBeLessThan(exact.metrics.missProbability.value);
  expect(metrics.missProbability.high).toBeGreaterThan(exact.metrics.missProbability.value);
});

test.each(["block-map", "ordered-map", "ordered-map-tight", "dp"])(
  "the fast path for unequal sensors counts just what the plain loop does: %s",
  (scheme) => {
    const centre = centreOf({
      scheme,
      snr: [0.2, 0.2, 0.4, 0.5, 0.5, 0.5, 1, 2],
      maxReports: 4,
      busyBias: 0.3,
    });
    const drawing = { sampling: "fast", seed: 2 };
    expect(UnequalSimulator.plays(centre, drawing)).toBe(true);
    for (const truth of [0, 1]) {
      const tally = new Map();
      plainSimulator(centre, truth, drawing)(100, 5100, tally);
      const counts = new UnequalSimulator(centre, truth, 2).simulate(centre.ruleForAll(), 100, 5100);
      expect([...counts]).toEqual([...counts.keys()].map((outcome) => tally.get(outcome) ?? 0));
    }
  },
);

test("where WebAssembly is refused, the kernel's translation gives the very same result", async () => {
  const scenarios = [{ scheme: "dp" }, { scheme: "ordered-map", sensors: 100 }];
  const options = { method: "monte-carlo", slots: 20_000, threads: 1 };
  const program = `
    WebAssembly.Memory = function () { throw new RangeError("refused"); };
    const { evaluate } = await import(process.argv[1]);
    const all = ${JSON.stringify(scenarios)}.map((each) => evaluate(each, ${JSON.stringify(options)}));
    console.log(JSON.stringify((await Promise.all(all)).map(({ metrics }) => metrics)));`;
  const core = new URL("../../../dist/core.js", import.meta.url).href;
  const printed = execFileSync(process.execPath, ["--input-type=module", "--eval", program, core]);
  const results = await Promise.all(scenarios.map((each) => evaluate(each, options)));
  expect(JSON.parse(String(printed))).toEqual(results.map(({ metrics }) => metrics));
});

test("reports that are drawn ahead for a block are those that are drawn alone, to the last bit", () => {
  const network = { sensors: 30, maxReports: 20, slot: { report: 0.01 }, scheme: "block-map" };
  // Under `access`, each slot is drawn alone.
  const [ahead, alone] = [{}, { access: { protocol: "timer" } }].map(
    (more) => new EqualSource(centreOf({ ...network, ...more }), 0, 3, false),
  );
  const reportsOf = (source, slot, count) => {
    source.start(slot);
    return Array.from({ length: count }, () => source.next().llr);
  };
  const property = fc.property(fc.nat(2000), fc.integer({ min: 1, max: 30 }), (slot, count) => {
    expect(reportsOf(ahead, slot, count)).toEqual(reportsOf(alone, slot, count));
  });
  fc.assert(property, runs(300));
});

test.each([
  [{ sensors: [3], kind: "flip" }, {}],
  [{ sensors: [9, 0, 4], kind: "shift", magnitude: 1 }, { scheme: "dp" }],
  [{ sensors: [1, 2, 3], kind: "always-busy", magnitude: 2 }, { access: { protocol: "timer", levels: 6 } }],
  [{ sensors: [0, 1, 2], kind: "flip" }, { sensors: 3 }],
])(
  "attackers merged into the ranked stream act as they do when every sensor is drawn: %j",
  async (attack, more) => {
    const scenario = { scheme: "ordered-map", ...more, actual: { attack } };
    const fast = await evaluate(scenario, { slots: 30_000 });
    expectSameMetrics(fast, await evaluate(scenario, { slots: 15_000, sampling: "literal" }));
  },
);

test("among a million sensors, attackers that tie are heard lower index first, and never again", async () => {
  const slots = [];
  const decide = ({ stage, sensor }) => {
    if (stage === 1) slots.push([]);
    slots.at(-1).push(sensor);
    return stage < 8 ? "continue" : "busy";
  };
  const attack = { sensors: [7, 2], kind: "always-free", magnitude: 1000 };
  await evaluate({ sensors: 1e6, scheme: { label: "Spy", decide }, actual: { attack } }, { slots: 200 });
  expect(slots).toHaveLength(200);
  for (const senders of slots) {
    expect(senders.slice(0, 2)).toEqual([2, 7]);
    expect(new Set(senders).size).toBe(8);
  }
});
