import fc from "fast-check";
import { expect, test } from "vitest";
import { evaluate, sensingModel, traceSlot } from "../../../dist/index.js";
import { binomial } from "../../../dist/numerics/binomial.js";
import { Random } from "../../../dist/numerics/random.js";
import { expectReference, referenceRows } from "../../reference/load.js";
import { expectConsistent, expectSameMetrics, expectWithin } from "../../support/agreement.js";
import { runs, scenarios } from "../../support/scenarios.js";

const splitting = { protocol: "splitting", tick: 0.002 };
const evenLevels = (count: number) => Array.from({ length: count }, (_, i) => (8 * (count - 1 - i)) / count);
const ranked = fc.constantFrom("block-map", "ordered-map", "ordered-map-tight", "dp");
const networks = fc.oneof(
  scenarios({ mostSensors: 12 }),
  scenarios({ mostSensors: 6, unequal: true, fading: true }),
);
const simulate = (scenario, slots: number, options = {}) =>
  evaluate(scenario, { method: "monte-carlo", slots, threads: 1, ...options });

test.each(referenceRows("timers"))(
  "the timer matches the reference with $scenario.access.levels.length levels",
  async (row) => {
    expectReference(await simulate(row.scenario, 200_000), row);
  },
);

test("splitting hears the ideal reports and makes the ideal decision, in every slot", async () => {
  const property = fc.asyncProperty(networks, ranked, async (network, scheme) => {
    for (let seed = 1; seed <= 4; seed++) {
      const options = { seed, truth: seed % 2 ? "free" : "busy" };
      const ideal = await traceSlot({ ...network, scheme }, options);
      const split = await traceSlot({ ...network, scheme, access: splitting }, options);
      expect(split.decision).toBe(ideal.decision);
      expect(split.steps.map(({ time, ...step }) => step)).toEqual(
        ideal.steps.map(({ time, ...step }) => step),
      );
      const lone = split.ticks.filter(({ heard }) => heard === "one");
      for (const [i, { time }] of split.steps.entries())
        expectWithin(time, ideal.steps[i].time + 0.002 * lone[i].tick, 1e-12);
    }
  });
  await fc.assert(property, runs(10));
});

test("each tick of splitting says what the silent sensors' magnitudes imply, and the first is the same in all slots", async () => {
  const firsts = new Set();
  for (let seed = 1; seed <= 10; seed++) {
    const { sensors, ticks } = await traceSlot(
      { scheme: "block-map", access: splitting },
      { seed, truth: seed % 2 ? "free" : "busy" },
    );
    let silent = sensors.map(({ llr }) => Math.abs(llr));
    for (const { magnitude, heard } of ticks) {
      expect(heard).toBe(["none", "one"][silent.filter((u) => u >= magnitude).length] ?? "several");
      if (heard === "one") silent = silent.filter((u) => u < magnitude);
    }
    firsts.add(ticks[0].magnitude);
  }
  expect(firsts.size).toBe(1);
});

test.each([{}, { sensors: 1e6 }, { fading: {} }, { actual: { snr: 1000, llrBits: 2 } }])(
  "with one seed, splitting changes only the time: %j",
  async (keys) => {
    const scenario = { scheme: "ordered-map", ...keys };
    const [ideal, split] = [
      await simulate(scenario, 4000),
      await simulate({ ...scenario, access: splitting }, 4000),
    ];
    expect(split.reportDistribution).toEqual(ideal.reportDistribution);
    expect(split.metrics.errorProbability).toEqual(ideal.metrics.errorProbability);
    const { meanSensingTime, meanTicks, meanCollisions } = split.metrics;
    expectWithin(meanSensingTime.value, ideal.metrics.meanSensingTime.value + 0.002 * meanTicks.value, 1e-12);
    expect(meanCollisions.value).toBe(0);
  },
);

test.each([10, 100, 1000])("splitting finds the first of %i reports in few ticks", async (sensors) => {
  for (const [signal, most] of [
    ["mean-shift", 2.51],
    ["gaussian", 3.6],
  ]) {
    const { metrics } = await simulate(
      { sensors, signal, maxReports: 1, scheme: "block-map", access: splitting },
      60_000,
    );
    expect(metrics.meanTicks.high).toBeLessThan(most);
  }
});

