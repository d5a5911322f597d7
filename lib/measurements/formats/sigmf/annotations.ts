/** The truth from a SigMF recording's annotations. One may mark a transmission, or noise, or be only a note. */
import { matchesAny } from "../../name-patterns.js";
import type { ReadSettings } from "../../read-options.js";
import { counted, type Label, someNames } from "../../readings.js";
import type { SampleLabels } from "../iq/samples.js";
import type { Metadata } from "./metadata.js";

type Span = [from: number, to: number];
type Annotation = Metadata["annotations"][number];

/** A name says noise if it has one of the first words, and no word but the second. "Noise jammer" does not. */
const QUIET = /^(?:noise|background|free|idle|vacant|silence|silent|quiet|empty|unoccupied|h0|nosignal)$/;
const ASIDE =
  /^(?:only|floor|ambient|thermal|receiver|white|gaussian|channel|band|period|segment|samples?|\d+)$/;
/** An annotation of this share of a capture is about the capture. */
const WHOLE = 0.99;

function saysNoise(name: string): boolean {
  const spaced = name
    .slice(0, 200)
    .replace(/(?<=[a-z])(?=[A-Z])/g, " ")
    .toLowerCase();
  const words =
    spaced
      .replace(/no[ _-]?(?:signal|transmission)/, "nosignal")
      .replace(/noise(?=floor|only)/, "noise ")
      .match(/[\p{L}\d]+/gu) ?? [];
  return (
    words.some((word) => QUIET.test(word)) && words.every((word) => QUIET.test(word) || ASIDE.test(word))
  );
}

/** Whether an annotation's frequencies miss a band. Some tools count them from the tuning, so both ways must. */
function misses(annotation: Annotation, [low, high]: readonly number[], tuning: number): boolean {
  const { "core:freq_lower_edge": lower = -Infinity, "core:freq_upper_edge": upper = Infinity } = annotation;
  return [0, tuning].every((origin) => origin + upper < low || origin + lower > high);
}

const shortened = (name: string): string => (name.length > 40 ? `${name.slice(0, 39)}…` : name);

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

/** Labels slots, and says which annotations it took as what. */
export class Annotations implements SampleLabels {
  readonly truth: string | null;
  readonly skipped: { name: string; reason: string }[];
  readonly names: string[];
  /** The slots that hold a transmission for only a part of their length, and the annotations that outlast the data. */
  private partial = 0;
  private late = 0;
  private readonly signal: ReturnType<typeof coverage>;
  /** Where only noise is annotated, nothing is known of the rest. */
  private readonly onlyNoise?: ReturnType<typeof coverage>;

  /** The data hold `samples` samples of each channel. */
  constructor(
    { annotations, captures }: Metadata,
    samples: number,
    rate: number | undefined,
    settings: ReadSettings,
  ) {
    const spans = { busy: [] as Span[], free: [] as Span[] };
    const names = { busy: new Set<string>(), free: new Set<string>() };
    const reasons = new Map<string, string>();
    let capture = 0;
    for (const each of annotations) {
      const from = each["core:sample_start"];
      while (captures[capture + 1]?.["core:sample_start"] <= from) capture++;
      const { "core:sample_start": start, "core:frequency": stated } = captures[capture];
      const end = captures[capture + 1]?.["core:sample_start"] ?? Math.max(from, samples);
      // With no count, an annotation lasts to the end of its capture.
      const to = from + (each["core:sample_count"] ?? end - from);
      if (to > samples) this.late++;
      const name = each["core:label"] || each["core:comment"] || "unnamed";
      const label = saysNoise(name) ? "free" : "busy";
      const tuning = settings.centre ?? stated;
      const band =
        settings.band ?? (rate && tuning !== undefined ? [tuning - rate / 2, tuning + rate / 2] : undefined);
      const isBare = label === "busy" && !each["core:label"] && each["core:freq_lower_edge"] === undefined;
      const isOpen = each["core:sample_count"] === undefined && each["core:comment"] !== undefined;
      const isWhole =
        to - from >= WHOLE * (each["core:comment"] === undefined ? samples : Math.min(end, samples) - start);
      if (matchesAny(settings.ignore ?? [], name)) reasons.set(name, "by --ignore");
      else if (band && (tuning !== undefined || settings.band) && misses(each, band, tuning ?? 0))
        reasons.set(name, "outside the band");
      else if (to <= Math.max(0, from)) reasons.set(name, "it holds no sample");
      else if (isBare && (isOpen || isWhole)) reasons.set(name, "a note on the recording");
      else {
        spans[label].push([from, to]);
        names[label].add(name);
      }
    }
    this.signal = coverage(spans.busy);
    if (spans.busy.length === 0) this.onlyNoise = coverage(spans.free);
    const taken = (["busy", "free"] as const)
      .filter((label) => names[label].size > 0)
      .map((label) => `${someNames([...names[label]].map(shortened))} as ${label}`);
    const count = spans.busy.length + spans.free.length;
    this.truth = count > 0 ? `${counted(count, "annotation")}, with ${taken.join(" and ")}` : null;
    this.skipped = [...reasons].map(([name, reason]) => ({ name: shortened(name), reason }));
    this.names = [...new Set([...names.busy, ...names.free, ...reasons.keys()])];
  }

  warnings(): string[] {
    return [
      this.late > 0 &&
        `the data end before ${counted(this.late, "annotation")} of the metadata: the file may be truncated`,
      this.partial > 0 &&
        `no label for ${counted(this.partial, "slot")} that an annotation covers in part: see --slot-samples`,
    ].filter((warning) => warning !== false);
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
