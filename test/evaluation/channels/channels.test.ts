import fc from "fast-check";
import { expect, test } from "vitest";
import { evaluate, sensingModel, thresholds } from "../../../dist/index.js";
import { resolveScenario } from "../../../dist/model/resolve-scenario.js";
import { Random } from "../../../dist/numerics/random.js";
import { ChannelSearch } from "../../../dist/schemes/channel-search.js";
import { fuse } from "../../../dist/schemes/slot/fuse.js";
import { expectReference, referenceRows } from "../../reference/load.js";
import { expectConsistent, expectSameMetrics, expectWithin, MARGIN } from "../../support/agreement.js";
import { between, EVERY_COST, objectives, runs, scenarios } from "../../support/scenarios.js";

const simulated = { method: "monte-carlo", slots: 40_000, threads: 1 };

test.each(referenceRows("channels"))(
  "$scenario.channels channels with $scenario.scheme match the reference by both methods",
  async (row) => {
    const exact = await evaluate(row.scenario);
    expect(exact.method).toBe("exact");
    expectReference(exact, row);
    const counted = await evaluate(row.scenario, simulated);
    expectReference(counted, row);
    if (row.scenario.scheme === "dp-optimal")
      expectConsistent(counted.metrics.expectedCost, counted.predictedCost);
  },
);

test.each([{}, simulated])(
  "one channel gives the results of no channels key, bit for bit: %j",
  async (options) => {
    const scenario = { scheme: "dp-optimal", maxReports: 3, objective: "throughput" };
    const [plain, one] = [
      await evaluate(scenario, options),
      await evaluate({ ...scenario, channels: 1 }, options),
    ];
    expect(one).toEqual({
      ...plain,
      scenario: { ...plain.scenario, channels: 1 },
      metrics: { ...plain.metrics, meanChannels: { value: 1, low: 1, high: 1 } },
    });
  },
);

const MIXED = {
  ...EVERY_COST,
  sensors: 4,
  maxReports: 3,
  slot: { duration: 2, sensing: 0.3, report: 0.15, switch: 0.07 },
  channels: [
    { priorFree: 0.2, snr: 1 },
    { priorFree: 0.6, snr: 3 },
    { priorFree: 0.4, snr: 2 },
    { priorFree: 0.9, snr: 1 },
  ],
};

/** Plays whole slots from raw samples, and keeps the books itself. Only the rules are the library's. */
function playSlots(scenario, slots: number) {
  const [search, random, model] = [
    new ChannelSearch(resolveScenario(scenario)),
    new Random(3),
    sensingModel(EVERY_COST),
  ];
  const byState = (of) => ({ free: of("free"), busy: of("busy") });
  const lambdas = byState((declared) =>
    byState((truth) => [0, 1].map((reports) => model.cost(declared, truth, reports))),
  );
  return Array.from({ length: slots }, () => {
    const slot = { meanReports: 0, meanChannels: 0, meanSensingTime: 0, expectedCost: 0, wrong: 0 };
    let isSending = false;
    for (const [i, { priorFree, snr }] of scenario.channels.entries()) {
      const truth = random.uniform() < priorFree ? "free" : "busy";
      const sensed = slot.meanSensingTime + (i > 0 ? 0.07 : 0) + 0.3;
      let declared = "busy";
      if (!isSending && sensed + 0.15 <= 2) {
        const energy = () =>
          (truth === "busy" ? 1 + snr : 1) *
          (random.normal() ** 2 + random.normal() ** 2 + random.normal() ** 2);
        const llrs = Array.from(
          { length: 4 },
          () => (snr / (2 + 2 * snr)) * energy() - 1.5 * Math.log1p(snr),
        );
        const { decision, reports } = fuse(search.centreAt(i, slot.meanReports), [0, 1, 2, 3], llrs);
        declared = ["free", "busy"][decision];
        isSending = declared === "free";
        slot.meanReports += reports;
        slot.meanChannels++;
        slot.meanSensingTime = sensed + 0.15 * reports;
        slot.expectedCost += 0.002 * (reports - 1);
        slot.wrong += Number(declared !== truth);
      }
      // λ is a line in the time used, down to none left.
      const [atStart, later] = lambdas[declared][truth];
      slot.expectedCost += atStart + ((later - atStart) * (Math.min(2, slot.meanSensingTime) - 0.3)) / 0.15;
    }
    return slot;
  });
}

