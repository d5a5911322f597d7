import fc from "fast-check";
import { expect, test } from "vitest";
import { ShortlistDraws, StatisticDraws } from "../../../dist/evaluation/simulation/sensor-draws.js";
import { Network } from "../../../dist/model/network.js";
import { resolveScenario } from "../../../dist/model/resolve-scenario.js";
import { Random } from "../../../dist/numerics/random.js";
import { range } from "../../support/oracle.js";
import { between, runs } from "../../support/scenarios.js";

const networks = fc.record({
  signal: fc.constantFrom("gaussian", "mean-shift"),
  samples: fc.constantFrom(1, 2, 3, 50, 100_000),
  maxReports: fc.integer({ min: 1, max: 8 }),
  snrDb: fc
    .tuple(between(-40, 30), between(0, 30))
    .map(([least, spread]) => range(40).map((i) => least + (spread * i) / 40)),
});

test("the first K reports from a shortlist are those from sorting every sensor's LLR", () => {
  let shortlisted = 0;
  const property = fc.property(networks, fc.constantFrom(0, 1), (network, truth) => {
    const scenario = resolveScenario(network);
    const [short, full] = [ShortlistDraws, StatisticDraws].map(
      (Draws) => new Draws(scenario, new Network(scenario), truth),
    );
    const firstReports = (draws, slot) => {
      draws.drawSlot(new Random(slot));
      const llrs = (draws.contenders ?? draws.present).map((sensor) => draws.llrs[sensor]);
      return llrs
        .sort((a, b) => Math.abs(b) - Math.abs(a))
        .slice(0, scenario.maxReports)
        .join();
    };
    for (let slot = 0; slot < 300; slot++) {
      expect(firstReports(short, slot)).toBe(firstReports(full, slot));
      if (short.contenders?.length < 30) shortlisted++;
    }
  });
  fc.assert(property, runs(40));
  expect(shortlisted).toBeGreaterThan(0.8 * 300 * 40);
});
