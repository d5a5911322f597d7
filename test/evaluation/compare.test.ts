import { expect, test } from "vitest";
import { compare, design, evaluate } from "../../dist/index.js";
import { expectConsistent } from "../support/agreement.js";
import { range } from "../support/oracle.js";

const widthOf = ({ low, high }) => high - low;

test("paired intervals hold the exact difference in about 95% of seeds", async () => {
  const pair = [
    { scheme: "ordered-map", sensors: 4, maxReports: 2 },
    { scheme: "majority", sensors: 4 },
  ];
  const exact = await Promise.all(pair.map((scenario) => evaluate(scenario, { method: "exact" })));
  const names = ["errorProbability", "missProbability", "falseAlarmProbability", "secondaryThroughput"];
  let held = 0;
  for (const seed of range(75)) {
    const { metrics } = await compare(pair[0], pair[1], { slots: 3000, seed, threads: 1 });
    for (const name of names) {
      const truth = exact[0].metrics[name].value - exact[1].metrics[name].value;
      held += Number(metrics[name].low <= truth && truth <= metrics[name].high);
    }
  }
  expect(held / 300).toBeGreaterThan(0.91);
  expect(held / 300).toBeLessThan(0.99);
});

test("pairing is far surer than two results apart, and takes centres too", async () => {
  const options = { slots: 60_000, threads: 1 };
  const { metrics } = await compare(
    await design({ scheme: "ordered-map" }),
    { scheme: "soft-combining" },
    options,
  );
  const alone = await evaluate({ scheme: "ordered-map" }, { ...options, method: "monte-carlo" });
  expect(widthOf(metrics.errorProbability)).toBeLessThan(widthOf(alone.metrics.errorProbability) / 2);
  expectConsistent(
    metrics.meanReports,
    (await evaluate({ scheme: "ordered-map" })).metrics.meanReports.value - 10,
  );
});

test("schemes that always agree differ by nothing, with room for a slot that was not seen", async () => {
  const world = { snr: 0.7, traffic: { meanFree: 5, meanBusy: 5, memory: false } };
  const { metrics } = await compare(
    { ...world, scheme: "ordered-map" },
    { ...world, scheme: "block-map" },
    { slots: 8000 },
  );
  expect(metrics.errorProbability.value).toBe(0);
  expect(metrics.errorProbability.high).toBeGreaterThan(3 / 8000);
  expect(metrics.errorProbability.high).toBeLessThan(5 / 8000);
  expect(metrics.meanDetectionDelay.value).toBe(0);
});

test("slots that cannot be paired are refused", async () => {
  await expect(compare({ traffic: { meanFree: 5, meanBusy: 5 } }, {})).rejects.toThrow(
    /^traffic.meanFree must be the same/,
  );
  await expect(compare({}, {}, { sampling: "importance" })).rejects.toThrow(/^sampling must be/);
});
