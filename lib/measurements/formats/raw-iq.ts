/** Raw IQ: pairs of little-endian numbers with no header. The file's name or an option tells their type. */
import { extname } from "node:path";
import { written } from "../../input/validation.js";
import type { ReadSettings } from "../read-options.js";
import type { Format } from "./format.js";
import { GQRX, statedInName } from "./iq/file-name.js";
import { sampleFormat } from "./iq/sample-format.js";
import { oneRun, type Samples, type SampleType, sampleType } from "./iq/samples.js";
import type { Source } from "./source.js";

/** The extensions that are not a type's own name. Universal Radio Hacker counts the bits of I and Q together. */
const ALIASES = new Map([
  ["sc16", "ci16"],
  ["fc32", "cf32"],
  ["cfile", "cf32"],
  ["complex", "cf32"],
  ["complex16u", "cu8"],
  ["complex16s", "ci8"],
  ["complex32u", "cu16"],
  ["complex32s", "ci16"],
]);

function typeOf({ path }: Source, settings: ReadSettings): SampleType | undefined {
  const extension = GQRX.test(path) ? "cf32" : extname(path).slice(1).toLowerCase();
  return sampleType(settings.sampleType ?? ALIASES.get(extension) ?? extension);
}

async function open(source: Source, settings: ReadSettings): Promise<Samples> {
  const type = typeOf(source, settings) as SampleType;
  const { tuning, rate } = statedInName(source.path);
  const byName = rate && !settings.sampleRate ? `, at ${written(rate)} samples a second by its name` : "";
  return {
    format: `raw IQ (${type.name})${byName}`,
    type,
    channels: 1,
    rate,
    ...oneRun(source, type.bytes, tuning),
  };
}

export const rawIq: Format = sampleFormat(
  (source, settings) => typeOf(source, settings) !== undefined,
  open,
  ["sampleType"],
);
