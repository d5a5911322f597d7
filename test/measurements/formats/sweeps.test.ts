import fc from "fast-check";
import { expect, test } from "vitest";
import { readReadings } from "../../../dist/index.js";
import { csv, dB, normals, read } from "../testbed.js";
import { EVEN_LOGS, hackrfSweep, isOn, range, rtlPower, stamp } from "./logs.js";

const levels = ({ power }) => Array.from(power[0], (each: number) => Math.round(dB(each)) + 0);
const CARRIER = range(8).map((sweep) => (isOn(sweep) ? 0 : -20));
const around = (frequency: number) => ({ band: [frequency - 1, frequency + 1] });

test("a narrow band reads the bin that hears it, whatever rtl_power's bins and cropping", async () => {
  const settings = fc.tuple(
    fc.constantFrom(1, 8, 128, 256),
    fc.constantFrom(0, 0.2, 0.33, 0.5),
    fc.integer({ min: -400, max: 400 }),
  );
  const property = fc.asyncProperty(settings, async ([length, share, offset]) => {
    const [carrier, crop] = [434e6 + 1001 * offset + 17, length > 8 ? share : 0];
    const rate = length > 1 ? 2.5e6 : 1e6;
    const log = rtlPower(carrier, [431e6, 434e6], rate, length, crop);
    expect(levels(await read(log, around(carrier)))).toEqual(CARRIER);
  });
  await fc.assert(property, { seed: 1, numRuns: 40 });
});

test.each([
  [20, ".000123"],
  [20, ""],
  [204, ".5"],
])("hackrf_sweep's bins cover low + i × step onwards (%i bins, time ending %j)", async (length, fraction) => {
  for (const carrier of [430.03e6, 433.21e6, 433.93e6, 449.97e6])
    expect(levels(await read(hackrfSweep(carrier, length, fraction), around(carrier)))).toEqual(CARRIER);
});

test("the output says what span a band has read", async () => {
  const log = rtlPower(433.92e6, [432.5e6, 433.5e6, 434.5e6], 1e6, 1);
  expect((await read(log, { band: [433.9e6, 433.95e6] })).summary.slots).toMatch(/1 bin from 433 to 434 MHz/);
  expect((await read(log, { band: [433.05e6, 434.79e6] })).summary.slots).toMatch(
    /2 bins from 433 to 435 MHz/,
  );
});

test.each(Object.keys(EVEN_LOGS))("a log of %s gives its powers and times", async (name) => {
  const [log, format] = EVEN_LOGS[name];
  const readings = await read(log, { band: [433.76e6, 433.88e6] });
  expect(levels(readings)).toEqual(CARRIER);
  expect([...readings.seconds]).toEqual(range(8));
  expect(readings.summary.format).toMatch(format);
});

test("a negative value among linear powers is refused", async () => {
  await expect(read(EVEN_LOGS["keenerd's fork"][0], { unit: "linear" })).rejects.toThrow(
    /must not be negative/,
  );
});

test("a lost hop costs its own sweep at most, with a warning", async () => {
  const rows = rtlPower(433.2e6, [433e6, 435e6], 2e6, 8).split("\n");
  const without = (lost: number) => read(rows.filter((_, i) => i !== lost).join("\n"), around(433.2e6));
  const [first, second] = [await without(4), await without(5)];
  expect([levels(first), first.warnings]).toEqual([
    CARRIER.toSpliced(2, 1),
    [expect.stringMatching(/hop lost.*1 sweep/)],
  ]);
  expect([levels(second), second.warnings]).toEqual([CARRIER, []]);
  expect(levels(await without(0))).toEqual(CARRIER.slice(1));
});

