/** Where a SigMF recording's samples lie in its data file, and when they were taken. */
import { counted } from "../../readings.js";
import { secondsOfMoments } from "../../timing/clock.js";
import { type ByteRange, type Bytes, joined } from "../byte-ranges.js";
import { type Run, wholeSamples } from "../iq/samples.js";
import type { Metadata } from "./metadata.js";

export interface Captures {
  readonly runs: Run[];
  /** The time of the first sample, in seconds since 1970. */
  readonly start?: number;
  readonly warnings: string[];
}

/** Time stamps are often rounded to this many seconds, so a smaller step between captures is no gap. */
const STAMP = 1e-3;

export function locateCaptures({ global, captures }: Metadata, data: Bytes, rate?: number): Captures {
  const frameBytes = global["core:datatype"].bytes * global["core:num_channels"];
  const end = Math.max(0, data.size - global["core:trailing_bytes"]);
  const moments = captures.map((capture) => secondsOfMoments([capture["core:datetime"] ?? ""])?.[0]);
  const runs: (Omit<Run, "bytes" | "count"> & { ranges: ByteRange[] })[] = [];
  const warnings: string[] = [];
  // Samples before the first capture have nothing said of them, and are taken to lead up to it.
  const early = captures[0]["core:header_bytes"] > 0 ? 0 : captures[0]["core:sample_start"];
  if (early > 0)
    warnings.push(
      `the first capture starts late, and the ${counted(early, "sample")} before it are read as part of it`,
    );
  const start = moments[0] === undefined ? undefined : moments[0] - (rate ? early / rate : 0);
  let [headerBytes, lost, seconds] = [0, 0, 0];
  for (const [i, capture] of captures.entries()) {
    const first = capture["core:sample_start"] - (i === 0 ? early : 0);
    headerBytes += capture["core:header_bytes"];
    const from = headerBytes + first * frameBytes;
    const next = captures[i + 1]?.["core:sample_start"] ?? Infinity;
    const to = headerBytes + next * frameBytes;
    const [range, truncated] = wholeSamples({ from, to: Math.max(from, Math.min(to, end)) }, frameBytes);
    const count = (range.to - from) / frameBytes;

    const lostByNow =
      capture["core:global_index"] === undefined
        ? lost
        : capture["core:global_index"] - capture["core:sample_start"];
    const expected = i > 0 && rate ? seconds + (lostByNow - lost) / rate : 0;
    const stamped = i > 0 ? (moments[i] ?? Number.NaN) - (start ?? Number.NaN) : 0;
    const jumps = Math.abs(stamped - expected) > STAMP;
    const retunes = capture["core:frequency"] !== captures[i - 1]?.["core:frequency"];
    seconds = jumps ? stamped : expected;
    if (i === 0 || jumps || lostByNow !== lost || (retunes && capture["core:frequency"] !== undefined))
      runs.push({ ranges: [], first, seconds, tuning: capture["core:frequency"] ?? runs.at(-1)?.tuning });
    runs[runs.length - 1].ranges.push(range);
    [lost, seconds] = [lostByNow, seconds + (rate ? count / rate : 0)];

    warnings.push(...truncated);
    if (to > end && next < Infinity) {
      warnings.push(`the data file is truncated: it ends in capture ${i + 1} of ${captures.length}`);
      break;
    }
  }
  const located = runs.map(({ ranges, ...run }) => {
    const bytes = joined(data, ranges);
    return { ...run, bytes, count: bytes.size / frameBytes };
  });
  return { runs: located, start, warnings };
}
