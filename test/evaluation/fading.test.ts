import { expect, test } from "vitest";
import { evaluate, sensingModel } from "../../dist/index.js";
import {
  expectConsistent,
  expectExact,
  expectRelative,
  expectSameMetrics,
  expectWithin,
} from "../support/agreement.js";
import { chanceOf, softErrors, subsets, sum } from "../support/oracle.js";

const SIMULATE = { method: "monte-carlo", slots: 60_000, threads: 1 };

test("the paper's link budget gives a participation of 0.74346", () => {
  expectWithin(sensingModel({ fading: {} }).participation(), 0.74346, 5e-6);
});

test("each term of the link budget counts, and a mean gain may be given by sensor", () => {
  const model = sensingModel({
    fading: { bits: 30, bandwidth: 1e4, duration: 1e-3, snrGap: 3, snr: 14, meanGain: [1, 3] },
  });
  // Three bits a symbol need a gain of 3 (2³ − 1)/14.
  expectRelative(model.participation(0), Math.exp(-1.5), 1e-12);
  expectRelative(model.participation(1), Math.exp(-0.5), 1e-12);
});

test.each([[0.45], [[0.9, 0.1, 0.5, 1, 0]]])(
  "participation %j averages the closed form over who is there",
  async (participation) => {
    const scenario = { sensors: 5, priorFree: 0.7, scheme: "ordered-map", fading: { participation } };
    const chances = Array.isArray(participation) ? participation : Array(5).fill(participation);
    const errorWith = (count) => (count === 0 ? 0.3 : softErrors(scenario, count).errorProbability);
    const expected = sum(
      subsets(5).map((present) => chanceOf(present, chances) * errorWith(sum(present.map(Number)))),
    );
    expectExact((await evaluate(scenario)).metrics.errorProbability, expected);
    for (const sampling of ["fast", "literal"]) {
      expectConsistent(
        (await evaluate(scenario, { ...SIMULATE, sampling })).metrics.errorProbability,
        expected,
      );
    }
  },
);

test.each([[2], [[0.5, 4, 2]]])(
  "with SNR %j, dp is designed anew for each set of sensors, with K cut to fit",
  async (snr) => {
    const participation = [0.8, 0.3, 0.6];
    const base = { reportCost: 0.01, priorFree: 0.4 };
    const { metrics } = await evaluate({ ...base, snr, maxReports: 2, fading: { participation } }, SIMULATE);
    const expected = { errorProbability: 0, meanReports: 0 };
    for (const present of subsets(3)) {
      const snrs = present.flatMap((isIn, sensor) => (isIn ? [snr[sensor] ?? snr] : []));
      const part = snrs.length
        ? (
            await evaluate(
              { ...base, snr: snrs, maxReports: Math.min(2, snrs.length) },
              { slots: 400_000, seed: 2 },
            )
          ).metrics
        : { errorProbability: { value: 0.4 }, meanReports: { value: 0 } };
      for (const name of Object.keys(expected))
        expected[name] += chanceOf(present, participation) * part[name].value;
    }
    for (const [name, value] of Object.entries(expected)) expectConsistent(metrics[name], value, name);
  },
);

test.each(["exact", "monte-carlo"])(
  "with nobody there, the %s method decides on the prior after no report",
  async (method) => {
    for (const scheme of ["dp", "dp-optimal", "ordered-map", "or", "unordered"]) {
      for (const [priorFree, miss] of [
        [0.7, 1],
        [0.5, 0],
        [0.2, 0],
      ]) {
        const scenario = { scheme, priorFree, fading: { participation: 0 } };
        const { metrics, reportDistribution } = await evaluate(scenario, { method, slots: 100 });
        expect([metrics.missProbability.value, metrics.falseAlarmProbability.value]).toEqual([
          miss,
          1 - miss,
        ]);
        expect([metrics.meanReports.value, reportDistribution.busy[0]]).toEqual([0, 1]);
        expectWithin(metrics.secondaryThroughput.value, miss * priorFree * 0.8, 1e-12);
        expectWithin(metrics.expectedCost.value, Math.min(priorFree, 1 - priorFree), 1e-12);
      }
    }
  },
);

test("a participation of 1 is the same as no fading", async () => {
  const faded = { fading: { participation: 1 } };
  const plain = await evaluate({});
  expect((await evaluate(faded)).metrics.errorProbability).toEqual(plain.metrics.errorProbability);
  expectSameMetrics(await evaluate(faded, SIMULATE), plain);
});

test("block MAP hears everyone who is there when they are fewer than K", async () => {
  const scenario = { sensors: 6, maxReports: 3, scheme: "block-map", fading: { participation: 0.5 } };
  const { reportDistribution } = await evaluate(scenario);
  for (const [reports, ways] of [1, 6, 15, 42].entries())
    expectWithin(reportDistribution.free[reports], ways / 64, 1e-6);
});
