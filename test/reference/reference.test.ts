import { describe, expect, test } from "vitest";
import { evaluate, thresholds } from "../../dist/index.js";
import { expectWithin, standardError } from "../support/agreement.js";
import { expectReference, referenceRows } from "./load.js";

describe.each(["exact", "monte-carlo"])("the %s method", (method) => {
  const rows = [...referenceRows("metrics"), ...referenceRows("signals")].filter(
    ({ scenario }) => method === "monte-carlo" || !Array.isArray(scenario.snr),
  );
  for (const { scenario, expected } of rows) {
    test(`matches the reference for ${JSON.stringify(scenario)}`, async () => {
      expectReference(await evaluate(scenario, { method, slots: 400_000, threads: 1 }), { scenario, expected });
    });
  }
});

for (const { scenario, ...expected } of referenceRows("thresholds")) {
  test(`thresholds match the reference for ${scenario.objective} at c = ${scenario.reportCost}`, async () => {
    const found = await thresholds(scenario);
    for (const [side, values] of Object.entries(expected)) {
      expect(found[side]).toHaveLength(values.length);
      for (const [i, value] of values.entries()) expectWithin(found[side][i], value, 0.003, `${side}[${i}]`);
    }
  });
}

describe("attackers, maps, traffic and sharing", () => {
  for (const row of ["attacks", "maps", "traffic"].flatMap(referenceRows)) {
    test(`match the reference for ${JSON.stringify(row.scenario)}`, async () => {
      expectReference(await evaluate(row.scenario, { slots: 200_000, threads: 1 }), row);
    });
  }
});
