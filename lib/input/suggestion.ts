import { platform } from "#platform";

/** The end of a message about an unknown name: the nearest known one, or else all of them. */
export function didYouMean(name: string, known: readonly string[]): string {
  const { closest, distance } = platform.levenshtein();
  const folded = known.map((each) => each.toLowerCase());
  const typed = name.slice(0, 100).toLowerCase();
  const nearest = closest(typed, folded) ?? "";
  return known.length > 0 &&
    distance(typed, nearest) <= Math.min(typed.length / 2, Math.max(2, typed.length / 3))
    ? `did you mean "${known[folded.indexOf(nearest)]}"?`
    : `the choices are ${known.join(", ")}`;
}
