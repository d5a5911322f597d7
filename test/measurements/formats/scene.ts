/** One made-up scene, and writers of it in each format that follow the tools' own, with none of the library's code. */
import { csv, dB, normals } from "../testbed.js";

export const [SLOTS, SAMPLES, RATE] = [48, 32, 32];
const NAMES = ["hill", "pier"];
export const isBusy = (slot: number) => slot >= 20 && slot % 4 > 0;

/** I and Q by receiver, as halves of odd numbers, which every sample type can hold after a shift or a doubling. */
export const IQ = NAMES.map((_, receiver) => {
  const normal = normals(receiver + 7);
  const deviation = (i: number) => (7 + 4 * receiver) * (isBusy(Math.floor(i / (2 * SAMPLES))) ? 1.15 : 1);
  return Array.from({ length: 2 * SAMPLES * SLOTS }, (_, i) => Math.floor(deviation(i) * normal()) + 0.5);
});

export const POWER = IQ.map((x) =>
  Array.from(
    { length: SLOTS },
    (_, slot) =>
      x.slice(2 * SAMPLES * slot, 2 * SAMPLES * (slot + 1)).reduce((sum, each) => sum + each ** 2, 0) /
      SAMPLES,
  ),
);

/** Samples as a SigMF type such as ci16_be. */
export function encode(values: number[], type: string): Buffer {
  const [, kind, bits, order] = /^[rc]([fiu])(\d+)(_be)?/.exec(type);
  const size = Number(bits) / 8;
  const bytes = Buffer.alloc(size * values.length);
  const name = kind === "f" ? (size === 4 ? "Float" : "Double") : `${kind === "u" ? "U" : ""}Int${bits}`;
  const write = `write${name}${size > 1 ? (order ? "BE" : "LE") : ""}`;
  values.forEach((x, i) => {
    bytes[write](kind === "u" ? x + 2 ** (8 * size - 1) - 0.5 : 2 * x, i * size);
  });
  return bytes;
}

export const sigmfMeta = (global: object, rest = {}) =>
  JSON.stringify({
    global: { "core:version": "1.2.0", "core:sample_rate": RATE, ...global },
    captures: [{ "core:sample_start": 0 }],
    annotations: [],
    ...rest,
  });

const clock = (slot: number) => `09:00:${String(slot).padStart(2, "0")}`;
/** The scene is in two bins, at 433.1 and 433.2 MHz, whose mean is its power. The others are far louder. */
const bins = (power: number) => [90, dB(0.5 * power), dB(1.5 * power), 91].map((each) => each.toFixed(8));
export const BAND = [433.1e6, 433.3e6];

export const SWEEPS: Record<string, (power: number, slot: number) => string> = {
  rtl_power: (power, slot) =>
    [
      [432600000, 433000000, bins(1e9)],
      [433000000, 433400000, bins(power)],
    ]
      .map(
        ([low, high, dBs]: [number, number, string[]]) =>
          `2026-01-05, ${clock(slot)}, ${low}, ${high}, 100000.00, 16, ${[...dBs, dBs[3]].join(", ")}\n`,
      )
      .join(""),
  hackrf_sweep: (power, slot) =>
    [0, 2, 1, 3]
      .map((hop, i) => {
        const dBs = hop < 2 ? bins(power).slice(2 * hop, 2 * hop + 2) : ["80.00", "80.00"];
        return `2026-01-05, ${clock(slot)}.00${i >> 1}000, ${433e6 + 2e5 * hop}, ${433.2e6 + 2e5 * hop}, 100000.00, 20, ${dBs.join(", ")}\n`;
      })
      .join(""),
  soapy_power: (power, slot) =>
    `2026-01-05, ${clock(slot)}, 433000000.0, 433400000.0, 100000.0, 16, ${bins(power).join(", ")}\n`,
  rtl_power_fftw: (power, slot) =>
    `# soapy_power output\n# Acquisition start: 2026-01-05 ${clock(slot)}\n#\n# frequency [Hz] power spectral density [dB/Hz]\n` +
    `${bins(power)
      .map((each, bin) => `${433e6 + 1e5 * bin}.0 ${each}\n`)
      .join("")}\n\n`,
};

type Files = Record<string, string | Buffer>;
const fileEach = (ending: string, write: (receiver: number) => string | Buffer): Files =>
  Object.fromEntries(NAMES.map((name, receiver) => [name + ending, write(receiver)]));
const slots = [...Array(SLOTS).keys()];
const interleaved = IQ[0].flatMap((_, i) => (i % 2 ? [] : IQ.flatMap((x) => x.slice(i, i + 2))));
const samples = { slotSamples: SAMPLES };

/** Each way to save the scene: its files, and the options that it needs. */
export const SAVED: Record<string, [Files, object]> = {
  "a wide table": [
    {
      "a.csv": csv([
        ["time", "hill (mW)", "pier"],
        ...slots.map((slot) => [clock(slot), ...POWER.map((each) => each[slot])]),
      ]),
    },
    {},
  ],
  "a long table": [
    {
      "a.csv": csv([
        ["t", "node", "dBm"],
        ...slots.flatMap((slot) => NAMES.map((name, i) => [slot + 0.02 * i, name, dB(POWER[i][slot])])),
      ]),
    },
    {},
  ],
  "a table for each receiver": [
    fileEach(".csv", (i) =>
      csv([["time", "rssi (dB)"], ...slots.map((slot) => [1.7e9 + slot + 0.03 * i, dB(POWER[i][slot])])]),
    ),
    {},
  ],
  "bare numbers": [{ "a.txt": slots.map((slot) => `${POWER[0][slot]} ${POWER[1][slot]}\n`).join("") }, {}],
  ...Object.fromEntries(
    Object.entries(SWEEPS).map(([tool, write]) => [
      tool,
      [fileEach(".csv", (i) => POWER[i].map(write).join("")), { band: BAND }],
    ]),
  ),
  ...Object.fromEntries(
    Object.entries({
      cu8: "cu8",
      cs8: "ci8",
      cs16: "ci16",
      cf32: "cf32",
      cfile: "cf32",
      complex: "cf32",
    }).map(([ending, type]) => [
      `raw .${ending}`,
      [fileEach(`.${ending}`, (i) => encode(IQ[i], type)), { ...samples, sampleRate: RATE }],
    ]),
  ),
  ...Object.fromEntries(
    ["cf64_be", "cf32_be", "ci32_le", "ci16_be", "cu32_be", "cu16_le", "cu8"].map((type) => [
      `SigMF ${type} in two channels`,
      [
        {
          "a.sigmf-meta": sigmfMeta({ "core:datatype": type, "core:num_channels": 2 }),
          "a.sigmf-data": encode(interleaved, type),
        },
        samples,
      ],
    ]),
  ),
  "SigMF of real samples": [
    {
      ...fileEach(".sigmf-meta", () =>
        sigmfMeta({ "core:datatype": "ri16_le", "core:sample_rate": 2 * RATE }),
      ),
      ...fileEach(".sigmf-data", (i) => encode(IQ[i], "ri16_le")),
    },
    { slotWidth: 1 },
  ],
};
