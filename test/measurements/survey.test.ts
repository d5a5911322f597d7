import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readReadings, survey } from "../../dist/index.js";
import { runCli } from "../support/cli.js";
import { temporaryFolder } from "../support/folders.js";
import { noisyLog, range } from "./formats/logs.js";
import { sigmfMeta } from "./formats/scene.js";
import { bytesOf, signal } from "./formats/signals.js";
import { csv, dB, normals, testbed } from "./testbed.js";

const surveyOf = (files: Record<string, string | Buffer>, options = {}) =>
  survey(join(temporaryFolder(files), Object.keys(files)[0]), options);
const busyIn = ({ channels }) =>
  channels.filter(({ occupancy }) => occupancy > 0).map(({ low, occupancy }) => [low / 1e6, occupancy]);
const BURSTS = noisyLog(40, (bin, sweep) =>
  bin === 21 && sweep % 8 === 3 ? 12 : bin === 57 && sweep % 2 ? 9 : 0,
);

test("each bin of a log has its floor and occupancy, and its ends choose it as a band", async () => {
  const result = await survey(Buffer.from(BURSTS));
  expect(busyIn(result)).toEqual([
    [611.3125, 5 / 40],
    [613.5625, 20 / 40],
  ]);
  expect(result.channels).toHaveLength(64);
  for (const { floorDb } of result.channels) expect(Math.abs(floorDb + 41)).toBeLessThan(0.3);
  const { low, high } = result.channels[21];
  const [power] = (await readReadings(Buffer.from(BURSTS), { band: [low, high] })).power;
  const line = result.waterfall.filter(({ megahertz }) => megahertz === (low + high) / 2e6);
  expect(line.map(({ seconds }) => seconds)).toEqual(range(40).map((sweep) => 2 * sweep));
  for (const { slot, powerDb } of line) expect(powerDb).toBeCloseTo(dB(power[slot - 1]), 4);
});

test("a signal too weak to stand out in one slot is found if it recurs", async () => {
  const weak = noisyLog(200, (bin, sweep) => (bin === 5 && sweep % 20 < 8 ? 1.4 : 0));
  expect(busyIn(await survey(Buffer.from(weak)))).toEqual([[610.3125, expect.closeTo(0.4, 1)]]);
});

test("channels may be wider than bins, and cover only a band", async () => {
  const result = await survey(Buffer.from(BURSTS), { channelWidth: 250e3, band: [611e6, 612e6] });
  expect(result.channels.map(({ low, high, occupancy }) => [low / 1e6, high / 1e6, occupancy])).toEqual([
    [611, 611.25, 0],
    [611.25, 611.5, 5 / 40],
    [611.5, 611.75, 0],
    [611.75, 612, 0],
  ]);
});

test("a steady carrier is busy against its neighbours' floor, and each hop's DC spike is not", async () => {
  const log = Buffer.from(noisyLog(30, (bin) => (bin % 16 === 8 ? 15 : bin === 3 || bin === 43 ? 12 : 0)));
  const result = await survey(log);
  expect(busyIn(result)).toEqual([
    [610.1875, 1],
    [612.6875, 1],
  ]);
  expect(result.channels[3].floorDb).toBeCloseTo(-41, 0);
  expect(busyIn(await survey(log, { channelWidth: 250e3 }))).toEqual([
    [610, 1],
    [612.5, 1],
  ]);
});

test("a floor that slopes or steps is no carrier", async () => {
  const normal = normals(3);
  const row = () =>
    range(200).map((bin) => (-90 + bin / 20 + (bin > 120 ? 8 : 0) + 0.3 * normal()).toFixed(2));
  const table = csv([range(200).map((bin) => `${100 + 5 * bin} MHz`), row(), row()]);
  expect(busyIn(await survey(Buffer.from(table)))).toEqual([]);
});

test("one trace shows its carriers", async () => {
  const normal = normals(4);
  const trace = csv(
    range(201).map((bin) => [2e9 + 5e5 * bin, -88 + 0.5 * normal() + (bin >= 90 && bin < 110 ? 20 : 0)]),
  );
  expect(busyIn(await survey(Buffer.from(trace)))).toEqual(range(20).map((bin) => [2044.75 + bin / 2, 1]));
});

test("in IQ, bursts and a steady carrier are busy, the offset is not, and the floors add up to the noise", async () => {
  const x = signal(80, [
    { frequency: 0, power: 0.01 },
    { frequency: -0.25, power: 1e-4 },
    { frequency: 0.15, power: 1e-3, isOn: (slot) => slot % 20 < 5 },
  ]);
  for (const keepDc of [false, true]) {
    const result = await surveyOf({ "a_100M_1000k.cf32": bytesOf(x) }, { channelWidth: 100e3, keepDc });
    expect(busyIn(result)).toEqual([
      [99.7, 1],
      [100.1, 0.25],
    ]);
    if (keepDc) continue;
    expect(dB(result.channels.reduce((sum, { floorDb }) => sum + 10 ** (floorDb / 10), 0))).toBeCloseTo(
      -40,
      0.7,
    );
  }
});

test("a recording that retunes has the channels of each tuning", async () => {
  const x = signal(80, [{ frequency: 0.15, power: 1e-3, isOn: (slot) => slot >= 70 }]);
  const captures = [100e6, 200e6].map((hertz, i) => ({
    "core:sample_start": 40 * 1_024 * i,
    "core:frequency": hertz,
  }));
  const meta = sigmfMeta({ "core:datatype": "cf32_le", "core:sample_rate": 1e6 }, { captures });
  const result = await surveyOf(
    { "a.sigmf-meta": meta, "a.sigmf-data": bytesOf(x) },
    { channelWidth: 100e3 },
  );
  expect([result.channels.length, busyIn(result)]).toEqual([20, [[200.1, 0.25]]]);
});

test("every slot of a long recording is counted and drawn, though few are sampled", async () => {
  const normal = normals(5);
  const row = (sweep: number) =>
    range(8).map((bin) => (-90 + 0.3 * normal() + (bin === 2 && sweep % 3_000 === 7 ? 30 : 0)).toFixed(2));
  const result = await survey(
    Buffer.from(csv([range(8).map((bin) => `${430 + bin} MHz`), ...range(9_000).map(row)])),
  );
  expect(busyIn(result)).toEqual([[431.5, 3 / 9_000]]);
  expect(result.waterfall.filter(({ powerDb }) => powerDb > -70)).toHaveLength(3);
});

test.each<[string, object, RegExp]>([
  [csv(testbed({ slots: 20 })), {}, /a survey needs spectrum sweeps or IQ, and this is a table/],
  [BURSTS, { band: [1, 2] }, /--band must hold a bin.*610 to 614 MHz/],
  [BURSTS, { channelWidth: 0 }, /channelWidth must be/],
  [BURSTS, { free: [0, 1] }, /unknown key "free"/],
])("bad input is refused (%#)", async (text, options, message) => {
  await expect(survey(Buffer.from(text), options)).rejects.toThrow(message);
});

test("the command prints the channels and draws the waterfall", async () => {
  const cwd = temporaryFolder({ "roof.csv": BURSTS });
  const { stdout } = await runCli("survey roof.csv --format json --out roof.svg".split(" "), { cwd });
  expect(JSON.parse(stdout).channels).toEqual((await survey(Buffer.from(BURSTS))).channels);
  expect(readFileSync(join(cwd, "roof.svg"), "utf8")).toMatch(/<image.*Frequency \(MHz\)/s);
});
