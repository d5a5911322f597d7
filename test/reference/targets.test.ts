import { expect, test } from "vitest";
import { evaluate } from "../../dist/index.js";
import { expectWithin, standardError } from "../support/agreement.js";
import { referenceRows } from "./load.js";

function expectReference({ method, metrics }, expected): void {
  for (const [name, reference] of Object.entries(expected)) {
    const noise = Math.hypot(method === "exact" ? 0 : standardError(metrics[name]), reference.standardError);
    // Two closed forms differ only by the reference's rounding to six digits.
    const tolerance = 4 * noise + (noise === 0 ? 1e-5 : 0.005) * reference.value;
    expectWithin(metrics[name].value, reference.value, tolerance, `${method}: ${name}`);
  }
}

for (const { scenario, expected } of referenceRows("targets")) {
  test(`tuning matches the reference for ${JSON.stringify(scenario)}`, async () => {
    const tuned = await evaluate(scenario, { slots: 60_000, threads: 1 });
    expect(tuned.method).toBe("exact");
    expectReference(tuned, expected);
    expectReference(await evaluate(tuned.scenario, { method: "monte-carlo", slots: 20_000, threads: 1, seed: 2 }), expected);
  });
}
