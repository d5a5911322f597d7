import { join } from "node:path";
import { buffer } from "node:stream/consumers";
import { pack } from "tar-stream";
import { expect, test } from "vitest";
import { readReadings } from "../../../dist/index.js";
import { temporaryFolder } from "../../support/folders.js";
import { dB } from "../testbed.js";
import { range } from "./logs.js";
import { sigmfMeta } from "./scene.js";
import { bytesOf, signal } from "./signals.js";

const open = (files: Record<string, string | Buffer>, options = {}) =>
  readReadings(join(temporaryFolder(files), Object.keys(files)[0]), { slotSamples: 1_024, ...options });

const isOn = (slot: number) => slot >= 10 && slot < 16;
const X = signal(24, [{ frequency: 0.11, power: 0.0099, isOn }]);
const LEVELS = range(24).map((slot) => (isOn(slot) ? -20 : -40));
const levels = ({ power }) => Array.from(power[0], (each: number) => Math.round(dB(each)));
const I16 = bytesOf(Int16Array.from(X, (x) => Math.round(32_768 * x)));
/** Eight bits need more gain, of 12 dB. */
const I8 = Int8Array.from(X, (x) => Math.round(512 * x));
const U8 = bytesOf(Uint8Array.from(X, (x) => Math.round(512 * x + 127.5)));

test.each<[string, Buffer, number, number | undefined, object?]>([
  ["a.complex32s", I16, 0, undefined],
  ["a.complex16s", bytesOf(I8), 12, undefined],
  ["RTL-SDR-20260105_090000-433_92MHz-2_5MSps-1MHz.complex16u", U8, 12, 2.5e6],
  ["g001_868.3M_250k.cu8", U8, 12, 250e3],
  ["mast_5m_1024ksps.cs16", I16, 0, 1.024e6],
  ["gqrx_20260105_090000_433920000_1800000_fc.raw", bytesOf(X), 0, 1.8e6],
  ["capture.bin", I16, 0, undefined, { sampleType: "cs16" }],
])("%s has the type and the rate of its name or option", async (name, bytes, gain, rate, options) => {
  const readings = await open({ [name]: bytes }, options);
  expect(levels(readings)).toEqual(LEVELS.map((level) => level + gain));
  expect(readings.seconds?.[1]).toBe(rate && 1_024 / rate);
  expect(readings.warnings).toEqual([]);
});

function chunk(name: string, body: Buffer, size = body.length) {
  const header = Buffer.from(`${name}    `);
  header.writeUInt32LE(size, 4);
  return Buffer.concat([header, body, Buffer.alloc(body.length % 2)]);
}

function wav(tag: number, bits: number, chunks: Buffer[]) {
  const format = bytesOf(Uint16Array.of(tag, 2, 12_000, 0, 0, 0, bits / 4, bits));
  return chunk("RIFF", Buffer.concat([Buffer.from("WAVE"), chunk("fmt ", format), ...chunks]));
}

const I24 = Buffer.alloc(3 * X.length);
for (const [i, x] of X.entries()) I24.writeIntLE(Math.round(2 ** 23 * x), 3 * i, 3);

test.each<[string, Buffer]>([
  [
    "16 bits, among other chunks",
    wav(1, 16, [chunk("auxi", Buffer.alloc(33)), chunk("data", I16), chunk("LIST", Buffer.alloc(9_000, 90))]),
  ],
  ["24 bits", wav(1, 24, [chunk("data", I24)])],
  ["floats", wav(3, 32, [chunk("data", bytesOf(X))])],
  ["a size left at 0", wav(1, 16, [chunk("data", I16, 0)])],
  [
    "a KiwiSDR's many chunks",
    wav(
      1,
      16,
      range(48).flatMap((i) => [
        chunk("kiwi", Buffer.alloc(10, 99)),
        chunk("data", I16.subarray(2_048 * i, 2_048 * (i + 1))),
      ]),
    ),
  ],
])("a WAV file with %s is IQ", async (_, bytes) => {
  const readings = await open({ "a.wav": bytes });
  expect([levels(readings), readings.seconds[1]]).toEqual([LEVELS, 1_024 / 12_000]);
});

test("a DC offset is removed, and a steady carrier off the centre is not", async () => {
  const [offset, carrier] = [0, 0.003].map((frequency) =>
    signal(24, [
      { frequency, power: 0.0099 },
      { frequency: 0.11, power: 0.0099, isOn },
    ]),
  );
  const shifted = {
    "a.cf32": bytesOf(offset),
    "a.cs16": bytesOf(Int16Array.from(offset, (x) => 32_768 * x)),
  };
  for (const [name, bytes] of Object.entries(shifted)) {
    const readings = await open({ [name]: bytes });
    expect([levels(readings), readings.warnings]).toEqual([
      LEVELS,
      [expect.stringMatching(/DC offset, at (19|20)\.\d dB.*--keep-dc/)],
    ]);
  }
  const kept = LEVELS.map((level) => (level === -40 ? -20 : -17));
  expect(levels(await open({ "a.cf32": bytesOf(offset) }, { keepDc: true }))).toEqual(kept);
  expect(levels(await open({ "a.cf32": bytesOf(carrier) }))).toEqual(kept);
});

test("bursts on the very centre are no offset, even if they fill most slots", async () => {
  const x = signal(24, [{ frequency: 0, power: 0.0099, isOn: (slot) => !isOn(slot) }]);
  expect(levels(await open({ "a.cf32": bytesOf(x) }))).toEqual(LEVELS.map((level) => -60 - level));
});

