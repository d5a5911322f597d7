import { expect, test } from "vitest";
import { design, drawSlots, evaluate } from "../../../dist/index.js";
import { expectConsistent, expectSameMetrics, expectWithin } from "../../support/agreement.js";
import { range, softErrors, sum } from "../../support/oracle.js";

const holds = ({ low, high }, truth) => Number(low <= truth && truth <= high);

/** The share of seeds and metrics whose interval holds the truth. */
async function coverage(scenario, truths, slots, seeds) {
  let held = 0;
  for (const seed of range(seeds)) {
    const { metrics } = await evaluate(scenario, { slots, seed, threads: 1 });
    for (const [name, truth] of Object.entries(truths)) held += holds(metrics[name], truth);
  }
  return held / seeds / Object.keys(truths).length;
}

test("with no memory, the intervals hold the closed forms of a Markov primary", async () => {
  const scenario = {
    scheme: "soft-combining",
    sensors: 2,
    traffic: { meanFree: 12, meanBusy: 4, memory: false },
  };
  const rates = softErrors({ priorFree: 0.75 }, 2);
  const miss = rates.missProbability;
  // A period goes on undetected while it goes on and is missed.
  const meanDetectionDelay = miss / (1 - miss * (1 - 1 / 4));
  const share = await coverage(scenario, { ...rates, meanDetectionDelay }, 3000, 60);
  expect(share).toBeGreaterThan(0.91);
  expect(share).toBeLessThan(0.995);
});

test("with memory, intervals allow for errors that come in runs", async () => {
  const scenario = { scheme: "block-map", sensors: 1, snr: 0.5, traffic: { meanFree: 60, meanBusy: 40 } };
  const { metrics } = await evaluate(scenario, { slots: 1e6, seed: 999, threads: 1 });
  const names = ["errorProbability", "falseAlarmProbability", "missProbability", "meanDetectionDelay"];
  const truths = Object.fromEntries(names.map((name) => [name, metrics[name].value]));
  expect(await coverage(scenario, truths, 10_000, 50)).toBeGreaterThan(0.9);
  // Counting the slots as independent would give an interval under half as wide.
  const { value, low, high } = metrics.errorProbability;
  expect(high - low).toBeGreaterThan(2 * 3.92 * Math.sqrt((value * (1 - value)) / 1e6));
});

test("over placements, intervals hold the mean over the disc", async () => {
  const scenario = {
    scheme: "soft-combining",
    sensors: 1,
    snr: 20,
    map: { area: { radius: 3 }, exponent: 2, placements: 25 },
  };
  const errorAt = (distance) => softErrors({ snr: 20 / Math.max(1, distance) ** 2 }, 1).errorProbability;
  const errorProbability = sum(range(500).map((i) => errorAt(3 * Math.sqrt((i + 0.5) / 500)))) / 500;
  expect(await coverage(scenario, { errorProbability }, 5000, 60)).toBeGreaterThan(0.88);
});

test("a map with positions is the list of SNRs that it gives, and is exact if they are equal", async () => {
  const map = {
    primary: [1, 0],
    positions: [
      [1, 0],
      [1, 1],
      [1, 4],
      [9, 0],
    ],
    referenceDistance: 2,
    exponent: 2,
  };
  const options = { method: "monte-carlo", slots: 2000 };
  const onMap = await evaluate({ snr: 8, map }, options);
  expect(onMap.metrics).toEqual((await evaluate({ snr: [8, 8, 2, 0.5] }, options)).metrics);
  expect((await evaluate(onMap.scenario, options)).metrics).toEqual(onMap.metrics);
  const ring = await evaluate({
    snr: 16,
    map: {
      positions: [
        [2, 0],
        [0, 2],
        [-2, 0],
      ],
    },
  });
  expect([ring.method, ring.metrics]).toEqual(["exact", (await evaluate({ sensors: 3 })).metrics]);
});

