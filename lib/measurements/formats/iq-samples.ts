/** The paper's sensing, on a stream of samples: a slot's power is the mean of |x|² over its samples. */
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

function numbersIn(chunk: Buffer, { numbers, bigEndian }: SampleType): ArrayLike<number> {
  const size = numbers.BYTES_PER_ELEMENT;
  if (bigEndian) chunk[size === 2 ? "swap16" : size === 4 ? "swap32" : "swap64"]();
  return new numbers(chunk.buffer as ArrayBuffer, chunk.byteOffset, chunk.length / size);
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
  const { parts, zero } = type;
  const [stride, frameBytes] = [power.length * parts, power.length * type.bytes];
  const scale = 1 / (slotSamples * type.fullScale ** 2);
  const energy = (x: ArrayLike<number>, from: number, to: number, channel: number): number => {
    if (power.length === 1) return sumOfSquares(x, from, to, 1, zero);
    const real = sumOfSquares(x, from + channel * parts, to, stride, zero);
    return parts === 1 ? real : real + sumOfSquares(x, from + channel * parts + 1, to, stride, zero);
  };
  let [slot, wanted] = [0, slotSamples * stride];
  for (const range of ranges) {
    const size = frameBytes * Math.ceil(CHUNK_BYTES / frameBytes);
    for await (const chunk of source.chunks(range.from, range.to, size)) {
      const x = numbersIn(chunk, type);
      for (let from = 0; from < x.length && slot < power[0].length; ) {
        const to = Math.min(x.length, from + wanted);
        for (let channel = 0; channel < power.length; channel++)
          power[channel][slot] += scale * energy(x, from, to, channel);
        wanted -= to - from;
        from = to;
        if (wanted === 0) [slot, wanted] = [slot + 1, slotSamples * stride];
      }
    }
  }
}
