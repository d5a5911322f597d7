import { createRequire } from "node:module";

const require = createRequire(import.meta.url);

/** The end of a message about an unknown name: the nearest known one, or else all of them. */
export function didYouMean(name: string, known: readonly string[]): string {
  // Loaded here, since only a mistake needs it.
  const { closest, distance }: typeof import("fastest-levenshtein") = require("fastest-levenshtein");
  const folded = known.map((each) => each.toLowerCase());
  const typed = name.slice(0, 100).toLowerCase();
  const nearest = closest(typed, folded) ?? "";
  return known.length > 0 &&
    distance(typed, nearest) <= Math.min(typed.length / 2, Math.max(2, typed.length / 3))
    ? `did you mean "${known[folded.indexOf(nearest)]}"?`
    : `the choices are ${known.join(", ")}`;
}