test("each sensor's chance of reporting adds up to the mean, and follows its SNR", async () => {
  const scenario = { scheme: "ordered-map", snr: [0.01, 8, 2, 2, 0.5], maxReports: 3, priorFree: 0.8 };
  const result = await evaluate(scenario, { perSensor: true, slots: 40_000 });
  const chances = result.perSensor.map((row) => row.reportProbability);
  expectWithin(sum(chances), result.metrics.meanReports.value, 1e-9);
  const centre = await design(scenario);
  const heard = [...drawSlots(scenario, { slots: 20_000 })].flatMap(({ llrs }) => centre.run(llrs).heard);
  for (const [sensor, chance] of chances.entries()) {
    expectWithin(chance, heard.filter((each) => each === sensor).length / 20_000, 0.02);
  }
  expectSameMetrics(result, await evaluate(scenario, { slots: 40_000 }));
  const equal = await evaluate({}, { perSensor: true, slots: 20_000 });
  for (const row of equal.perSensor) expectWithin(row.reportProbability, 0.309, 0.02);
});

test("proportional fairness keeps most of max-rate's gain on equal links, and is far fairer on unequal ones", async () => {
  const run = async (policy, snrDb) =>
    evaluate(
      { scheme: "ordered-map", sharing: { policy, snrDb } },
      { slots: 40_000, perSensor: true, threads: 1 },
    );
  const airtime = (await evaluate({ scheme: "ordered-map" })).metrics.secondaryThroughput.value;
  const [inTurn, best, fair] = await Promise.all(
    ["round-robin", "max-rate", "proportional-fair"].map((each) => run(each, 10)),
  );
  expectConsistent(inTurn.metrics.secondaryThroughput, 2.907 * airtime);
  expectConsistent(best.metrics.secondaryThroughput, 4.807 * airtime);
  expect(holds(best.metrics.fairness, 1)).toBe(1);
  expect(fair.metrics.secondaryThroughput.value / airtime).toBeGreaterThan(2.907 + 0.85 * (4.807 - 2.907));
  const links = range(10).map((i) => 2 * i);
  const unequal = await run("proportional-fair", links);
  const shares = unequal.perSensor.map(({ throughput }) => throughput);
  expectWithin(sum(shares), unequal.metrics.secondaryThroughput.value, 1e-9);
  expectWithin(unequal.metrics.fairness.value, sum(shares) ** 2 / (10 * sum(shares.map((x) => x * x))), 1e-9);
  expect(unequal.metrics.fairness.value).toBeGreaterThan(0.8);
});

test("a liar who always speaks first takes all that first-reporter gives", async () => {
  const actual = { attack: { sensors: [3], kind: "always-free" } };
  const { perSensor, metrics } = await evaluate(
    { actual, sharing: { policy: "first-reporter" } },
    { slots: 2000, perSensor: true },
  );
  expect([perSensor[3].throughput, metrics.fairness.value]).toEqual([
    expect.closeTo(metrics.secondaryThroughput.value),
    expect.closeTo(0.1),
  ]);
});

test.each([{ scheme: "ordered-map" }, { scheme: "dp", objective: "throughput" }])(
  "splitting that takes no time changes nothing over several channels, and slow splitting reaches fewer: %j",
  async (keys) => {
    const scenario = {
      ...keys,
      sensors: 4,
      slot: { sensing: 0.1, report: 0.07, switch: 0.02 },
      channels: [{ priorFree: 0.2 }, { snr: 4 }, {}],
    };
    const exact = await evaluate(scenario);
    const split = (tick) =>
      evaluate({ ...scenario, access: { protocol: "splitting", tick } }, { slots: 10_000, threads: 1 });
    expectSameMetrics(exact, await split(0));
    expect((await split(0.05)).metrics.meanChannels.high).toBeLessThan(exact.metrics.meanChannels.low);
  },
);

test("everything together can be tuned, and refined to a relative error", async () => {
  const scenario = {
    scheme: "ordered-map",
    sensors: 4,
    snrDb: 8,
    clip: 3,
    map: { area: { radius: 2 }, placements: 8 },
    traffic: { meanFree: 5, meanBusy: 5 },
    sharing: {},
    actual: { attack: { probability: 0.05, kind: "flip" }, shadowingDb: 3, decorrelationDistance: 1 },
  };
  const tuned = await evaluate({ ...scenario, target: { falseAlarm: 0.1 } }, { slots: 8000, threads: 1 });
  expectWithin(tuned.metrics.falseAlarmProbability.value, 0.1, 0.003);
  const { metrics } = await evaluate(
    { snr: 0.3, traffic: scenario.traffic },
    { relativeError: 0.01, threads: 1 },
  );
  expect(metrics.errorProbability.high / metrics.errorProbability.value).toBeLessThanOrEqual(1.01);
});
