// The checks of importance sampling that take too long for `npm test`.
import { expect, test } from "vitest";
import { evaluate } from "../../dist/index.js";
import { expectReference, referenceRows } from "../reference/load.js";

test("it matches the reference with all 60 sensors heard", async () => {
  const [row] = referenceRows("rare");
  expectReference(await evaluate(row.scenario, { relativeError: 0.05 }), row);
});

test("threads do not change it", async () => {
  const scenario = { snr: [3, 5, 8, 12, 20, 30], maxReports: 3, scheme: "ordered-map" };
  const options = { sampling: "importance", slots: 600_000 };
  expect(await evaluate(scenario, { ...options, threads: 2 })).toEqual(
    await evaluate(scenario, { ...options, threads: 1 }),
  );
});

test("its intervals cover at least 93% of errors from 1e-2 to 1e-15", async () => {
  let covered = 0;
  for (const samples of [6, 16, 32, 52, 76]) {
    const scenario = { sensors: 6, maxReports: 3, samples, scheme: "ordered-map" };
    const truth = (await evaluate(scenario)).metrics.errorProbability.value;
    for (let seed = 1; seed <= 40; seed++) {
      const { low, high } = (await evaluate(scenario, { sampling: "importance", slots: 4000, seed })).metrics
        .errorProbability;
      covered += Number(low <= truth && truth <= high);
    }
  }
  expect(covered).toBeGreaterThanOrEqual(0.93 * 200);
});