test("two columns are a trace if the first is frequency, and a table if it is time", async () => {
  const rows = (first: number, step: number) => csv(range(21).map((i) => [first + step * i, -80 - (i % 3)]));
  const slots = async (text: string, options = {}) => (await read(text, options)).truth.length;
  const settings = "Trace\nNumber of Points,21\nX Axis Units,Hz\nY Axis Units,dBm\nDATA\n";
  expect(await slots(rows(2e9, 5e5))).toBe(1);
  expect(await slots(settings + rows(100, 10))).toBe(1);
  expect((await read(`Frequency (GHz),Level\n${rows(2, 0.25)}`)).summary.slots).toMatch(
    /21 bins from 1875 to 7125 MHz/,
  );
  expect(await slots(rows(2e9, 5e5), { receivers: "2" })).toBe(21);
  for (const [first, step] of [
    [1.7e9, 1],
    [1.7e9, 3600],
    [1.7e12, 1000],
    [0, 65536],
    [0.5, 0.5],
  ])
    expect(await slots(rows(first, step))).toBe(21);
  expect(await slots(`time,rssi\n${rows(2e9, 5e5)}`)).toBe(21);
});

test("numbered receivers are no frequencies", async () => {
  const normal = normals(1);
  const rows = range(30).map((slot) => [slot, ...range(10).map(() => (normal() - 90).toFixed(2))]);
  expect((await read([["time", ...range(10).map((i) => 101 + i)], ...rows])).receivers).toHaveLength(10);
});

const rtlRow = (time: string) => `${time}, 433000000, 434000000, 1000000.00, 400, -20.00, -20.00\n`;

test.each([
  ["back", Date.UTC(2025, 9, 26, 2, 55), -3600],
  ["forward", Date.UTC(2025, 2, 30, 1, 55), 3600],
])("time runs on when the clock goes %s", async (way, start, jump) => {
  const log = range(60).map((sweep) => rtlRow(stamp(10 * sweep + (sweep < 30 ? 0 : jump), start)));
  const { seconds, warnings } = await read(log.join(""), { band: [433e6, 434e6], slotWidth: 60 });
  expect([...seconds]).toEqual(range(10).map((slot) => 60 * slot));
  expect(warnings).toEqual([expect.stringContaining(`the clock goes ${way} an hour`)]);
});

test("an hour's pause by day is kept", async () => {
  const log = range(20).map((sweep) => rtlRow(stamp(10 * sweep + (sweep < 10 ? 0 : 3600))));
  expect((await read(log.join(""))).seconds.at(-1)).toBe(3790);
});

test("a log in local time is set against one in UTC", async () => {
  const local = range(100).map((sweep) => rtlRow(stamp(10 * sweep + 5.5 * 3600)));
  const utc = range(100).map(
    (sweep) => `${stamp(10 * sweep)}, 433000000.0, 434000000.0, 500000.0, 16, -20.123, -20.456\n`,
  );
  const both = (from: number, options = {}) =>
    readReadings(
      [local.slice(from), utc].map((rows) => Buffer.from(rows.join(""))),
      { band: [433e6, 434e6], ...options },
    );
  expect(await both(0)).toMatchObject({
    missing: 0,
    warnings: [expect.stringMatching(/UTC\+5.5.*--utc-offset/)],
  });
  expect((await both(50)).warnings[0]).toMatch(/taken to be the same.*--utc-offset/);
  expect(await both(50, { utcOffset: 5.5 })).toMatchObject({ missing: 50, warnings: [] });
});

test.each([
  ["mean", (row: number[]) => row[0]],
  ["noise_floor", (row: number[]) => row[0] - 3],
  ["combined", (row: number[]) => (row[0] + row[1] + row[2]) / 3],
  ["combined", (row: number[]) => dB(row.reduce((sum, each) => sum + 10 ** (each / 10), 0) / 3)],
])("a column %s that is worked out from the readings is skipped (%#)", async (name, value) => {
  const normal = normals(2);
  const rows = range(60).map(() => [-96, -92, -88].map((floor) => Number((floor + normal()).toFixed(2))));
  const table = [["a", "b", "c", name], ...rows.map((row) => [...row, value(row).toFixed(2)])];
  expect(await read(table)).toMatchObject({
    receivers: ["a", "b", "c"],
    warnings: [expect.stringContaining(name)],
  });
  expect((await read(table, { receivers: "*" })).receivers).toHaveLength(4);
});