test("the timer does what a level-by-level reading of its rules does", async () => {
  const levels = evenLevels(16);
  let concluded = 0;
  for (let seed = 1; seed <= 60; seed++) {
    const scenario = {
      scheme: "block-map",
      maxReports: 5,
      priorFree: 0.7,
      access: { protocol: "timer", tick: 0.01, levels },
    };
    const trace = await traceSlot(scenario, { seed, truth: seed % 2 ? "free" : "busy" });
    const heard = [];
    let [used, ticks] = [0, 0];
    for (; ticks < levels.length && used < 5; ticks++) {
      const sending = trace.sensors.filter(
        ({ llr }) => Math.abs(llr) >= levels[ticks] && Math.abs(llr) < (levels[ticks - 1] ?? Infinity),
      );
      used += Number(sending.length > 0);
      if (sending.length === 1)
        heard.push({ llr: sending[0].llr, time: 0.2 + 0.1 * used + 0.01 * (ticks + 1) });
    }
    expect(trace.ticks).toHaveLength(ticks);
    expect(trace.steps).toMatchObject(
      heard.map(({ llr, time }) => ({ llr, time: expect.closeTo(time, 12) })),
    );
    const silence =
      heard.length && (10 - heard.length) * sensingModel().silentEvidence(Math.abs(heard.at(-1).llr));
    expect(trace.decision).toBe(
      heard.reduce((sum, { llr }) => sum + llr, silence) >= Math.log(7 / 3) ? "busy" : "free",
    );
    concluded += Number(heard.length < 5);
  }
  expect(concluded).toBeGreaterThan(30);
});

test.each([
  { sensors: 200, samples: 1 },
  { sensors: 6, scheme: "dp-optimal", fading: {} },
])("drawing only the contenders agrees with drawing all: %j", async (keys) => {
  const scenario = {
    scheme: "ordered-map",
    ...keys,
    access: { protocol: "timer", levels: [9, 6, 5, 4, 1, 0.5, 0.4] },
  };
  expectSameMetrics(
    await simulate(scenario, 40_000),
    await simulate(scenario, 6000, { sampling: "literal" }),
  );
});

test.each([8, 32, 128])("%i placed levels err less than even ones", async (count) => {
  const [placed, even] = [count, evenLevels(count)].map((levels) => ({
    scheme: "ordered-map",
    access: { protocol: "timer", levels },
  }));
  expect((await simulate(placed, 40_000)).metrics.errorProbability.high).toBeLessThan(
    (await simulate(even, 40_000)).metrics.errorProbability.low,
  );
});

test("levels are placed for both states, however far apart their magnitudes are", async () => {
  const scenario = {
    sensors: 2,
    snrDb: 60,
    samples: 1000,
    scheme: "ordered-map",
    access: { protocol: "timer" },
  };
  expect((await simulate(scenario, 2000)).metrics.errorProbability.high).toBeLessThan(0.05);
});

test("one level that a million sensors reach is one collision, and the prior decides", async () => {
  const { metrics } = await simulate(
    { sensors: 1e6, priorFree: 0.8, scheme: "ordered-map", access: { protocol: "timer", levels: [0] } },
    1000,
  );
  expect(
    [metrics.meanCollisions, metrics.meanTicks, metrics.meanReports, metrics.missProbability].map(
      ({ value }) => value,
    ),
  ).toEqual([1, 1, 0, 1]);
});

test("a scheme of one's own concludes by its own function, or by deciding on fewer reports, or says that it cannot", async () => {
  const access = { protocol: "timer", levels: 16 };
  const bySum = ({ sum }) => (sum < 0 ? "free" : "busy");
  const waits = {
    label: "Sum",
    decide: (report) => (report.stage < report.maxReports ? "continue" : bySum(report)),
  };
  const stubborn = { label: "Sum", decide: (report) => (report.stage < 8 ? "continue" : bySum(report)) };
  const [first, second] = [waits, { ...stubborn, conclude: bySum }].map((scheme) =>
    simulate({ scheme, access }, 2000),
  );
  expect((await first).metrics).toEqual((await second).metrics);
  await expect(simulate({ scheme: stubborn, access }, 2000)).rejects.toThrow(/needs conclude/);
});

test("a slot that its ticks overrun has no secondary throughput", async () => {
  const { metrics } = await simulate({ access: { protocol: "splitting", tick: 1 } }, 1000);
  expect(metrics.secondaryThroughput.value).toBe(0);
  expectConsistent(metrics.errorProbability, (await evaluate({})).metrics.errorProbability);
});

test.each([
  [{ access: splitting, scheme: "or" }, {}, /^access must be left out .* polled/],
  [{ access: splitting }, { method: "exact" }, /^method must be .* access is set$/],
  [{ access: splitting }, { sampling: "importance" }, /^sampling must be .* access is set$/],
  [{ access: { protocol: "timer", levels: [2, 3] } }, {}, /^access.levels\[1\] must be below/],
])("%j with %j is refused in one line", async (scenario, options, message) => {
  await expect(evaluate(scenario, options)).rejects.toThrow(message);
});

test.each([
  [12, 0.3],
  [1000, 0.4],
  [1e6, 0.999],
])("binomial draws of %i trials at %f have the right mean and spread", (trials, chance) => {
  const random = new Random(5);
  const [mean, variance] = [trials * chance, trials * chance * (1 - chance)];
  const scores = Array.from(
    { length: 20_000 },
    () => (binomial(random, trials, chance) - mean) / Math.sqrt(variance),
  );
  expectWithin(scores.reduce((a, b) => a + b) / 20_000, 0, 4.5 / Math.sqrt(20_000));
  expectWithin(scores.reduce((sum, score) => sum + score ** 2, 0) / 20_000, 1, 4.5 * Math.sqrt(2 / 20_000));
});
