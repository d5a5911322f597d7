import { writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError, readReadings, replay } from "../../../dist/index.js";
import { temporaryFolder } from "../../support/folders.js";
import { read } from "../testbed.js";
import { BAND, encode, IQ, isBusy, POWER, SAMPLES, SAVED, SLOTS, SWEEPS, sigmfMeta } from "./scene.js";

function open(files: Record<string, string | Buffer>, options = {}) {
  const folder = temporaryFolder(files);
  return readReadings(
    Object.keys(files).map((name) => join(folder, name)),
    options,
  );
}

const outcomes = (readings) =>
  replay(readings, { scenario: { scheme: "ordered-map-tight" } }).decisions.map(
    ({ decision, reports }) => `${decision} ${reports}`,
  );
const log = (tool: string) => POWER[0].map(SWEEPS[tool]).join("");

test.each(Object.keys(SAVED))("the scene, saved as %s, gives the same decisions", async (format) => {
  const [files, options] = SAVED[format];
  const readings = await open(files, { ...options, free: [0, 20] });
  const truth = POWER[0].map((_, slot) => (slot < 20 ? "free" : null));
  const direct = { ...readings, truth, power: POWER.map((each) => Float64Array.from(each)) };
  readings.power.forEach((column, receiver) => {
    const gains = Array.from(column, (power, slot) => power / POWER[receiver][slot]);
    expect(Math.max(...gains) / Math.min(...gains)).toBeCloseTo(1, 7);
  });
  expect(readings.truth).toEqual(truth);
  expect(outcomes(readings)).toEqual(outcomes(direct));
  expect(outcomes(readings).join()).toMatch(/free.*busy/);
});

test("IQ of white noise has two degrees of freedom a sample, and another file can calibrate it", async () => {
  const bytes = encode(IQ[0], "cf32");
  const calibrateOn = await open({ "noise.cf32": bytes.subarray(0, 20 * 8 * SAMPLES) }, { slotSamples: 2 });
  const readings = await open({ "on.cf32": bytes }, { slotSamples: 2 });
  expect(replay(readings, { calibrateOn }).calibration.samples).toBe(4);
});

test("a slot may span the chunks that a file is streamed in", async () => {
  const samples = Int8Array.from(
    { length: 2_400_000 },
    (_, i) => 1 + Math.floor(i / 600_002) * (i % 2 ? 1 : -1),
  );
  const { power } = await open(
    { "a.cs8": Buffer.from(samples.buffer) },
    { slotSamples: 300_001, keepDc: true },
  );
  expect([...power[0]].map((each) => Number((each * 128 ** 2).toFixed(6)))).toEqual([2, 4, 10]);
});

test("SigMF's annotations give the truth, past its offset, headers and trailer", async () => {
  const [data, offset, half] = [encode(IQ[0], "ci16_le"), 1000, 10 * SAMPLES + 3];
  const annotations = [...POWER[0].keys()].filter(isBusy).map((slot) => ({
    "core:sample_start": offset + slot * SAMPLES,
    "core:sample_count": slot === 47 ? 5 : SAMPLES,
  }));
  const captures = [0, half].map((start) => ({
    "core:sample_start": offset + start,
    "core:header_bytes": 6,
  }));
  const junk = Buffer.alloc(6, 0x7f);
  const { power, truth, warnings } = await open(
    {
      "a.sigmf-meta": sigmfMeta(
        { "core:datatype": "ci16_le", "core:offset": offset, "core:trailing_bytes": 6 },
        { captures, annotations },
      ),
      "a.sigmf-data": Buffer.concat([junk, data.subarray(0, 4 * half), junk, data.subarray(4 * half), junk]),
    },
    { slotSamples: SAMPLES },
  );
  expect([...power[0]]).toEqual(POWER[0].map((each) => each / 2 ** 28));
  expect(truth).toEqual(POWER[0].map((_, slot) => (slot === 47 ? null : isBusy(slot) ? "busy" : "free")));
  expect(warnings).toEqual([expect.stringContaining("no label for 1 slot")]);
});

test("files are matched by time, when one starts late", async () => {
  const late = POWER[1].map(SWEEPS.rtl_power).slice(5).join("");
  const { receivers, power, missing } = await open(
    { "hill.csv": log("rtl_power"), "pier.csv": late },
    { band: BAND },
  );
  expect({ receivers, missing }).toEqual({ receivers: ["hill", "pier"], missing: 5 });
  expect(power[1][5]).toBeCloseTo(POWER[1][5], 4);
});

