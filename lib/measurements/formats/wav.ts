/** WAV and RF64 files. Two channels are I and Q, as SDR programs write them. A KiwiSDR writes many `data` chunks. */
import { InputError } from "../../input/input-error.js";
import { checkTableSize } from "../readings.js";
import { type ByteRange, type Bytes, bytesAt, joined } from "./byte-ranges.js";
import type { Format } from "./format.js";
import { statedInName } from "./iq/file-name.js";
import { sampleFormat } from "./iq/sample-format.js";
import { oneRun, type Samples, type SampleType, sampleType } from "./iq/samples.js";
import type { Source } from "./source.js";

const SIGNATURE = /^(?:RIFF|RF64|BW64).{4}WAVE/s;
const CHUNK_NAME = /^[\w ]{4}$/;
const HEADER_BYTES = 8;
const WINDOW_BYTES = 1 << 18;
/** The longest chunk that describes the samples. */
const FORMAT_BYTES = 40;
const UNKNOWN_SIZE = 0xffff_ffff;
const EXTENSIBLE = 0xfffe;
/** By the format's tag, which is 1 for integers and 3 for floats, and the bits. 24 bits are widened to 32. */
const NUMBERS: Record<string, string> = {
  "1 8": "u8",
  "1 16": "i16",
  "1 24": "i32",
  "1 32": "i32",
  "3 32": "f32",
  "3 64": "f64",
};

interface Chunks {
  format?: Buffer;
  readonly data: ByteRange[];
  readonly warnings: string[];
}

async function findChunks(source: Source): Promise<Chunks> {
  const chunks: Chunks = { data: [], warnings: [] };
  const { data, warnings } = chunks;
  let window: { start: number; bytes: Buffer } = { start: 0, bytes: Buffer.alloc(0) };
  let longSize = 0;
  for (let at = 12; at + HEADER_BYTES <= source.size; ) {
    if (Math.min(source.size, at + HEADER_BYTES + FORMAT_BYTES) > window.start + window.bytes.length)
      window = { start: at, bytes: await bytesAt(source, at, WINDOW_BYTES) };
    const header = window.bytes.subarray(at - window.start);
    const [name, stated, from] = [header.toString("latin1", 0, 4), header.readUInt32LE(4), at + HEADER_BYTES];
    if (!CHUNK_NAME.test(name)) {
      // A recorder that was stopped short, or passed 4 GB, leaves more samples than it states.
      if (data.length === 1 && source.size - at > HEADER_BYTES) {
        data[0] = { from: data[0].from, to: source.size };
        warnings.push("the file is longer than its header says, and the rest is read as samples");
      } else if (data.length > 1) warnings.push(`the file is damaged at byte ${at}, and the rest is dropped`);
      break;
    }
    const size = name === "data" && stated === UNKNOWN_SIZE ? longSize || source.size - from : stated;
    const body = header.subarray(HEADER_BYTES, HEADER_BYTES + Math.min(size, FORMAT_BYTES));
    if (name === "fmt ") chunks.format = body;
    if (name === "ds64" && body.length >= 16) longSize = Number(body.readBigUInt64LE(8));
    if (name === "data") {
      if (from + size > source.size)
        warnings.push("the file is truncated: it is shorter than its header says");
      data.push({ from, to: Math.min(source.size, from + size) });
    }
    at = from + size + (size % 2);
  }
  return chunks;
}

/** Numbers of 24 bits as numbers of 32. */
function widened(bytes: Bytes): Bytes {
  return {
    size: 4 * Math.floor(bytes.size / 3),
    async *chunks(from, to, size) {
      const wide = new Int32Array(Math.min(size, to - from) / 4);
      for await (const chunk of bytes.chunks(0.75 * from, 0.75 * to, 0.75 * size)) {
        const count = chunk.length / 3;
        for (let i = 0; i < count; i++)
          wide[i] = (chunk[3 * i] << 8) | (chunk[3 * i + 1] << 16) | (chunk[3 * i + 2] << 24);
        yield Buffer.from(wide.buffer, 0, 4 * count);
      }
    },
  };
}

async function open(source: Source): Promise<Samples> {
  const { format, data, warnings } = await findChunks(source);
  if (!format || format.length < 16 || data.length === 0)
    throw new InputError('a WAV file must have a "fmt " chunk and a "data" chunk');
  const [tracks, rate, bits] = [format.readUInt16LE(2), format.readUInt32LE(4), format.readUInt16LE(14)];
  const isExtensible = format.readUInt16LE(0) === EXTENSIBLE && format.length >= 26;
  const tag = format.readUInt16LE(isExtensible ? 24 : 0);
  const numbers = NUMBERS[`${tag} ${bits}`];
  if (!numbers || tracks === 0) {
    const got = `format ${tag}, with ${tracks} channels of ${bits} bits`;
    throw new InputError(`a WAV file must hold uncompressed integers or floats (got ${got})`);
  }
  checkTableSize(1, tracks);
  const isIq = tracks === 2;
  const type = { ...(sampleType((isIq ? "c" : "r") + numbers) as SampleType), zero: bits === 8 ? 128 : 0 };
  const channels = tracks / type.parts;
  const bytes = joined(source, data);
  const run = oneRun(
    bits === 24 ? widened(bytes) : bytes,
    channels * type.bytes,
    isIq ? statedInName(source.path).tuning : undefined,
  );
  return {
    format: `WAV (${bits} bits, ${isIq ? "with its two channels as I and Q" : "real samples"})`,
    type,
    channels,
    rate: rate || undefined,
    runs: run.runs,
    warnings: [...warnings, ...run.warnings],
  };
}

export const wav: Format = sampleFormat(
  ({ head }) => SIGNATURE.test(Buffer.from(head.subarray(0, 12)).toString("latin1")),
  open,
);
