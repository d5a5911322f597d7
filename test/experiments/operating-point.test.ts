// Expected values are closed forms, evaluated with jstat where it is accurate.
import fc from "fast-check";
import jStat from "jstat";
import { expect, test } from "vitest";
import { designForMiss, evaluate, rocCurve, thresholds } from "../../dist/index.js";
import { SCHEME_NAMES } from "../../dist/model/scheme-names.js";

/** Soft combining is one chi-square test: the energy threshold that misses so often, in noise units. */
const energyThreshold = (freedom, snr, miss) => (1 + snr) * jStat.chisquare.inv(miss, freedom);

test("soft combining reaches the Neyman-Pearson point at any SNR and prior", async () => {
  const cases = fc.record({
    snrDb: fc.integer({ min: -30, max: 40 }),
    priorFree: fc.constantFrom(0.01, 0.5, 0.9),
    miss: fc.constantFrom(1e-4, 0.1, 0.7),
  });
  await fc.assert(
    fc.asyncProperty(cases, async ({ miss, ...keys }) => {
      const point = await designForMiss({ ...keys, scheme: "soft-combining", sensors: 4 }, miss);
      const snr = 10 ** (keys.snrDb / 10);
      const energy = ((point.blockThreshold + 6 * Math.log1p(snr)) * 2 * (1 + snr)) / snr;
      expect(energy / energyThreshold(12, snr, miss)).toBeCloseTo(1, 3);
      expect(point.metrics.missProbability.high).toBeLessThanOrEqual(miss);
      expect(point.metrics.falseAlarmProbability.value).toBeCloseTo(1 - jStat.chisquare.cdf(energy, 12), 6);
    }),
    { seed: 1, numRuns: 40 },
  );
});

test("OR misses only if every sensor does, which fixes its local threshold", async () => {
  const point = await designForMiss({ scheme: "or", signal: "mean-shift", sensors: 5, priorFree: 0.8 }, 0.1);
  expect(point.localThreshold).toBeCloseTo(jStat.normal.inv(0.1 ** (1 / 5), 3, Math.sqrt(6)), 3);
});

test.each(SCHEME_NAMES)(
  "%s meets a target closely, and its scenario reproduces that",
  async (scheme) => {
    const scenario = { scheme, sensors: 4, snrDb: -3, ...(scheme === "n-of-m" && { votes: 2 }) };
    const point = await designForMiss(scenario, 0.1);
    const { metrics } = await evaluate({ ...scenario, busyBias: point.busyBias });
    // A simulated point's intervals also count the noise of the tuning.
    for (const [name, estimate] of Object.entries(metrics)) {
      expect(point.metrics[name]).toMatchObject(
        point.method === "exact" ? estimate : { value: estimate.value },
      );
    }
    expect(metrics.missProbability.high).toBeLessThanOrEqual(0.1);
    expect(metrics.missProbability.value).toBeGreaterThan(0.099);
    if (scheme === "dp") expect(point.thresholds).toEqual(await thresholds(point.scenario));
  },
  30_000,
);

test("a simulated design meets the target by the upper end of its interval", async () => {
  const scenario = { scheme: "ordered-map", snrDb: 0 };
  const point = await designForMiss(scenario, 0.05, { method: "monte-carlo", slots: 40_000 });
  expect(point.metrics.missProbability.high).toBeLessThanOrEqual(0.05);
  const { value } = (await evaluate(point.scenario, { method: "exact" })).metrics.missProbability;
  expect(value).toBeLessThan(0.05);
  expect(value).toBeGreaterThan(0.042);
});

test("a scheme that always gives one answer meets every target or none", async () => {
  const alwaysBusy = await designForMiss({ objective: "throughput", primaryWeight: 1, sensors: 2 }, 0.1);
  expect(alwaysBusy.busyBias).toBe(0);
  expect(alwaysBusy.metrics.falseAlarmProbability.value).toBeCloseTo(1, 9);
  const alwaysFree = designForMiss({ objective: "throughput", primaryWeight: 0, sensors: 2 }, 0.1);
  await expect(alwaysFree).rejects.toThrow(/the least that this scheme reaches/);
});

