/** Whether the random numbers and tables are fine enough to give a 1e-7 event its true frequency. */
import { evaluate } from "ordered-sensing";
import { type Finding, rounded } from "./measure.js";

export async function* rareEvents(): AsyncGenerator<Finding> {
  const [scenario, slots] = [{ sensors: 100, scheme: "ordered-map" } as const, 4e8];
  const errors = async (method: "exact" | "monte-carlo"): Promise<number> =>
    slots * (await evaluate(scenario, { method, slots })).metrics.errorProbability.value;
  const [expected, seen] = [await errors("exact"), await errors("monte-carlo")];
  yield {
    measure: "errors in 400 million slots, standard deviations from exact",
    value: Math.abs(seen - expected) / Math.sqrt(expected),
    target: { most: 3 },
    detail: `${rounded(seen)} seen, ${rounded(expected)} expected, at M = 100`,
  };
}
