/** Names the receivers of one or more files, and applies the options that pick among them. */
import { parse } from "node:path";
import { InputError, quote } from "../input/input-error.js";
import { didYouMean } from "../input/suggestion.js";
import type { Recording } from "./formats/format.js";
import { matches, matchesAny } from "./name-patterns.js";
import type { ReadSettings } from "./read-options.js";
import { nameKey } from "./readings.js";
import type { Track } from "./timing/track.js";

export interface ReadFile extends Recording {
  readonly path: string;
}

const namesIn = ({ tracks }: Recording): string[] => tracks.flatMap(({ receivers }) => receivers);
const areDistinct = (names: readonly string[]): boolean => new Set(names.map(nameKey)).size === names.length;

/** The files' tracks. A receiver takes its file's name where it has none, or where another file uses its own. */
export function namedTracks(files: readonly ReadFile[]): { tracks: Track[]; named: boolean } {
  const own = files.flatMap(namesIn);
  const named = files.every((file) => file.named) && areDistinct(own);
  if (named || (files.length === 1 && !own.includes("")))
    return { tracks: files.flatMap(({ tracks }) => tracks), named };
  const choices = [files.map(({ path }) => parse(path).name), files.map(({ path }) => path)];
  const labels =
    choices.find((names) => areDistinct(names) && !names.includes("")) ??
    files.map((_, i) => `receiver ${i + 1}`);
  const tracks = files.flatMap((file, i) => {
    const rename = (name: string): string =>
      namesIn(file).length === 1 ? labels[i] : `${labels[i]} ${name}`;
    return file.tracks.map((track) => ({ ...track, receivers: track.receivers.map(rename) }));
  });
  return { tracks, named };
}

/** A message for each name or pattern in the options that matches none of these names. */
export function unmatched(
  { ignore = [], receivers = [], truth }: ReadSettings,
  names: readonly string[],
): string[] {
  const uses: [readonly string[], string][] = [
    [ignore, "to ignore"],
    [receivers, "for --receivers"],
    [truth === undefined ? [] : [truth], "for --truth"],
  ];
  return uses.flatMap(([patterns, use]) =>
    patterns
      .filter((pattern) => !names.some((name) => matches(pattern, name)))
      .map(
        (pattern) =>
          `there is no column ${quote(pattern)} ${use}: ${didYouMean(pattern, names.slice(0, 50))}`,
      ),
  );
}

/** A table has already applied the patterns that match its headings. The others pick receivers by name. */
export function pickReceivers(
  tracks: readonly Track[],
  headings: readonly string[],
  settings: ReadSettings,
): Track[] {
  const [ignore, wanted] = [settings.ignore, settings.receivers].map((patterns = []) =>
    patterns.filter((pattern) => !headings.some((heading) => matches(pattern, heading))),
  );
  const names = tracks.flatMap(({ receivers }) => receivers);
  const picks = names.some((name) => matchesAny(wanted, name));
  const isKept = (name: string): boolean => !matchesAny(ignore, name) && (!picks || matchesAny(wanted, name));
  if (!names.some(isKept)) throw new InputError("--ignore must leave a receiver");
  return tracks
    .filter(({ receivers }) => receivers.some(isKept))
    .map((track) => ({
      ...track,
      receivers: track.receivers.filter(isKept),
      power: track.power.filter((_, i) => isKept(track.receivers[i])),
    }));
}
