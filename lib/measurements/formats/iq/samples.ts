/** A recording of samples, and the types of number that hold them. */
import { counted, type Label, type ReadSummary } from "../../readings.js";
import { type ByteRange, type Bytes, joined } from "../byte-ranges.js";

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

/** A type by SigMF's name for it. "cs16" is "ci16", and the byte order is little-endian unless it is stated. */
export function sampleType(spelling: string): SampleType | undefined {
  const [, kind, number, order] =
    /^([rc])(f32|f64|[iu](?:32|16|8))(_le|_be)?$/.exec(spelling.replace(/^(.)s/, "$1i")) ?? [];
  if (!kind) return undefined;
  const numbers = NUMBERS[number as keyof typeof NUMBERS];
  const [size, parts] = [numbers.BYTES_PER_ELEMENT, kind === "c" ? 2 : 1];
  const fullScale = number[0] === "f" ? 1 : 2 ** (8 * size - 1);
  return {
    name: kind + number + (size > 1 ? (order ?? "_le") : ""),
    numbers,
    parts,
    bytes: size * parts,
    bigEndian: size > 1 && order === "_be",
    zero: number[0] === "u" ? fullScale - 0.5 : 0,
    fullScale,
  };
}

/** Samples that follow each other with no gap and no retuning. No slot spans two runs. */
export interface Run {
  /** Whole samples of every channel. */
  readonly bytes: Bytes;
  /** The index of its first sample in the file. */
  readonly first: number;
  readonly count: number;
  /** Seconds from the start of the recording, if the samples before it do not tell. */
  readonly seconds?: number;
  /** The frequency that the receiver is tuned to, if the file tells. */
  readonly tuning?: number;
}

/** What a file says of which samples hold a transmission. */
export interface SampleLabels extends Pick<ReadSummary, "truth" | "skipped"> {
  /** The names that --ignore may pick among. */
  readonly names: readonly string[];
  /** The label of the samples from one index up to another. It is asked in rising order. */
  labelOf(from: number, to: number): Label;
  /** To be asked after the labels. */
  warnings(): string[];
}

export interface Samples {
  readonly format: string;
  readonly type: SampleType;
  readonly channels: number;
  readonly runs: readonly Run[];
  /** Samples a second, if the file tells. */
  readonly rate?: number;
  /** The time of the start, in seconds since 1970, if the file tells. */
  readonly start?: number;
  readonly labels?: SampleLabels;
  readonly warnings: readonly string[];
}

/** The range less a last sample that is cut short, with a warning if there is one. */
export function wholeSamples({ from, to }: ByteRange, frameBytes: number): [ByteRange, string[]] {
  const spare = (to - from) % frameBytes;
  const warning = `the last sample is truncated, and is dropped (${counted(spare, "byte")})`;
  return [{ from, to: to - spare }, spare > 0 ? [warning] : []];
}

/** Bytes that hold nothing but samples, as one run. */
export function oneRun(
  bytes: Bytes,
  frameBytes: number,
  tuning?: number,
): Pick<Samples, "runs" | "warnings"> {
  const [range, warnings] = wholeSamples({ from: 0, to: bytes.size }, frameBytes);
  return {
    runs: [{ bytes: joined(bytes, [range]), first: 0, count: range.to / frameBytes, tuning }],
    warnings,
  };
}

/** Small enough to stay in the processor's cache between being read and being summed. */
const CHUNK_BYTES = 1 << 20;

export type Numbers = InstanceType<SampleType["numbers"]>;

/** The numbers of a run's samples from one index up to another, in chunks. Each lasts until the next. */
export async function* numbersOf(
  { type, channels }: Pick<Samples, "type" | "channels">,
  run: Run,
  from = 0,
  to: number = run.count,
): AsyncGenerator<Numbers> {
  const [frame, size] = [channels * type.bytes, type.numbers.BYTES_PER_ELEMENT];
  for await (const chunk of run.bytes.chunks(
    from * frame,
    to * frame,
    frame * Math.ceil(CHUNK_BYTES / frame),
  )) {
    if (type.bigEndian) chunk[size === 2 ? "swap16" : size === 4 ? "swap32" : "swap64"]();
    yield new type.numbers(chunk.buffer as ArrayBuffer, chunk.byteOffset, chunk.length / size);
  }
}
