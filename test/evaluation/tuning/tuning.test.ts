// Expected values are closed forms of the oracle, or the best of a fine grid of biases and every n.
import fc from "fast-check";
import jStat from "jstat";
import { expect, test } from "vitest";
import { evaluate, sweep } from "../../../dist/index.js";
import { expectConsistent, expectRelative } from "../../support/agreement.js";
import { chiSquare, lawsOf, normalAbove, range, sum } from "../../support/oracle.js";
import { between, runs, scenarios } from "../../support/scenarios.js";

const ONE_THREAD = { threads: 1 };
const atLeast = (votes, sensors, chance) =>
  sum(range(sensors + 1 - votes).map((i) => jStat.binomial.pdf(votes + i, sensors, chance)));

/** The error rates of n-of-m, if sensors vote busy from this LLR up. */
function voteRates(network, votes, threshold) {
  const { free, busy } = lawsOf(network);
  return {
    falseAlarm: atLeast(votes, network.sensors, free.tails(threshold).above),
    miss: atLeast(network.sensors + 1 - votes, network.sensors, busy.tails(threshold).below),
  };
}

const errorOf = ({ priorFree }, { falseAlarm, miss }) => priorFree * falseAlarm + (1 - priorFree) * miss;

test("soft combining meets either target at the Neyman-Pearson point, at any SNR and prior", async () => {
  const cases = fc.record({
    snrDb: between(-40, 15),
    priorFree: between(0.01, 0.99),
    rate: fc.constantFrom(1e-12, 1e-3, 0.1, 0.9),
  });
  const property = fc.asyncProperty(cases, async ({ rate, ...keys }) => {
    const scenario = { ...keys, scheme: "soft-combining", signal: "mean-shift", sensors: 2, samples: 1 };
    const other = normalAbove(Math.sqrt(2 * 10 ** (keys.snrDb / 10)) + jStat.normal.inv(rate, 0, 1));
    for (const [met, price] of [
      ["falseAlarm", "miss"],
      ["miss", "falseAlarm"],
    ]) {
      const { metrics } = await evaluate({ ...scenario, target: { [met]: rate } });
      expect(metrics[`${met}Probability`].value).toBeLessThanOrEqual(rate);
      expectRelative(metrics[`${met}Probability`].value, rate, 1e-8);
      expectRelative(metrics[`${price}Probability`].value, other, 1e-4);
    }
  });
  await fc.assert(property, runs(20));
});

test("the result's scenario holds what was found, and gives the same result again", async () => {
  const result = await evaluate({ scheme: "n-of-m", votes: "best", target: { falseAlarm: 0.01 } });
  expect(result.scenario).not.toHaveProperty("target");
  expect(await evaluate(JSON.parse(JSON.stringify(result.scenario)))).toEqual(result);
});

test("no n and no local threshold errs less than the best votes at the least cost", async () => {
  const property = fc.asyncProperty(scenarios({ mostSensors: 12 }), async (network) => {
    const scenario = { ...network, scheme: "n-of-m", votes: "best" };
    const eta = Math.log(network.priorFree / (1 - network.priorFree));
    const leastAt = (threshold) =>
      Math.min(...range(network.sensors).map((n) => errorOf(network, voteRates(network, n + 1, threshold))));
    expectRelative((await evaluate(scenario)).metrics.errorProbability.value, leastAt(eta), 1e-6);

    const { scenario: found, metrics } = await evaluate({ ...scenario, target: "least-cost" });
    const own = errorOf(network, voteRates(network, found.votes, eta - found.busyBias));
    expectRelative(metrics.errorProbability.value, own, 1e-6);
    expect(own).toBeLessThanOrEqual(Math.min(...range(81).map((i) => leastAt((i - 40) / 10))) * (1 + 1e-6));
  });
  await fc.assert(property, runs(7));
});

test.each([
  [60, undefined],
  [30, { falseAlarm: 0.05 }],
  [25, { miss: 1e-3 }],
])("among %i sensors with target %o, the best votes beat every other n", async (sensors, target) => {
  const base = { scheme: "n-of-m", sensors, snrDb: -4, target };
  const loss = target ? (target.miss ? "falseAlarmProbability" : "missProbability") : "expectedCost";
  const rows = await sweep(
    { base, vary: { votes: ["best", ...range(sensors).map((n) => n + 1)] } },
    ONE_THREAD,
  );
  expect(rows[0].votes).toBe(rows.slice(1).reduce((a, b) => (b[loss] < a[loss] ? b : a)).votes);
});

