/** The truth from a SigMF recording's annotations, each of which marks a transmission unless it says noise. */
import type { Label } from "../../readings.js";
import type { Metadata } from "./metadata.js";

type Span = [from: number, to: number];

const NO_SIGNAL = /^(?:noise(?:[ _-]?(?:only|floor))?|free|idle|vacant|silence|h0|no[ _-]?signal)$/i;

/** For spans in order, a function that tells how many samples of a slot they cover. Slots must come in order. */
function coverage(spans: readonly Span[]): (from: number, to: number) => number {
  const merged: Span[] = [];
  for (const [from, to] of spans) {
    const last = merged.at(-1);
    if (last && from <= last[1]) last[1] = Math.max(last[1], to);
    else merged.push([from, to]);
  }
  let first = 0;
  return (from, to) => {
    while (first < merged.length && merged[first][1] <= from) first++;
    let covered = 0;
    for (let i = first; i < merged.length && merged[i][0] < to; i++)
      covered += Math.min(to, merged[i][1]) - Math.max(from, merged[i][0]);
    return covered;
  };
}

/** Labels slots, and counts those that hold a transmission for only a part of their length. */
export class Annotations {
  partial = 0;
  private readonly signal: ReturnType<typeof coverage>;
  /** Where only noise is annotated, nothing is known of the rest. */
  private readonly onlyNoise?: ReturnType<typeof coverage>;

  constructor({ annotations, captures }: Metadata) {
    const [signal, noise]: Span[][] = [[], []];
    let next = 0;
    for (const each of annotations) {
      const from = each["core:sample_start"];
      while (captures[next]?.["core:sample_start"] <= from) next++;
      // With no count, an annotation lasts to the end of its capture.
      const count = each["core:sample_count"] ?? (captures[next]?.["core:sample_start"] ?? Infinity) - from;
      (NO_SIGNAL.test(each["core:label"] ?? "") ? noise : signal).push([from, from + count]);
    }
    this.signal = coverage(signal);
    if (signal.length === 0) this.onlyNoise = coverage(noise);
  }

  labelOf(from: number, to: number): Label {
    if (this.onlyNoise) return this.onlyNoise(from, to) === to - from ? "free" : null;
    const covered = this.signal(from, to);
    if (covered === 0) return "free";
    if (covered === to - from) return "busy";
    this.partial++;
    return null;
  }
}