test("a truncated last sample is dropped with a warning", async () => {
  const { truth, warnings } = await open(
    { "a.cs16": encode(IQ[0], "ci16").subarray(0, -1) },
    { slotSamples: SAMPLES },
  );
  expect([truth.length, warnings]).toEqual([
    SLOTS - 1,
    [expect.stringContaining("last sample is truncated")],
  ]);
});

test.each(Object.keys(SWEEPS))(
  "a log of %s that is cut anywhere in its last sweep gives only true slots",
  async (tool) => {
    const [whole, last] = [POWER[0].slice(0, 4).map(SWEEPS[tool]).join(""), SWEEPS[tool](POWER[0][4], 4)];
    const expected = [...(await read(whole + last)).power[0]];
    const firstBin = last.indexOf("43") + 1;
    for (let cut = firstBin; cut < last.trimEnd().length - 8; cut += 3) {
      const { power, warnings } = await read(whole + last.slice(0, cut));
      expect([...power[0]], last.slice(0, cut)).toEqual(expected.slice(0, 4));
      expect(warnings[0]).toMatch(/last sweep is truncated/);
    }
  },
);

test.each<[string, string | Buffer, object, RegExp]>([
  ["a.mat", "MATLAB 5.0 MAT-file", {}, /MATLAB file \(\.mat\).*writematrix/],
  ["a.dat", Buffer.from("\x93NUMPY\x01\0", "latin1"), {}, /NumPy file \(\.npy\).*savetxt/],
  ["a.xlsx", "PK\x03\x04", {}, /Excel workbook.*CSV/],
  ["a.bin", encode(IQ[0], "ci16"), {}, /not text.*--sample-type/],
  ["a.sigmf-data", "1234", {}, /it needs "a.sigmf-meta"/],
  ["a.sigmf-meta", sigmfMeta({ "core:datatype": "cf16" }), {}, /core:datatype must be/],
  ["a.cu8", "1234", {}, /--slot-samples must give from 1/],
  ["a.cu8", "1234", { slotSamples: 1, free: [0, 1] }, /give --sample-rate/],
  ["a.csv", log("rtl_power"), { band: [1e6, 2e6] }, /--band must hold a bin.*432.6 to 433.4 MHz/],
])("%s is refused with what to do (%#)", async (name, content, options, message) => {
  await expect(open({ [name]: content }, options)).rejects.toThrow(message);
});

test("a mangled file of any format gives readings or an InputError, and nothing else", async () => {
  const folder = temporaryFolder();
  const piece = fc.constantFrom(
    ...',; \n"\t#-.:0{]\0',
    "",
    "e999",
    "NaN",
    "null",
    "9999999999",
    "time",
    "-1",
  );
  const edits = fc.array(
    fc.tuple(fc.oneof(fc.nat(200), fc.nat(9000)), fc.constantFrom(0, 1, 3, 40, 1e6), piece),
    { maxLength: 5 },
  );
  const formats = fc.constantFrom(
    ...Object.keys(SAVED).filter((name) => !/^raw .c(?!f32)|SigMF c[fu]\d\d/.test(name)),
  );
  const property = fc.asyncProperty(formats, edits, fc.nat(3), async (format, changes, which) => {
    const [files, options] = SAVED[format];
    const paths = Object.entries(files).map(([name, content], i, { length }) => {
      const edit = (so: string, [at, cut, put]) =>
        so.slice(0, at % (so.length + 1)) + put + so.slice((at % (so.length + 1)) + cut);
      const text = (i === which % length ? changes : []).reduce(
        edit,
        Buffer.from(content).toString("latin1"),
      );
      writeFileSync(join(folder, name), text, "latin1");
      return join(folder, name);
    });
    try {
      const { power, truth, times } = await readReadings(paths, options);
      for (const column of [...power, times]) expect(column).toHaveLength(truth.length);
      for (const column of power) expect(column.some((each) => each <= 0 || each === Infinity)).toBe(false);
    } catch (error) {
      if (!(error instanceof InputError) || error.message.includes("\n")) throw error;
    }
  });
  await fc.assert(property, { seed: 1, numRuns: Number(process.env.MANGLED_RUNS ?? 150) });
});
