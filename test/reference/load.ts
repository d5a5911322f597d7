import { readFileSync } from "node:fs";
import { expectWithin, standardError } from "../support/agreement.js";

/** The rows of one of this folder's JSON files. */
export function referenceRows(name: string) {
  return JSON.parse(readFileSync(new URL(`${name}.json`, import.meta.url), "utf8"));
}

/** A result agrees with a row, within the tolerance that the README gives. */
export function expectReference({ method, metrics }, { scenario, expected }): void {
  const share = scenario.scheme === "dp-optimal" ? 0.01 : 0.005;
  for (const [name, reference] of Object.entries(expected)) {
    const own = method === "exact" ? 0 : standardError(metrics[name]);
    const tolerance = 4 * Math.hypot(own, reference.standardError) + share * reference.value;
    expectWithin(metrics[name].value, reference.value, tolerance, name);
  }
}