test.each(["dp-optimal", "ordered-map", "majority"])(
  "the totals for %s are those of whole slots played one by one",
  async (scheme) => {
    const { metrics, reportDistribution, predictedCost } = await evaluate({ ...MIXED, scheme });
    const slots = playSlots({ ...MIXED, scheme }, 20_000);
    const expectMean = (of, expected: number, what: string) => {
      const mean = slots.reduce((sum, slot) => sum + of(slot), 0) / slots.length;
      const spread = Math.sqrt(slots.reduce((sum, slot) => sum + (of(slot) - mean) ** 2, 0)) / slots.length;
      expectWithin(mean, expected, MARGIN * spread + 1e-12, what);
    };
    for (const name of ["meanReports", "meanChannels", "meanSensingTime", "expectedCost"])
      expectMean((slot) => slot[name], metrics[name].value, name);
    expectMean((slot) => slot.wrong - metrics.errorProbability.value * slot.meanChannels, 0, "errors");
    const meanOf = (chances) => chances.reduce((sum, chance, reports) => sum + chance * reports, 0);
    expectWithin(
      0.2 * meanOf(reportDistribution.free) + 0.8 * meanOf(reportDistribution.busy),
      metrics.meanReports.value,
      1e-9,
    );
    if (scheme === "dp-optimal") expectWithin(predictedCost, metrics.expectedCost.value, 1e-4);
  },
);

test("no other scheme on K reports costs less than dp-optimal", async () => {
  const best = (await evaluate({ ...MIXED, scheme: "dp-optimal" })).metrics.expectedCost;
  for (const scheme of ["dp", "unordered", "block-map", "ordered-map", "ordered-map-tight"]) {
    expect((await evaluate({ ...MIXED, scheme })).metrics.expectedCost.high, scheme).toBeGreaterThan(
      best.low,
    );
  }
  const shortSighted = await evaluate({ ...MIXED, scheme: "dp-optimal", lookAhead: false });
  expect(shortSighted.metrics.expectedCost.low).toBeGreaterThan(best.high);
});

test("exact and simulated results agree on random scenarios", async () => {
  const channels = fc.array(fc.record({ priorFree: between(0.1, 0.9) }), { minLength: 2, maxLength: 3 });
  const scheme = fc.constantFrom("dp", "dp-optimal", "unordered", "ordered-map", "or", "soft-combining");
  const networks = fc.oneof(scenarios({ mostSensors: 5 }), scenarios({ mostSensors: 2, fading: true }));
  const property = fc.asyncProperty(
    networks,
    objectives,
    fc.record({ channels, scheme }),
    async (network, costs, keys) => {
      const scenario = { ...network, ...costs, ...keys };
      expectSameMetrics(await evaluate(scenario, { method: "exact" }), await evaluate(scenario, simulated));
    },
  );
  await fc.assert(property, runs(8));
});

test("simulated intervals cover the truth about 95 times in 100", async () => {
  const scenario = { ...MIXED, scheme: "ordered-map" };
  const truth = (await evaluate(scenario)).metrics;
  const covered = { falseAlarmProbability: 0, secondaryThroughput: 0, meanChannels: 0 };
  for (let seed = 1; seed <= 100; seed++) {
    const { metrics } = await evaluate(scenario, { ...simulated, slots: 4000, seed });
    for (const name in covered)
      covered[name] += Number(
        metrics[name].low <= truth[name].value && truth[name].value <= metrics[name].high,
      );
  }
  for (const name in covered) expect(covered[name], name).toBeGreaterThanOrEqual(90);
});

test("with no report cost, a second channel gives the throughput programme a lower threshold", async () => {
  const scenario = { objective: "throughput", reportCost: 0 };
  expect((await thresholds(scenario)).declareBusyBelow[0]).toBe(0);
  expect((await thresholds({ ...scenario, channels: 2 })).declareBusyBelow[0]).toBeGreaterThan(0.01);
});

test("too many designs are refused before any is made", async () => {
  const scenario = { channels: 50, objective: "throughput", slot: { sensing: 0.001, report: 0.001 } };
  await expect(evaluate(scenario)).rejects.toThrow(
    /^channels must need at most 1,000 designs \(got 50 channels, which need [\d,]+\)/,
  );
  await expect(evaluate({ ...scenario, sensors: 500 })).rejects.toThrow(
    /^channels must need at most 1,000,000 ways/,
  );
});
