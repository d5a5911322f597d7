/** Laws with no closed form are tables, which can take seconds to fill. Filled here, the work can pause. */
import type { Distribution } from "../../numerics/distribution.js";
import { asPart, type Work } from "../../numerics/work.js";
import { isTabulated, llrLawOf, type Sensing } from "./llr-law.js";

/** Fills the tables of these laws, as far out as `logDensity`. It is optional: what is left is filled when it is read. */
export function* fillTables(laws: readonly Distribution[], logDensity?: number): Work<void> {
  for (const [done, law] of laws.entries()) {
    if (law.fill) yield* asPart(law.fill(logDensity), done / laws.length, (done + 1) / laws.length);
  }
}

/** Builds the laws that a scenario's sensors are designed for. They are remembered, so its `Network` is then quick. */
export function* buildLaws(scenario: Sensing & { snr: number | readonly number[] }): Work<void> {
  if (!isTabulated(scenario)) return;
  const snrs = [...new Set([scenario.snr].flat())];
  for (const [done, snr] of snrs.entries()) {
    yield done / snrs.length;
    yield* asPart(fillTables(llrLawOf(scenario, snr).given), done / snrs.length, (done + 1) / snrs.length);
  }
}
