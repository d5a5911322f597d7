// The sum of all LLRs against the threshold is soft combining, whose closed form is the truth here.
import { expect, test } from "vitest";
import { designForMiss, evaluate, leastNeeded, rocCurve } from "../../dist/index.js";
import { expectConsistent } from "../support/agreement.js";

const sumAgainst = (level) => ({
  label: "Sum",
  decide: (report) => {
    if (report.stage < report.maxReports) return "continue";
    return report.sum < level(report) ? "free" : "busy";
  },
});
const own = { sensors: 3, snrDb: 0, scheme: sumAgainst(({ threshold }) => threshold) };
const builtIn = { ...own, scheme: "soft-combining" };
const QUICK = { slots: 8000, threads: 1 };
const USUAL = { falseAlarm: 0.1, miss: 0.2 };

test("every search tunes a scheme of one's own that reads the threshold", async () => {
  const missAt = async (scenario, falseAlarm) =>
    (await evaluate({ ...scenario, target: { falseAlarm } }, QUICK)).metrics.missProbability;
  expectConsistent(await missAt(own, 0.05), await missAt(builtIn, 0.05));

  const row = (await rocCurve(own, { ...QUICK, points: 5 }))[2];
  const miss = { value: row.missProbability, low: row.missProbabilityLow, high: row.missProbabilityHigh };
  expectConsistent(miss, await missAt(builtIn, row.falseAlarmProbability));

  const [design, ideal] = [await designForMiss(own, 0.1, QUICK), await designForMiss(builtIn, 0.1)];
  expectConsistent(design.metrics.falseAlarmProbability, ideal.metrics.falseAlarmProbability);
  expect(design).not.toHaveProperty("blockThreshold");

  const { low, high } = await leastNeeded("sensors", own, USUAL, QUICK);
  const { value } = await leastNeeded("sensors", builtIn, USUAL);
  expect([low <= value, value <= high, high - low <= 1]).toEqual([true, true, true]);
});

test.each([
  ["a fixed level", { scheme: sumAgainst(() => 0) }],
  [
    "a fixed level, where the bias decides empty slots",
    { scheme: sumAgainst(() => 0), fading: { participation: 0.3 } },
  ],
  ["a level of its own drawing", { scheme: sumAgainst(() => Math.random()) }],
])("a rule with %s is told that it ignores the bias", async (_, keys) => {
  const scenario = { ...own, ...keys };
  for (const search of [
    () => evaluate({ ...scenario, target: { miss: 0.1 } }),
    () => rocCurve(scenario),
    () => designForMiss(scenario, 0.1),
    () => leastNeeded("samples", scenario, USUAL),
  ]) {
    await expect(search()).rejects.toThrow(/"Sum", which decides alike at every bias.*report\.threshold/);
  }
});

test("a list that is not one entry a sensor does not stop a search over sensors", async () => {
  const attack = { sensors: [3], kind: "shift", magnitude: 0.01 };
  const scenario = {
    scheme: "soft-combining",
    snrDb: 10,
    quantiser: { edges: [-1, 0, 1] },
    actual: { attack },
  };
  // Two sensors would do, but the attacker is the fourth.
  expect((await leastNeeded("sensors", scenario, USUAL, { slots: 1000 })).value).toBe(4);
  const onMap = { map: { primary: [0, 0], positions: [[1, 2]] } };
  await expect(leastNeeded("sensors", onMap, USUAL)).rejects.toThrow(
    /map.positions must be replaced by map.area/,
  );
});
