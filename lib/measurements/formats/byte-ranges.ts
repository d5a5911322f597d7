/** Parts of a file, such as the member of an archive or the chunks of a WAV file, as if they were a file. */
import type { Source } from "./source.js";

export type Bytes = Pick<Source, "size" | "chunks">;

export interface ByteRange {
  readonly from: number;
  readonly to: number;
}

const READ_BYTES = 1 << 20;

/** A copy of some bytes. There are fewer if the file ends first. */
export async function bytesAt(file: Bytes, from: number, length: number): Promise<Buffer> {
  if (from < file.size && length > 0)
    for await (const chunk of file.chunks(from, Math.min(file.size, from + length), length))
      return Buffer.from(chunk);
  return Buffer.alloc(0);
}

/** Ranges of a file, which are in order and do not overlap, end to end. */
export function joined(file: Bytes, ranges: readonly ByteRange[]): Bytes {
  const starts = [0];
  for (const { from, to } of ranges) starts.push(starts[starts.length - 1] + to - from);
  const placeOf = (offset: number): [range: number, position: number] => {
    const range = starts.findIndex((start) => start > offset) - 1;
    return [range, ranges[range].from + offset - starts[range]];
  };
  return {
    size: starts[ranges.length],
    async *chunks(from, to, size) {
      if (from >= to) return;
      let [range, next] = placeOf(from);
      const end = placeOf(to - 1)[1] + 1;
      if (end - next === to - from) return yield* file.chunks(next, end, size);
      const gathered = Buffer.allocUnsafeSlow(Math.min(size, to - from));
      let [filled, position] = [0, next];
      for await (const chunk of file.chunks(next, end, READ_BYTES)) {
        while (next < position + chunk.length) {
          const copied = chunk.copy(
            gathered,
            filled,
            next - position,
            Math.min(chunk.length, ranges[range].to - position),
          );
          filled += copied;
          next += copied;
          if (filled === gathered.length || next === end) {
            yield gathered.subarray(0, filled);
            filled = 0;
          }
          if (next === ranges[range].to && next < end) next = ranges[++range].from;
        }
        position += chunk.length;
      }
    },
  };
}
