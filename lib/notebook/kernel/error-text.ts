import { inspect } from "node:util";
import type { Place, Scripts } from "./scripts.js";

const MAX_QUOTED_CHARACTERS = 100;

/**
 * What was thrown, and under it the user's own lines that led there. `history` holds the code of each cell that has
 * run, with the running one last.
 */
export function errorText(thrown: unknown, scripts: Scripts, history: readonly string[]): string {
  if (!(thrown instanceof Error)) return typeof thrown === "string" ? thrown : inspect(thrown);
  const places = scripts.placesIn(thrown.stack ?? "").map((place) => `    at ${placeText(place, history)}`);
  const cause = thrown.cause instanceof Error ? [`Caused by ${thrown.cause}`] : [];
  return [String(thrown), ...new Set(places), ...cause].join("\n");
}

function placeText({ source, line }: Place, history: readonly string[]): string {
  if (typeof source === "string") return `line ${line} of ${source}`;
  const code = history[source - 1].split(/\r\n?|\n/)[line - 1]?.trim() ?? "";
  const quoted = code.length > MAX_QUOTED_CHARACTERS ? `${code.slice(0, MAX_QUOTED_CHARACTERS)}…` : code;
  return `line ${line}${source === history.length ? "" : ` of cell [${source}]`}: ${quoted}`;
}
