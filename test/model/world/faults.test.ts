import fc from "fast-check";
import { expect, test } from "vitest";
import { design, drawSlots, evaluate, sweep, traceSlot } from "../../../dist/index.js";
import { expectConsistent, expectSameMetrics, expectWithin } from "../../support/agreement.js";
import { range } from "../../support/oracle.js";
import { between, runs, scenarios } from "../../support/scenarios.js";
import { EVERY_DESIGN } from "../../support/schemes.js";

const SIMULATE = { method: "monte-carlo", slots: 40_000, threads: 1 };

test("each kind of attack alters the LLR as it says, and only the attacker's", () => {
  const lies = [
    ["flip", (y) => -y],
    ["always-busy", () => 7],
    ["always-free", () => -7],
    ["shift", (y, truth) => (truth === "busy" ? y - 7 : y + 7)],
    [(y, sensor, truth) => y * sensor + truth.length, (y) => 2 * y + 4],
  ];
  const honest = [...drawSlots({}, { slots: 6 })];
  for (const [kind, expected] of lies) {
    const attacked = [
      ...drawSlots({ actual: { attack: { sensors: [2], kind, magnitude: 7 } } }, { slots: 6 }),
    ];
    const wanted = honest.map(({ truth, llrs }) => ({
      truth,
      llrs: llrs.with(2, expected(llrs[2], truth)),
      attackers: [2],
    }));
    expect(attacked).toEqual(wanted);
  }
});

test("one loud liar takes ordering's false alarms to 100%, and speaks first in a trace", async () => {
  const actual = { attack: { sensors: [6], kind: "always-busy" } };
  const rows = await sweep(
    { base: { actual }, vary: { scheme: ["ordered-map", "majority"] } },
    { slots: 4000 },
  );
  expect(rows[0].falseAlarmProbability).toBe(1);
  expect(rows[1].falseAlarmProbability).toBeLessThan(0.15);
  const { steps, sensors } = await traceSlot({ actual }, { truth: "free" });
  expect([steps[0].sensor, steps[0].llr, sensors.filter(({ lies }) => lies).length]).toEqual([6, 100, 1]);
});

test("attackers who flip half the time blind any rule on a symmetric signal", async () => {
  for (const scheme of ["ordered-map", "soft-combining", "dp"]) {
    const actual = { attack: { probability: 0.5, kind: "flip" } };
    expectConsistent(
      (await evaluate({ scheme, signal: "mean-shift", actual }, SIMULATE)).metrics.errorProbability,
      0.5,
    );
  }
});

test("every scheme decides under impossible lies and lost reports", async () => {
  const actual = { attack: { probability: 0.3, kind: "always-free", magnitude: 1e9 }, reportLoss: 0.2 };
  for (const scenario of EVERY_DESIGN) {
    const { metrics } = await evaluate({ ...scenario, actual }, { slots: 400 });
    expect(Object.values(metrics).flatMap(Object.values).every(Number.isFinite)).toBe(true);
    expect(metrics.missProbability.value, scenario.scheme).toBeGreaterThan(0.02);
  }
});

test.each(["majority", "soft-combining", "chair-varshney"])(
  "%s takes a lost report for an absent sensor",
  async (scheme) => {
    const given = { scheme, snr: [0.5, 4, 1, 2, 1] };
    const lost = await evaluate({ ...given, actual: { reportLoss: 0.4 } }, SIMULATE);
    const absent = await evaluate({ ...given, fading: { participation: 0.6 } }, SIMULATE);
    for (const name of ["falseAlarmProbability", "missProbability", "meanReports"]) {
      expectConsistent(lost.metrics[name], absent.metrics[name], name);
    }
    expectWithin(lost.metrics.meanSensingTime.value, 0.7, 1e-9);
  },
);

test("when every report is lost, the centre decides on the prior after K mini-slots", async () => {
  const { metrics } = await evaluate({ priorFree: 0.7, actual: { reportLoss: 1 } }, { slots: 100 });
  expect([metrics.missProbability.value, metrics.meanReports.value, metrics.meanCollisions.value]).toEqual([
    1, 0, 8,
  ]);
  const { steps, lost } = await traceSlot({ actual: { reportLoss: 1 } });
  expect([steps.length, lost.length]).toEqual([0, 8]);
});

test("simulated bit errors put a floor under OR's false alarms", async () => {
  const { metrics } = await evaluate(
    { scheme: "or", busyBias: -50, actual: { bitErrorRate: 0.001 } },
    SIMULATE,
  );
  expectConsistent(metrics.falseAlarmProbability, 1 - 0.999 ** 10);
});