test.each([
  { scheme: "dp", sensors: 3, maxReports: 2 },
  { scheme: "ordered-map", sensors: 2, objective: "throughput", primaryWeight: 0.3 },
  { scheme: "and", sensors: 4, objective: "throughput", priorFree: 0.8 },
  { scheme: "soft-combining", actual: { snr: 0.5 } },
])("no bias on a grid costs less than the least cost of %o", async (base) => {
  const { metrics } = await evaluate({ ...base, target: "least-cost" });
  const rows = await sweep({ base, vary: { busyBias: range(9).map((i) => i - 4) } }, ONE_THREAD);
  expect(metrics.expectedCost.low).toBeLessThanOrEqual(Math.min(...rows.map((row) => row.expectedCost)));
});

test("a scheme that is optimal as it is keeps a bias of 0, however rare its errors", async () => {
  for (const sensors of [2, 400]) {
    const { scenario } = await evaluate({
      scheme: "soft-combining",
      sensors,
      priorFree: 0.7,
      target: "least-cost",
    });
    expect(scenario.busyBias).toBe(0);
  }
});

test("a simulated search meets the target in truth, and not only on its own slots", async () => {
  const snr = [0.1, 0.3, 0.6];
  const scenario = { scheme: "soft-combining", signal: "mean-shift", snr, target: { falseAlarm: 0.05 } };
  const { method, metrics, ...found } = await evaluate(scenario, {
    method: "monte-carlo",
    slots: 100_000,
    threads: 1,
  });
  const spread = Math.sqrt(3 * sum(snr));
  expect(method).toBe("monte-carlo");
  expectRelative(metrics.falseAlarmProbability.value, 0.05, 0.005);
  expectConsistent(metrics.falseAlarmProbability, normalAbove(spread / 2 - found.scenario.busyBias / spread));
  expectRelative(metrics.missProbability.value, normalAbove(spread - 1.6448536), 0.05);
});

test("at a true jump the rate stays under its target", async () => {
  // With no sensor present, in 16% of slots, the decision turns all at once at even odds.
  const scenario = { scheme: "soft-combining", sensors: 2, fading: { participation: 0.6 } };
  const { metrics } = await evaluate({ ...scenario, target: { falseAlarm: 0.2 } });
  const alarm = (sensors) => chiSquare(3 * sensors, 4.5 * sensors * Math.log(3)).above;
  expectRelative(metrics.falseAlarmProbability.value, 0.48 * alarm(1) + 0.36 * alarm(2), 1e-6);
});

test.each([
  [
    { objective: "throughput", primaryWeight: 0, sensors: 2, target: { miss: 0.1 } },
    {},
    /target.miss must be at least 1.00/,
  ],
  [
    { scheme: "or", snr: [1, 2], target: { falseAlarm: 1e-9 } },
    { method: "monte-carlo", slots: 1000 },
    /at least 0.007.*1,000 slots/,
  ],
  [
    { scheme: "censoring", sensors: 2, sendRate: 0.01, target: { miss: 0.1 } },
    {},
    /only by always declaring busy/,
  ],
  [{ scheme: { label: "Mine", decide: () => "busy" }, target: "least-cost" }, {}, /report.threshold/],
  [{ target: { miss: 0.1, falseAlarm: 0.1 } }, {}, /either/],
  [{ target: "least-cost", busyBias: 1 }, {}, /not both/],
])("a target that cannot be met says so (%#)", async (scenario, options, message) => {
  await expect(evaluate(scenario, options)).rejects.toThrow(message);
});

test("a sweep's rows hold what was tuned, and every row has every column", async () => {
  const rows = await sweep({
    base: { target: { falseAlarm: 0.1 } },
    cases: [
      { scheme: "n-of-m", votes: "best" },
      { scheme: "or", target: { miss: 0.1 } },
      { scheme: "and", busyBias: 1 },
    ],
  });
  const { scenario } = await evaluate({ scheme: "n-of-m", votes: "best", target: { falseAlarm: 0.1 } });
  expect(rows.map((row) => [row.votes, row["target.miss"]])).toEqual([
    [scenario.votes, null],
    [null, 0.1],
    [null, null],
  ]);
  expect([rows[0].busyBias, rows[2].busyBias]).toEqual([scenario.busyBias, 1]);
  expectRelative(rows[1].detectionProbability, 0.9, 1e-8);
  for (const row of rows) expect(Object.keys(row)).toEqual(Object.keys(rows[0]));
});

test("progress only rises, and ends at 1", async () => {
  const seen = [];
  const options = { method: "monte-carlo", slots: 20_000, threads: 1, onProgress: (done) => seen.push(done) };
  await evaluate({ scheme: "or", sensors: 2, target: { miss: 0.2 } }, options);
  expect(seen).toEqual(seen.toSorted((a, b) => a - b));
  expect(seen.indexOf(1)).toBe(seen.length - 1);
});