test("signed bytes named .cu8 earn a warning, and hackrf_sweep's binary output is named", async () => {
  const signed = bytesOf(Int8Array.from(signal(40, []), (x) => Math.round(150 * x)));
  expect((await open({ "a.cu8": signed })).warnings).toEqual([
    expect.stringMatching(/near full scale.*not cu8/),
    expect.stringMatching(/too steady.*--sample-type/),
  ]);
  const record = Buffer.concat([
    bytesOf(Uint32Array.of(36, 430e6, 0, 435e6, 0)),
    bytesOf(new Float32Array(5).fill(-70)),
  ]);
  await expect(open({ "a.bin": record })).rejects.toThrow(/it is hackrf_sweep's binary output[^Q]*$/);
});

test("slots of zeros are counted as silent, unless they are named as missing", async () => {
  const files = { "a.cf32": bytesOf(X.map((x, i) => (isOn(i >> 11) ? x : 0))) };
  expect(await open(files)).toMatchObject({ missing: 18, summary: { silent: 18 } });
  expect(await open(files, { missing: 0 })).toMatchObject({ missing: 18, summary: { silent: 0 } });
});

test("a band of IQ has the power of what lies in it", async () => {
  const inBand = (band: number[]) => open({ "a_100M_1000k.cf32": bytesOf(X) }, { band });
  const [around, mirror] = [await inBand([100.05e6, 100.175e6]), await inBand([99.825e6, 99.95e6])];
  expect(levels(around).filter((_, slot) => isOn(slot))).toEqual(new Array(6).fill(-20));
  // An eighth of the rate holds an eighth of the noise.
  expect(mirror.power[0].reduce((sum, each) => sum + each) / 24 / 1.25e-5).toBeCloseTo(1, 1);
});

const at = (slot: number, slots?: number, rest = {}) => ({
  "core:sample_start": 1_024 * slot,
  "core:sample_count": slots && 1_024 * slots,
  ...rest,
});
const recording = (annotations: object[], captures = [at(0)], global = {}) => ({
  "a.sigmf-meta": sigmfMeta(
    { "core:datatype": "ci16_le", "core:sample_rate": 1e6, ...global },
    { captures, annotations },
  ),
  "a.sigmf-data": I16,
});
const TRUTH = range(24).map((slot) => (isOn(slot) ? "busy" : "free"));
const edges = (low: number, high: number) => ({ "core:freq_lower_edge": low, "core:freq_upper_edge": high });
const TUNED = [at(0, undefined, { "core:frequency": 433e6 })];
const OFFSET = { "core:offset": 5 * 1_024 };

test.each<[string, Record<string, string | Buffer>]>([
  ["a comment on the whole", recording([at(0, 24, { "core:comment": "cut from a longer one" }), at(10, 6)])],
  [
    "a comment on one capture",
    recording([at(0, undefined, { "core:comment": "antenna off" }), at(10, 6)], [at(0), at(7)]),
  ],
  ["a comment as the name of a burst", recording([at(10, 6, { "core:comment": "key fob" })])],
  [
    "a signal outside the band",
    recording([at(0, 5, edges(868e6, 869e6)), at(10, 6, edges(433.1e6, 433.2e6))], TUNED),
  ],
  ["edges that count from the tuning", recording([at(10, 6, edges(1e5, 2e5))], TUNED)],
  [
    "labels with the word noise",
    recording([at(0, 5, { "core:label": "Background noise" }), at(10, 6, { "core:label": "noise jammer" })]),
  ],
  ["an offset that the captures ignore", recording([at(10, 6)], [at(0)], OFFSET)],
  ["an annotation from before the offset", recording([at(1, 1), at(15, 6)], [at(5)], OFFSET)],
  ["a first capture that starts late", recording([at(10, 6)], [at(5)])],
])("SigMF with %s labels only the burst", async (_, files) => {
  const readings = await open(files);
  expect([levels(readings), readings.truth]).toEqual([LEVELS, TRUTH]);
});

test("SigMF says which annotations it took as what, and --ignore skips some", async () => {
  const files = recording([
    at(0, 24, { "core:comment": "shed" }),
    at(0, 5, { "core:label": "idle" }),
    at(10, 20, { "core:label": "fob" }),
  ]);
  const { summary, warnings } = await open(files);
  expect(summary.truth).toMatch(/"fob" as busy and "idle" as free/);
  expect(summary.skipped).toEqual([{ name: "shed", reason: "a note on the recording" }]);
  expect(warnings).toEqual([expect.stringMatching(/data end before 1 annotation/)]);
  expect((await open(files, { ignore: ["fob", "idle"] })).truth).toEqual(new Array(24).fill(null));
});

test("a SigMF archive is read in place, and a broken one is refused", async () => {
  const archive = pack();
  const folder = "a long name ".repeat(15);
  for (const [name, content] of Object.entries(recording([at(10, 6)])).reverse())
    archive.entry({ name: `${folder}/${name}` }, content);
  archive.finalize();
  const readings = await open({ "a.sigmf": await buffer(archive) });
  expect([levels(readings), readings.truth]).toEqual([LEVELS, TRUTH]);
  for (const bytes of [I16, I16.subarray(0, 100)])
    await expect(open({ "a.sigmf": bytes })).rejects.toThrow(/must be a whole, uncompressed tar/);
});
