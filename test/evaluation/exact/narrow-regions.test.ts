/** Decisions that only a narrow range of reports can bring about. The truths are closed forms, single integrals or counts. */
import { expect, test } from "vitest";
import { evaluate } from "../../../dist/index.js";
import { silenceOf } from "../../../dist/model/ranking/silence.js";
import { llrLawOf } from "../../../dist/model/signals/llr-law.js";
import { expectConsistent, expectExact, expectRelative } from "../../support/agreement.js";

const EXACT = { method: "exact" };

/** A rule reads ρ from a table, and so narrow a region is the table's as much as the law's. */
function sensorOf(samples, snr) {
  const law = llrLawOf({ signal: "gaussian", samples }, snr);
  const { rho } = silenceOf(law);
  const below = (y) => Math.exp(law.given[1].logTails(y).below);
  return { law, floor: law.floor, rho: (u) => rho.at(u), below, within: (u) => below(u) - below(-u) };
}

/** For a function that falls and then rises: its least value, and the interval on which it is under a level. */
function valleyOf(height, end) {
  let [low, high] = [0, end];
  for (let step = 0; step < 200; step++) {
    const third = (high - low) / 3;
    if (height(low + third) < height(high - third)) high -= third;
    else low += third;
  }
  const edge = (level, far) => {
    let [inside, outside] = [low, far];
    for (let step = 0; step < 100; step++) {
      const middle = (inside + outside) / 2;
      if (height(middle) < level) inside = middle;
      else outside = middle;
    }
    return inside;
  };
  return { least: height(low), under: (level) => [edge(level, 0), edge(level, end)] };
}

const SHAPES = [
  [1, 0.3, 10],
  [2, 0.3, 40],
  [3, 0.316, 10],
  [3, 3, 40],
  [10, 0.3, 4],
];
const DEPTHS = [1e-7, 1e-4, 1e-2, 0.1];

test.each(SHAPES)("one report: N = %d, γ = %d, M = %d", async (samples, snr, sensors) => {
  const { floor, rho, below, within } = sensorOf(samples, snr);
  const valley = valleyOf((u) => (sensors - 1) * rho(u) - u, floor);
  for (const depth of DEPTHS) {
    const threshold = valley.least * (1 - depth);
    const [from, to] = valley.under(threshold);
    let miss = 0;
    for (let i = 0, step = (to - from) / 4000; i < 4000; i++) {
      const u = from + i * step;
      miss += sensors * (below(-u) - below(-u - step)) * within(u + step / 2) ** (sensors - 1);
    }
    // With many sensors a positive report can mean free too, and the integral leaves that out.
    if (valleyOf((u) => (sensors - 1) * rho(u) + u, 2 * floor).least < threshold || miss < 1e-16) continue;
    const scenario = { samples, snr, sensors, maxReports: 1, scheme: "block-map", busyBias: -threshold };
    const { value } = (await evaluate(scenario, EXACT)).metrics.missProbability;
    expectRelative(value, miss, 1e-3, `miss at depth ${depth}`);
  }
});

test.each(SHAPES)("two reports: N = %d, γ = %d, M = %d", async (samples, snr, sensors) => {
  const { floor, rho, below, within } = sensorOf(samples, snr);
  const valley = valleyOf((u) => (sensors - 2) * rho(u) - u - floor, floor);
  for (const depth of DEPTHS.slice(1)) {
    const threshold = valley.least * (1 - depth);
    let miss = 0;
    // Over the second report, and for each the chance that the first is larger and keeps the statistic under η.
    for (const [from, to] of [valley.under(threshold), [floor, floor + 1]]) {
      const at = (i) => from + ((to - from) * (1 - Math.cos((Math.PI * i) / 8000))) / 2;
      for (let i = 0; i < 8000; i++) {
        for (const sign of [1, -1]) {
          const u = at(i + 0.5);
          const most = threshold - sign * u - (sensors - 2) * rho(u);
          const first = below(Math.min(most, -u)) + Math.max(0, below(most) - below(u));
          const second = Math.abs(below(sign * at(i + 1)) - below(sign * at(i)));
          miss += sensors * (sensors - 1) * first * second * within(u) ** (sensors - 2);
        }
      }
    }
    if (miss < 1e-16) continue;
    const scenario = { samples, snr, sensors, maxReports: 2, scheme: "ordered-map", busyBias: -threshold };
    expectExact(
      (await evaluate(scenario, EXACT)).metrics.missProbability,
      miss,
      0.005,
      `miss at depth ${depth}`,
    );
  }
});

test.each([
  [2, 1, 1e-5],
  [3, 2, 1e-3],
  [8, 1, 0.001],
  [8, 3, 0.1],
])(
  "all %d sensors near their lowest LLR: N = %d, within a share %d of it",
  async (sensors, samples, share) => {
    const { law, floor } = sensorOf(samples, 0.3);
    const busyBias = sensors * floor * (1 - share);
    const miss = Math.exp(law.given[1].sumOf(sensors).logTails(-busyBias).below);
    const scenario = { sensors, samples, snr: 0.3, busyBias, scheme: "ordered-map" };
    expectExact((await evaluate(scenario, EXACT)).metrics.missProbability, miss);
  },
);

test.each([
  { sensors: 5, maxReports: 2, snrDb: -8, busyBias: 0.22647 },
  { sensors: 10, maxReports: 4, snrDb: -5, busyBias: 0.94298185 },
])("beside the cusp of a single sample, the interval holds a finer result: %j", async (keys) => {
  const scenario = { ...keys, samples: 1, scheme: "ordered-map" };
  const [usual, fine] = [await evaluate(scenario), await evaluate(scenario, { relativeError: 1e-5 })];
  for (const rate of ["missProbability", "falseAlarmProbability"])
    expectExact(usual.metrics[rate], fine.metrics[rate].value);
});

test.each([
  { snrDb: -5, maxReports: 1, scheme: "block-map", target: { miss: 1e-4 } },
  { snrDb: -5, reportCost: 0.01, target: { miss: 1e-4 } },
  { snrDb: -5, maxReports: 1, scheme: "block-map", priorFree: 0.22585 },
])("simulated slots miss as often as is computed for %j", async (given) => {
  const { scenario, metrics } = await evaluate(given, EXACT);
  expectRelative(metrics.missProbability.value, given.target?.miss ?? 7.2e-4, 0.01);
  const options = { method: "monte-carlo", slots: 4_000_000, threads: 1 };
  const counted = (await evaluate(scenario, options)).metrics.missProbability;
  expect(counted.value).toBeGreaterThan(0);
  expectConsistent(counted, metrics.missProbability.value);
});
