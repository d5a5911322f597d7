/** Where a SigMF recording's samples lie in its data file, and when they were taken. */
import { secondsOfMoments } from "../../timing/clock.js";
import { type Run, wholeSamples } from "../iq-slots.js";
import type { Metadata } from "./metadata.js";

export interface Captures {
  readonly runs: Run[];
  /** The time of the first sample, in seconds since 1970. */
  readonly start?: number;
  readonly warnings: string[];
}

/** Time stamps are often rounded to this many seconds, so a smaller step between captures is no gap. */
const STAMP = 1e-3;

export function locateCaptures({ global, captures }: Metadata, fileBytes: number, rate?: number): Captures {
  const frameBytes = global["core:datatype"].bytes * global["core:num_channels"];
  const end = Math.max(0, fileBytes - global["core:trailing_bytes"]);
  const moments = captures.map((capture) => secondsOfMoments([capture["core:datetime"] ?? ""])?.[0]);
  const [runs, warnings]: [Run[], string[]] = [[], []];
  let [headerBytes, lost, seconds] = [0, 0, 0];
  for (const [i, capture] of captures.entries()) {
    const first = capture["core:sample_start"];
    headerBytes += capture["core:header_bytes"];
    const from = headerBytes + first * frameBytes;
    const next = captures[i + 1]?.["core:sample_start"] ?? Infinity;
    const to = headerBytes + next * frameBytes;
    const [range, truncated] = wholeSamples({ from, to: Math.max(from, Math.min(to, end)) }, frameBytes);
    const count = (range.to - from) / frameBytes;

    const lostByNow =
      capture["core:global_index"] === undefined ? lost : capture["core:global_index"] - first;
    const expected = i > 0 && rate ? seconds + (lostByNow - lost) / rate : 0;
    const stamped = (moments[i] ?? Number.NaN) - (moments[0] ?? Number.NaN);
    const jumps = Math.abs(stamped - expected) > STAMP;
    const retunes = capture["core:frequency"] !== captures[i - 1]?.["core:frequency"];
    seconds = jumps ? stamped : expected;
    if (i === 0 || jumps || lostByNow !== lost || (retunes && capture["core:frequency"] !== undefined))
      runs.push({ ranges: [], first, count: 0, seconds });
    runs[runs.length - 1].ranges.push(range);
    runs[runs.length - 1].count += count;
    [lost, seconds] = [lostByNow, seconds + (rate ? count / rate : 0)];

    warnings.push(...truncated);
    if (to > end && next < Infinity) {
      warnings.push(`the data file is truncated: it ends in capture ${i + 1} of ${captures.length}`);
      break;
    }
  }
  const tunings = new Set(captures.flatMap((capture) => capture["core:frequency"] ?? []));
  if (tunings.size > 1) {
    const some = [...tunings].slice(0, 2).map((hertz) => `${hertz / 1e6} MHz`);
    warnings.push(
      `the captures are tuned to ${tunings.size} frequencies (${some.join(", ")}), but read as one channel`,
    );
  }
  return { runs, start: moments[0], warnings };
}
