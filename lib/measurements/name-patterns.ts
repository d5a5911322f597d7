/** The patterns of --receivers and --ignore, in which * stands for any text and ? for one character. */
import { nameKey } from "./readings.js";

/** Each part between stars takes its first match, so that the time is linear in the name. */
function matchesGlob(glob: string, name: string): boolean {
  const parts = glob.split("*").map((part) => part.replace(/[^\w?]/g, "\\$&").replaceAll("?", "."));
  let from = 0;
  return parts.every((part, i) => {
    const search = new RegExp(`${i === 0 ? "^" : ""}${part}${i === parts.length - 1 ? "$" : ""}`, "g");
    search.lastIndex = from;
    const found = search.test(name);
    from = search.lastIndex;
    return found;
  });
}

/** A pattern may be a list with commas. A unit in brackets, or the word "column" before a number, may be left out. */
export function matches(pattern: string, name: string): boolean {
  const key = nameKey(name);
  return [pattern, ...pattern.split(","), pattern.replace(/[([][^()[\]]*[)\]]$/, "")]
    .map(nameKey)
    .some((glob) => key === `column ${glob}` || (glob !== "" && matchesGlob(glob, key)) || pattern === name);
}

export const matchesAny = (patterns: readonly string[], name: string): boolean =>
  patterns.some((pattern) => matches(pattern, name));
