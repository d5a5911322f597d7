// The checks of tuned intervals that take too long for `npm test`. The truths are closed forms.
import jStat from "jstat";
import { expect, test } from "vitest";
import { designForMiss, evaluate, leastNeeded, rocCurve } from "../../dist/index.js";
import { holds, MATCHED, otherRate, shares, simulated } from "../support/coverage.js";

test("equal gain with unequal sensors misses 0.545363 at a false-alarm rate of 0.001", async () => {
  const network = { scheme: "equal-gain", signal: "deterministic", samples: 9, snr: [0.1, 1, 2] };
  const scenario = { ...network, target: { falseAlarm: 0.001 } };
  const [covered] = await shares(8, async (seed) => {
    const { metrics } = await evaluate(scenario, simulated(30_000, seed));
    return [holds(metrics.missProbability, 0.545363)];
  });
  expect(covered).toBeGreaterThanOrEqual(7 / 8);
});

test("designForMiss, rocCurve and leastNeeded allow for it too", async () => {
  const requirement = { falseAlarm: 0.01, miss: 0.3 };
  const leastDb = 20 * Math.log10(-jStat.normal.inv(0.01, 0, 1) - jStat.normal.inv(0.3, 0, 1));
  const covered = await shares(25, async (seed) => {
    const design = await designForMiss(MATCHED, 0.01, simulated(6000, seed));
    const rows = await rocCurve(MATCHED, { ...simulated(6000, seed), points: 9 });
    const row = rows.findLast(({ falseAlarmProbability }) => falseAlarmProbability < 0.05);
    const least = await leastNeeded("snrDb", MATCHED, requirement, simulated(6000, seed));
    return [
      holds(design.metrics.falseAlarmProbability, otherRate(0.01)),
      holds(
        { low: row.missProbabilityLow, high: row.missProbabilityHigh },
        otherRate(row.falseAlarmProbability),
      ),
      holds(least.metrics.missProbability, otherRate(0.01, 10 ** (least.value / 20))),
      holds(least, leastDb) && least.high - least.low < 1.5,
    ];
  });
  expect(Math.min(...covered)).toBeGreaterThanOrEqual(0.84);
});
