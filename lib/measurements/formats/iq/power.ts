/** The paper's sensing, on a stream of samples: a slot's power is the mean of |x|² over its samples. */
import { type Numbers, numbersOf, type Run, type Samples } from "./samples.js";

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

/** The same about an offset. */
function sumOfOffsetWords(
  words: Int32Array,
  from: number,
  to: number,
  stride: number,
  zeros: Float64Array,
): number {
  const [realZero, imaginaryZero] = [zeros[0], zeros[1]];
  let sum = 0;
  for (let i = from; i < to; i += stride) {
    const real = ((words[i] << 16) >> 16) - realZero;
    const imaginary = (words[i] >> 16) - imaginaryZero;
    sum += real * real + imaginary * imaginary;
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

function pairTable(isSigned: boolean, zeros: Float64Array): Float32Array {
  const square = (byte: number, zero: number): number => ((isSigned ? (byte << 24) >> 24 : byte) - zero) ** 2;
  return new Float32Array(1 << 16).map(
    (_, pair) => square(pair & 255, zeros[0]) + square(pair >> 8, zeros[1]),
  );
}

/** Sums |x|² over one channel's samples in a chunk, from one index up to another. The indices count all channels. */
type Meter = (chunk: Numbers, from: number, to: number) => number;

/** A view of the latest chunk as wider numbers, which is made once for each chunk. */
function viewed<View>(
  make: (buffer: ArrayBuffer, start: number, length: number) => View,
): (chunk: Numbers) => View {
  let latest: { chunk: Numbers; view: View } | undefined;
  return (chunk) => {
    if (latest?.chunk !== chunk)
      latest = { chunk, view: make(chunk.buffer as ArrayBuffer, chunk.byteOffset, chunk.length / 2) };
    return latest.view;
  };
}

/** The meter of a channel whose parts read `zeros` at no voltage. The commonest types have quick ones. */
function meterOf({ type: { numbers, parts }, channels }: Samples, zeros: Float64Array): Meter {
  if (parts === 1) return (x, from, to) => sumOfSquares(x, from, to, channels, zeros[0]);
  if (numbers.BYTES_PER_ELEMENT === 1 && channels <= 2) {
    const [pairsOf, table] = [
      viewed((...place) => new Uint16Array(...place)),
      pairTable(numbers === Int8Array, zeros),
    ];
    return (x, from, to) => sumFromTable(pairsOf(x), from, to, channels, table);
  }
  if (numbers === Int16Array) {
    const wordsOf = viewed((...place) => new Int32Array(...place));
    if (zeros.every((zero) => zero === 0)) return (x, from, to) => sumOfWords(wordsOf(x), from, to, channels);
    return (x, from, to) => sumOfOffsetWords(wordsOf(x), from, to, channels, zeros);
  }
  if (channels === 1 && zeros[0] === zeros[1])
    return (x, from, to) => sumOfSquares(x, 2 * from, 2 * to, 1, zeros[0]);
  return (x, from, to) =>
    sumOfSquares(x, 2 * from, 2 * to, 2 * channels, zeros[0]) +
    sumOfSquares(x, 2 * from + 1, 2 * to, 2 * channels, zeros[1]);
}

/**
 * Each channel's power, relative to full scale, in each whole slot of each run. `zeros` holds what each part of
 * each channel reads at no voltage.
 */
export async function measurePower(
  samples: Samples,
  zeros: Float64Array,
  slotSamples: number,
  slots: number,
): Promise<Float64Array[]> {
  const { type, channels, runs } = samples;
  const power = Array.from({ length: channels }, () => new Float64Array(slots));
  const meters = power.map((_, channel) =>
    meterOf(samples, zeros.subarray(channel * type.parts, (channel + 1) * type.parts)),
  );
  const scale = 1 / (slotSamples * type.fullScale ** 2);
  let [slot, wanted] = [0, slotSamples * channels];
  const measure = (chunk: Numbers): void => {
    const count = chunk.length / type.parts;
    for (let from = 0; from < count; ) {
      const to = Math.min(count, from + wanted) | 0;
      for (let channel = 0; channel < channels; channel++)
        power[channel][slot] += scale * meters[channel](chunk, from + channel, to);
      wanted -= to - from;
      from = to;
      if (wanted > 0) continue;
      slot++;
      wanted = slotSamples * channels;
    }
  };
  const inSlots = ({ count }: Run): number => count - (count % slotSamples);
  for (const run of runs) for await (const chunk of numbersOf(samples, run, 0, inSlots(run))) measure(chunk);
  return power;
}
