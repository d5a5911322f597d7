/** The paper's sensing, on a stream of samples: a slot's power is the mean of |x|² over its samples. */
import { onceEach } from "../../numerics/cache.js";
import type { Source } from "./source.js";

const NUMBERS = {
  f32: Float32Array,
  f64: Float64Array,
  i32: Int32Array,
  i16: Int16Array,
  i8: Int8Array,
  u32: Uint32Array,
  u16: Uint16Array,
  u8: Uint8Array,
};

export interface SampleType {
  /** As SigMF spells it, such as "ci16_le". */
  readonly name: string;
  readonly numbers: (typeof NUMBERS)[keyof typeof NUMBERS];
  /** 2 for I and Q, and 1 for real samples. */
  readonly parts: number;
  /** The size of one sample of one channel. */
  readonly bytes: number;
  readonly bigEndian: boolean;
  /** The number that stands for no voltage, and the distance from it to full scale. */
  readonly zero: number;
  readonly fullScale: number;
}

export function sampleType(name: string): SampleType | undefined {
  const [, kind, number, order] = /^([rc])(f32|f64|[iu](?:32|16|8))(_le|_be)?$/.exec(name) ?? [];
  if (!kind) return undefined;
  const numbers = NUMBERS[number as keyof typeof NUMBERS];
  const [size, parts] = [numbers.BYTES_PER_ELEMENT, kind === "c" ? 2 : 1];
  if (size > 1 && !order) return undefined;
  const fullScale = number[0] === "f" ? 1 : 2 ** (8 * size - 1);
  const zero = number[0] === "u" ? fullScale - 0.5 : 0;
  return {
    name,
    numbers,
    parts,
    bytes: size * parts,
    bigEndian: size > 1 && order === "_be",
    zero,
    fullScale,
  };
}

/** A range of a file's bytes that holds whole samples of every channel. */
export interface ByteRange {
  readonly from: number;
  readonly to: number;
}

/** Small enough to stay in the processor's cache between being read and being summed. */
const CHUNK_BYTES = 1 << 20;

/** Four sums at once, since each addition would otherwise wait for the one before. */
function sumOfSquares(x: ArrayLike<number>, from: number, to: number, stride: number, zero: number): number {
  let a = 0;
  let b = 0;
  let c = 0;
  let d = 0;
  let i = from;
  for (; i + 3 * stride < to; i += 4 * stride) {
    const p = x[i] - zero;
    const q = x[i + stride] - zero;
    const r = x[i + 2 * stride] - zero;
    const s = x[i + 3 * stride] - zero;
    a += p * p;
    b += q * q;
    c += r * r;
    d += s * s;
  }
  for (; i < to; i += stride) a += (x[i] - zero) ** 2;
  return a + b + c + d;
}

/** I and Q of 16 bits each are one word, and the sum of their squares fits in another. */
function sumOfWords(words: Int32Array, from: number, to: number, stride: number): number {
  let sum = 0;
  for (let i = from; i < to; i += stride) {
    const real = (words[i] << 16) >> 16;
    const imaginary = words[i] >> 16;
    sum += (Math.imul(real, real) + Math.imul(imaginary, imaginary)) >>> 0;
  }
  return sum;
}

/** I and Q of 8 bits each are few enough to look up. */
function sumFromTable(
  pairs: Uint16Array,
  from: number,
  to: number,
  stride: number,
  table: Float32Array,
): number {
  let sum = 0;
  let i = from;
  for (; i + 3 * stride < to; i += 4 * stride)
    sum +=
      table[pairs[i]] +
      table[pairs[i + stride]] +
      (table[pairs[i + 2 * stride]] + table[pairs[i + 3 * stride]]);
  for (; i < to; i += stride) sum += table[pairs[i]];
  return sum;
}

const pairTable = onceEach((numbers: SampleType["numbers"]) => {
  const square = (byte: number): number => (numbers === Int8Array ? (byte << 24) >> 24 : byte - 127.5) ** 2;
  return new Float32Array(1 << 16).map((_, pair) => square(pair & 255) + square(pair >> 8));
});

/** Sums |x|² over every `stride`-th sample of a chunk, from one index up to another. */
type Meter = (from: number, to: number, stride: number) => number;

/** What makes a meter for each chunk. The types that receivers write most have quick ones of their own. */
function metersFor({ numbers, parts, zero, bigEndian }: SampleType): (chunk: Buffer) => Meter {
  const size = numbers.BYTES_PER_ELEMENT;
  const table = parts === 2 && size === 1 && pairTable(numbers);
  return (chunk) => {
    if (bigEndian) chunk[size === 2 ? "swap16" : size === 4 ? "swap32" : "swap64"]();
    const [buffer, start] = [chunk.buffer as ArrayBuffer, chunk.byteOffset];
    if (table) {
      const pairs = new Uint16Array(buffer, start, chunk.length / 2);
      return (from, to, stride) => sumFromTable(pairs, from, to, stride, table);
    }
    if (parts === 2 && numbers === Int16Array) {
      const words = new Int32Array(buffer, start, chunk.length / 4);
      return (from, to, stride) => sumOfWords(words, from, to, stride);
    }
    const x = new numbers(buffer, start, chunk.length / size);
    return (from, to, stride) =>
      parts === 1 || stride === 1
        ? sumOfSquares(x, parts * from, parts * to, stride, zero)
        : sumOfSquares(x, 2 * from, 2 * to, 2 * stride, zero) +
          sumOfSquares(x, 2 * from + 1, 2 * to, 2 * stride, zero);
  };
}

/**
 * Writes each channel's power, relative to full scale, in each slot of an unbroken run of samples. The run
 * may lie in several ranges of the file. Samples after the last slot that `power` has room for are left out.
 */
export async function measurePower(
  source: Source,
  ranges: readonly ByteRange[],
  type: SampleType,
  slotSamples: number,
  power: readonly Float64Array[],
): Promise<void> {
  const [channels, meterOf] = [power.length, metersFor(type)];
  const size = channels * type.bytes * Math.ceil(CHUNK_BYTES / (channels * type.bytes));
  const scale = 1 / (slotSamples * type.fullScale ** 2);
  let [slot, wanted] = [0, slotSamples * channels];
  const measure = (meter: Meter, samples: number): void => {
    for (let from = 0; from < samples && slot < power[0].length; ) {
      const to = Math.min(samples, from + wanted) | 0;
      for (let channel = 0; channel < channels; channel++)
        power[channel][slot] += scale * meter(from + channel, to, channels);
      wanted -= to - from;
      from = to;
      if (wanted > 0) continue;
      slot++;
      wanted = slotSamples * channels;
    }
  };
  for (const range of ranges) {
    for await (const chunk of source.chunks(range.from, range.to, size))
      measure(meterOf(chunk), chunk.length / type.bytes);
  }
}