test("at a bit error rate of a half, a quantised report says nothing", async () => {
  for (const keys of [{ quantiser: { bits: 3 } }, { actual: { llrBits: 32 } }]) {
    const scenario = { scheme: "soft-combining", ...keys, actual: { ...keys.actual, bitErrorRate: 0.5 } };
    expectConsistent((await evaluate(scenario, { ...SIMULATE, slots: 4000 })).metrics.errorProbability, 0.5);
  }
});

test("with clip, the early MAP schemes make the block decision on any LLRs, the tight one no later", async () => {
  const given = fc.oneof(scenarios({ mostSensors: 12 }), scenarios({ mostSensors: 7, unequal: true }));
  const property = fc.asyncProperty(given, between(0.2, 4), async (scenario, clip) => {
    const centres = [];
    for (const scheme of ["block-map", "ordered-map", "ordered-map-tight"])
      centres.push(await design({ ...scenario, clip, scheme }));
    const actual = { attack: { probability: 0.25, kind: (y, sensor) => [-y, -3 * y, -100][sensor % 3] } };
    for (const { llrs } of drawSlots({ ...scenario, actual }, { slots: 400 })) {
      const [block, early, tight] = centres.map((centre) => centre.run(llrs));
      expect([early.decision, tight.decision]).toEqual([block.decision, block.decision]);
      expect(tight.heard.length).toBeLessThanOrEqual(early.heard.length);
    }
  });
  await fc.assert(property, runs(16));
});

test("clip lets an honest network stop sooner, and a very large one changes nothing", async () => {
  const [plain, clipped, wide] = await Promise.all(
    [undefined, 2, 1e6].map((clip) => evaluate({ scheme: "ordered-map", clip }, SIMULATE)),
  );
  expect(clipped.metrics.errorProbability.value).toBeLessThan(0.031);
  expect(clipped.metrics.meanReports.value).not.toBe(plain.metrics.meanReports.value);
  expectSameMetrics(wide, plain);
});

test.each([
  [{ actual: { attack: { kind: "flip" } } }, /^actual.attack must be given either sensors or a probability/],
  [
    { actual: { attack: { sensors: [10], kind: "flip" } } },
    /^actual.attack.sensors must be different sensors from 0 to 9/,
  ],
  [
    { actual: { attack: { sensors: [1], kind: "flop" } } },
    /^actual.attack.kind must be one of "flip".* \(got "flop"\)$/,
  ],
  [
    { actual: { attack: { sensors: [1], kind: () => "no" } } },
    /^actual.attack.kind must return a number \(got "no"/,
  ],
  [{ actual: { bitErrorRate: 0.1 } }, /^actual.bitErrorRate must be given with quantiser or actual.llrBits/],
  [{ clip: 2 }, /^clip must be left out for "DP", since .* posterior/],
  [
    { traffic: { meanFree: 6, meanBusy: 4 }, priorFree: 0.5 },
    /^priorFree must be left out with traffic, which makes it 0.6/,
  ],
  [{ traffic: { meanFree: 6 } }, /^traffic.meanBusy must be a number from 1 to 1,000,000/],
  [
    { slot: { sampleRate: 30, sensing: 0.2 } },
    /^slot.sensing must be left out with slot.sampleRate, which makes it 0.1/,
  ],
  [{ map: {} }, /^map must be given either positions or an area/],
  [{ map: { positions: [[1, 2, 3]] } }, /^map.positions\[0\] must be two numbers/],
  [
    { sensors: 500, map: { area: { radius: 1 }, placements: 500 } },
    /^sensors × map.placements must be at most 200,000/,
  ],
  [
    { actual: { shadowingDb: 3, decorrelationDistance: 5 } },
    /^actual.decorrelationDistance must be given together with a map/,
  ],
  [
    {
      map: { positions: range(501).map((i) => [i, 0]) },
      actual: { shadowingDb: 3, decorrelationDistance: 5 },
    },
    /^sensors must be at most 500 with actual.decorrelationDistance/,
  ],
  [{ sharing: { policy: () => 10 } }, /^sharing.policy must return a sensor from 0 to 9 \(got 10\)$/],
  [
    { snr: range(20).map((i) => 1 + i), quantiser: { bits: 8 } },
    /^the quantiser's levels × the different SNRs must be at most 4,096/,
  ],
  [{ quantiser: { edges: [1, 1] } }, /^quantiser.edges\[1\] must be above the edge before it/],
])("a world that cannot be is refused in one line: case %#", async (scenario, message) => {
  await expect(evaluate(scenario, { slots: 100 })).rejects.toThrow(message);
});
