import { expect, test } from "vitest";
import { calibrate, readReadings, syntheticReadings } from "../../../dist/index.js";
import { dB, normals, read, testbed } from "../testbed.js";

test.each([
  [1, 4],
  [3, 2],
  [57, 0.3],
  [400, 30],
])("calibration recovers the floors, N = %d and an SNR of %d, with no warning", async (samples, snr) => {
  const floorsDb = [-97, -85, -73, -91];
  const calibration = calibrate(await read(testbed({ slots: 2000, floorsDb, samples, snr })));
  // Four standard errors: N from 4,000 readings, and each floor from 1,000.
  expect(Math.abs(calibration.samples / samples - 1)).toBeLessThan(4 * Math.sqrt(2 / 4000));
  calibration.receivers.forEach(({ floorDb, snrDb }, i) => {
    expect(Math.abs(floorDb - floorsDb[i])).toBeLessThan(4 * 4.343 * Math.sqrt(2 / (1000 * samples)));
    expect(Math.abs(snrDb - dB(snr))).toBeLessThan(1.5);
  });
  expect(Math.abs(calibration.snrDb - dB(snr))).toBeLessThan(0.7);
  expect(calibration.warnings).toEqual([]);
  for (const { modelDb, measuredDb } of calibration.fit.quantiles.slice(5)) {
    expect(Math.abs(measuredDb - modelDb)).toBeLessThan(1 / Math.sqrt(samples));
  }
});

test("with five readings a receiver, N is not overstated and 95% of the intervals hold the floor", async () => {
  const floorsDb = Array(1000).fill(-90);
  const { samples, receivers } = calibrate(await read(testbed({ slots: 10, floorsDb, samples: 40 })));
  // Plain maximum likelihood gives 50.
  expect(Math.abs(samples - 40)).toBeLessThanOrEqual(3);
  const held = receivers.filter(({ floorDbLow, floorDbHigh }) => floorDbLow < -90 && -90 < floorDbHigh);
  expect(Math.abs(held.length - 950)).toBeLessThan(25);
});

test("the floor is the mean linear power, and its interval is the chi-square one", async () => {
  const { receivers } = calibrate(await read("truth,a (mW)\n0,1\n0,2\n0,3\n0,4\n0,5\n"), { samples: 2 });
  // The 97.5% and 2.5% points of chi-square with 10 degrees of freedom are 20.483 and 3.247.
  expect(receivers[0].floorDb).toBeCloseTo(dB(3), 12);
  expect(receivers[0].floorDbLow).toBeCloseTo(dB(30 / 20.483), 3);
  expect(receivers[0].floorDbHigh).toBeCloseTo(dB(30 / 3.247), 3);
});

test("a receiver with too few free readings, or a stuck one, is left out by name", async () => {
  const table = testbed();
  for (const row of table.slice(9)) if (row[1] === "free") row[3] = "";
  for (const row of table.slice(1)) row[5] = -91;
  const { leftOut, receivers, warnings } = calibrate(await read(table));
  expect(leftOut).toEqual(["rx2", "rx4"]);
  expect(receivers.map(({ receiver }) => receiver)).toEqual(["rx1", "rx3", "rx5", "rx6"]);
  expect(warnings).toEqual([
    expect.stringMatching(/fewer than 5.*"rx2"$/),
    expect.stringMatching(/never vary: "rx4"$/),
  ]);
});

test("a transmission in a slot labelled free spoils neither the floor nor N", async () => {
  const table = testbed();
  table[1][2] = -50;
  const { samples, receivers, warnings } = calibrate(await read(table));
  expect(Math.abs(receivers[0].floorDb + 97)).toBeLessThan(0.3);
  expect(Math.abs(samples - 20)).toBeLessThanOrEqual(2);
  expect(receivers[0].outliers).toBe(1);
  expect(warnings).toEqual([expect.stringMatching(/too far out.*"rx1"$/)]);
});

test("a floor that jumps, a wrong N, and a receiver with its own spread each draw a warning", async () => {
  const warningsFor = async (table, scenario = {}) =>
    calibrate(await read(table), scenario).warnings.join("\n");
  const jumping = testbed({ samples: 200 }).map((row, slot) =>
    row.map((cell, column) => (column > 1 && slot > 200 ? Number(cell) + 3 : cell)),
  );
  expect(await warningsFor(jumping)).toMatch(/fits the free readings poorly/);
  expect(await warningsFor(testbed(), { samples: 200 })).toMatch(/N = 200 fits the free readings poorly/);
  const steady = testbed({ samples: 100, seed: 2 });
  const mixed = testbed().map((row, slot) => row.with(4, steady[slot][4]));
  expect(await warningsFor(mixed)).toMatch(/spread of these receivers: "rx3"$/m);
});

test("the design SNR follows the weak busy slots, but not those in which the signal is lost", async () => {
  const normal = normals(3);
  const designFor = async (snrDbOf: (slot: number) => number) => {
    const table = testbed({ slots: 2000, samples: 50, snr: 0 }).map((row, slot) => {
      const gain = row[1] === "busy" ? dB(1 + 10 ** (snrDbOf(slot) / 10)) : 0;
      return row.map((cell, column) => (slot > 0 && column > 1 ? Number(cell) + gain : cell));
    });
    return calibrate(await read(table)).snrDb;
  };
  // The 1% point of the SNR is 20 − 2.326 × 5 = 8.4 dB.
  expect(Math.abs((await designFor(() => 20 + 5 * normal())) - 8.4)).toBeLessThan(2);
  expect(await designFor((slot) => (slot % 10 === 0 ? -99 : 20))).toBeCloseTo(dB(8 * Math.sqrt(2 / 300)), 0);
});

test("swapped labels draw a warning", async () => {
  const table = testbed().map((row) => row.with(1, { free: "busy", busy: "free" }[row[1]] ?? row[1]));
  expect(calibrate(await read(table)).warnings).toEqual([expect.stringContaining("check the labels")]);
});

test("what cannot be calibrated is refused in one line", async () => {
  const few = await read(testbed({ slots: 8 }));
  expect(() => calibrate(few)).toThrow(/at least 5 readings in free slots \(got 4 free slots/);
  const constant = await read(`truth,a\n${"0,-90\n".repeat(6)}`);
  expect(() => calibrate(constant)).toThrow(/never vary.*"samples"/);
  expect(calibrate(constant, { samples: 9 }).receivers[0].floorDb).toBeCloseTo(-90, 9);
  expect(() => calibrate("readings.csv")).toThrow("readings must be the result of await readReadings");
});

test("a synthetic file has the N and SNR asked for, and one receiver to leave out", async () => {
  const bytes = syntheticReadings({ slots: 3000, receivers: 5, samples: 10, snrDb: 3, shadowingDb: 0 });
  const { samples, snrDb, leftOut } = calibrate(await readReadings(bytes));
  expect({ samples, leftOut }).toEqual({ samples: 10, leftOut: ["synthetic-5"] });
  expect(Math.abs(snrDb - 3)).toBeLessThan(0.4);
});
