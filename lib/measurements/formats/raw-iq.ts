/** Raw IQ: pairs of little-endian numbers with no header. Only the file's extension tells their type. */
import { extname } from "node:path";
import type { Format } from "./format.js";
import { type SampleType, sampleType } from "./iq-samples.js";
import { readSlots, wholeSamples } from "./iq-slots.js";
import type { Source } from "./source.js";

const TYPES = new Map([
  [".cu8", "cu8"],
  [".cs8", "ci8"],
  [".cu16", "cu16_le"],
  [".cs16", "ci16_le"],
  [".sc16", "ci16_le"],
  [".cf32", "cf32_le"],
  [".fc32", "cf32_le"],
  [".cfile", "cf32_le"],
  [".complex", "cf32_le"],
  [".cf64", "cf64_le"],
]);

const typeOf = ({ path }: Source): SampleType | undefined =>
  sampleType(TYPES.get(extname(path).toLowerCase()) ?? "");

export const rawIq: Format = {
  options: ["slotSamples", "sampleRate"],
  recognises: (source) => typeOf(source) !== undefined,
  async read(source, settings) {
    const type = typeOf(source) as SampleType;
    const [range, truncated] = wholeSamples({ from: 0, to: source.size }, type.bytes);
    const runs = [{ ranges: [range], first: 0, count: range.to / type.bytes }];
    const slots = await readSlots({ source, type, channels: 1, runs }, settings);
    return {
      ...slots,
      format: `raw IQ (${type.name})`,
      truth: null,
      warnings: [...truncated, ...slots.warnings],
    };
  },
};
