// A matched filter meets a requirement once MNγ reaches (z_d + z_f)², which gives each least value in closed form.
import fc from "fast-check";
import jStat from "jstat";
import { expect, test } from "vitest";
import { leastNeeded, sweep } from "../../dist/index.js";
import { expectWithin } from "../support/agreement.js";
import { range } from "../support/oracle.js";
import { between, runs } from "../support/scenarios.js";

const USUAL = { detection: 0.9, falseAlarm: 0.1 };
const MATCHED = { scheme: "soft-combining", signal: "mean-shift" };
const needed = ({ detection, falseAlarm }) =>
  (jStat.normal.inv(detection, 0, 1) - jStat.normal.inv(falseAlarm, 0, 1)) ** 2;

test("the least sensors, samples and SNR of a matched filter are the closed forms", async () => {
  const cases = fc.record({
    snrDb: between(-25, 10),
    detection: between(0.6, 0.999),
    falseAlarm: between(1e-4, 0.3),
  });
  const property = fc.asyncProperty(cases, async ({ snrDb, ...requirement }) => {
    const least = async (key) =>
      (await leastNeeded(key, { ...MATCHED, snrDb, sensors: 4, samples: 9, maxReports: 3 }, requirement))
        .value;
    const product = needed(requirement) / 10 ** (snrDb / 10);
    expect(await least("sensors")).toBe(Math.ceil(product / 9));
    expect(await least("samples")).toBe(Math.ceil(product / 4));
    expectWithin(await least("snrDb"), 10 * Math.log10(needed(requirement) / 36), 1e-4);
  });
  await fc.assert(property, runs(8));
});

test.each(["majority", "or", "ordered-map"])(
  "%s meets it with so many sensors, and with no fewer",
  async (scheme) => {
    const base = { scheme, snrDb: scheme === "ordered-map" ? 4 : 1, samples: 4 };
    const { value, scenario, metrics } = await leastNeeded("sensors", base, { miss: 0.15, falseAlarm: 0.1 });
    const rows = await sweep(
      { base: { ...base, target: { falseAlarm: 0.1 } }, vary: { sensors: range(value).map((n) => n + 1) } },
      { threads: 1 },
    );
    expect(rows.filter((row) => row.missProbability <= 0.15).map((row) => row.sensors)).toEqual([value]);
    expect([scenario.sensors, metrics.missProbability.value]).toEqual([value, rows.at(-1).missProbability]);
  },
);

test("unequal sensors keep their differences, and the value is their mean SNR", async () => {
  const { value, scenario } = await leastNeeded("snrDb", { ...MATCHED, snr: [1, 3] }, USUAL, {
    slots: 10_000,
    threads: 1,
  });
  expectWithin(value, 10 * Math.log10(needed(USUAL) / 6), 0.45);
  expect(scenario.snr[1] / scenario.snr[0]).toBeCloseTo(3, 9);
});

test.each([
  [
    "samples",
    { scheme: "or", sensors: 1, snrDb: -50 },
    USUAL,
    /detection must be at most 0\.10.*limit of 10,000,000/,
  ],
  ["sensor", {}, USUAL, /one of "sensors", "samples", "snrDb"/],
  ["sensors", { snr: [1, 2] }, USUAL, /snr must be one number/],
  ["snrDb", { actual: { snr: 1 } }, USUAL, /actual must set no SNR/],
  ["sensors", { target: "least-cost" }, USUAL, /target must be left out/],
  ["sensors", {}, { detection: 0.9 }, /falseAlarm must be a number/],
  ["sensors", {}, { ...USUAL, miss: 0.1 }, /or \{ falseAlarm, miss \}/],
  ["sensors", {}, { detection: 0.1, falseAlarm: 0.9 }, /a guess would meet it/],
])("what cannot be searched or met is refused (%#)", async (key, scenario, requirement, message) => {
  await expect(leastNeeded(key, scenario, requirement)).rejects.toThrow(message);
});
