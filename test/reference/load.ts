import { readFileSync } from "node:fs";

/** The rows of one of this folder's JSON files. */
export function referenceRows(name: string) {
  return JSON.parse(readFileSync(new URL(`${name}.json`, import.meta.url), "utf8"));
}