test("a target that the slots cannot vouch for, or a scheme with no knob, is refused", async () => {
  const few = { method: "monte-carlo", slots: 1000 };
  await expect(designForMiss({ scheme: "or" }, 1e-4, few)).rejects.toThrow(/at least 0\.007.*1,000 slots/);
  await expect(designForMiss({}, 90)).rejects.toThrow(/missProbability must be a number above 0 and below 1/);
  await expect(designForMiss({}, 0.1, { relativeError: 0.1 })).rejects.toThrow(
    /relativeError must be left out/,
  );
  await expect(rocCurve({ scheme: { label: "Mine", decide: () => "busy" } })).rejects.toThrow(
    /report.threshold/,
  );
  await expect(rocCurve({}, { point: 5 })).rejects.toThrow(/did you mean "points"/);
});

test.each([-30, 0, 10])(
  "at %i dB the ROC curve is the closed form, end to end and with no gap",
  async (snrDb) => {
    const rows = await rocCurve({
      scheme: "soft-combining",
      signal: "mean-shift",
      sensors: 2,
      snrDb,
      priorFree: 0.9,
    });
    const separation = Math.sqrt(6 * 10 ** (snrDb / 10));
    expect(rows).toHaveLength(33);
    for (const [index, row] of rows.entries()) {
      const threshold = (Math.log(9) - row.busyBias) / separation;
      expect(row.detectionProbability).toBeCloseTo(jStat.normal.cdf(separation / 2 - threshold, 0, 1), 8);
      expect(row.falseAlarmProbability).toBeCloseTo(jStat.normal.cdf(-separation / 2 - threshold, 0, 1), 8);
      for (const column of ["detectionProbability", "falseAlarmProbability"]) {
        const step = row[column] - (rows[index - 1]?.[column] ?? 0);
        expect(step).toBeGreaterThanOrEqual(0);
        expect(step).toBeLessThan(0.25);
      }
    }
    expect(rows[0].detectionProbability).toBeLessThan(0.001);
    expect(rows.at(-1).falseAlarmProbability).toBeGreaterThan(0.999);
  },
);

test("no point of a sequential scheme's curve lies above the Neyman-Pearson bound", async () => {
  const rows = await rocCurve({ scheme: "dp", sensors: 4 }, { points: 12 });
  const inner = rows.filter((row) => row.missProbability > 1e-3 && row.missProbability < 0.99);
  expect(inner.length).toBeGreaterThan(3);
  for (const row of inner) {
    const best = 1 - jStat.chisquare.cdf(energyThreshold(12, 2, row.missProbabilityHigh), 12);
    expect(row.falseAlarmProbabilityHigh).toBeGreaterThan(best - 1e-9);
  }
}, 30_000);

test("a signal stops either search", async () => {
  const searches = [(options) => rocCurve({}, options), (options) => designForMiss({}, 0.1, options)];
  for (const search of searches) {
    const controller = new AbortController();
    const reason = new Error("enough");
    await expect(
      search({ signal: controller.signal, onProgress: () => controller.abort(reason) }),
    ).rejects.toBe(reason);
  }
});

test("a steep curve is not taken for a jump by either search", async () => {
  const scenario = { scheme: "and", sensors: 10_000, samples: 1, snrDb: 10 };
  // So near 0 the energy's distribution function is a square root, and 11 times the power divides it by √11.
  const falseAlarmAt = (detection) => (1 - Math.sqrt(11) * (1 - detection ** 1e-4)) ** 1e4;
  const { metrics } = await designForMiss(scenario, 0.1);
  expect(metrics.falseAlarmProbability.value).toBeCloseTo(falseAlarmAt(0.9), 5);
  const rows = await rocCurve(scenario, { points: 9, threads: 1 });
  const inner = rows.filter((row) => row.detectionProbability > 0.1 && row.detectionProbability < 0.99);
  expect(inner.length).toBeGreaterThan(2);
  for (const row of inner)
    expect(row.falseAlarmProbability).toBeCloseTo(falseAlarmAt(row.detectionProbability), 5);
});

test("a search that sets the bias itself refuses a target", async () => {
  await expect(rocCurve({ target: "least-cost" })).rejects.toThrow(/target must be left out/);
  await expect(designForMiss({ target: { miss: 0.2 } }, 0.1)).rejects.toThrow(/target must be left out/);
  await expect(rocCurve({ scheme: "n-of-m", votes: "best" })).rejects.toThrow(/votes must be a number/);
});
