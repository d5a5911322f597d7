import fc from "fast-check";
import { expect, test } from "vitest";
import { design, drawSlots, evaluate, thresholds } from "../../../dist/index.js";
import { expectConsistent, expectFrequency, expectWithin } from "../../support/agreement.js";
import { lawsOf, priorThreshold, range, rho, sum } from "../../support/oracle.js";
import { runs } from "../../support/scenarios.js";
import { EVERY_DESIGN, UNEQUAL } from "../../support/schemes.js";

const POLLED = /^(or|and|majority|n-of-m|chair-varshney|equal-gain|soft-combining|.*censoring|unordered)$/;

/** The sensors that are present, in the order in which this centre must hear them. */
function orderOf({ scenario }, llrs) {
  const present = range(llrs.length).filter((sensor) => !Number.isNaN(llrs[sensor]));
  const size = (sensor) =>
    POLLED.test(scenario.scheme) ? (scenario.snr[sensor] ?? 0) : Math.abs(llrs[sensor]);
  return present.sort((a, b) => size(b) - size(a));
}

function reportByReport(centre, llrs, options = {}) {
  const order = orderOf(centre, llrs);
  const slot = centre.start({ ...options, present: order });
  for (const sensor of order) if (slot.hear(llrs[sensor], sensor) !== "continue") break;
  return slot.finish();
}

test.each(EVERY_DESIGN)(
  "%j runs alike at once and by reports, and a new prior is a new design",
  async (scenario) => {
    const centre = await design(scenario);
    const other = await design({ ...scenario, priorFree: 0.8 });
    for (const { llrs } of drawSlots({ ...scenario, fading: { participation: 0.9 } }, { slots: 60 })) {
      const outcome = centre.run(llrs);
      expect(reportByReport(centre, llrs)).toEqual(outcome);
      // A censoring level is part of the design, and stays.
      if (scenario.scheme.endsWith("censoring")) continue;
      const moved = centre.run(llrs, { priorFree: 0.8 });
      const anew = other.run(llrs);
      expect([moved.decision, moved.heard]).toEqual([anew.decision, anew.heard]);
      expectWithin(moved.logOdds, anew.logOdds, 1e-9);
      expect(centre.run(llrs)).toEqual(outcome);
    }
  },
);

test.each([
  { scheme: "dp", priorFree: 0.7, busyBias: 0.4 },
  { scheme: "ordered-map", snr: UNEQUAL, maxReports: 4, clip: 1.5 },
])("the log-odds of %j are those of the reports and of each silence", async (scenario) => {
  const centre = await design(scenario);
  for (const { llrs } of drawSlots(scenario, { slots: 50 })) {
    const { heard, logOdds } = centre.run(llrs);
    const last = Math.abs(llrs[heard.at(-1)]);
    const evidence = llrs.map((llr, sensor) => (heard.includes(sensor) ? llr : rho(scenario, last, sensor)));
    expectWithin(logOdds, sum(evidence) - priorThreshold(scenario), 3e-4);
  }
});

test.each([
  { scheme: "majority", snr: UNEQUAL, busyBias: -0.5 },
  { scheme: "censoring", snr: UNEQUAL },
  { scheme: "dp", quantiser: { bits: 1 } },
  { scheme: "ordered-map", snr: UNEQUAL, quantiser: { bits: 2 }, maxReports: 3 },
])("the log-odds of %j are calibrated: they foretell how often the channel is busy", async (given) => {
  const scenario = { ...given, samples: 1 };
  const centre = await design(scenario);
  const halves = [0, 1].map(() => ({ surprise: 0, variance: 0 }));
  for (const { truth, llrs } of drawSlots(scenario, { slots: 20_000 })) {
    const chance = 1 / (1 + Math.exp(-centre.run(llrs).logOdds));
    const half = halves[Math.round(chance)];
    half.surprise += Number(truth === "busy") - chance;
    half.variance += chance * (1 - chance);
  }
  for (const { surprise, variance } of halves) expectWithin(surprise, 0, 4 * Math.sqrt(variance));
});

test.each([
  { scheme: "dp" },
  { scheme: "dp", snr: UNEQUAL, fading: { participation: 0.7 } },
  { scheme: "ordered-map", actual: { reportLoss: 0.3, attack: { probability: 0.1, kind: "flip" } } },
  { scheme: "ordered-map", quantiser: { bits: 2 }, actual: { bitErrorRate: 0.05 } },
  { scheme: "censoring", actual: { reportLoss: 0.3, shadowingDb: 4 } },
  { scheme: "block-map", access: { protocol: "timer", levels: 8 } },
  { scheme: "ordered-map", snr: 0.7, traffic: { meanFree: 6, meanBusy: 4 } },
])("running the centre over drawn slots reproduces evaluate: %j", async (scenario) => {
  const centre = await design(scenario);
  const slots = 20_000;
  let errors = 0;
  let reports = 0;
  let priorFree: number | undefined;
  for (const { truth, llrs, sent } of drawSlots(scenario, { slots, seed: 3 })) {
    const { decision, heard, nextPriorFree } = centre.run(llrs, { sent, priorFree });
    priorFree = nextPriorFree;
    errors += Number(decision !== truth);
    reports += heard.length;
  }
  const { metrics } = await evaluate(scenario, { slots: 200_000, threads: 1 });
  expectFrequency(errors, slots, metrics.errorProbability.value);
  expectWithin(reports / slots, metrics.meanReports.value, 0.07);
});

test("any LLR, however impossible, gets a decision and finite log-odds", async () => {
  const extras = [{}, { propagation: { rayleigh: true } }, { quantiser: { bits: 2 } }];
  const designs = EVERY_DESIGN.flatMap((keys) =>
    (keys.sensors ? extras : [{}]).map((extra) => ({ ...keys, ...extra })),
  );
  const centres = [];
  for (const scenario of designs) centres.push(await design(scenario));
  const size = fc.constantFrom(0, 1e-300, 0.7, 50, 1e9, 1e40, 1e308, Infinity, Number.NaN);
  const llr = fc.tuple(size, fc.constantFrom(1, -1)).map(([each, sign]) => each * sign);
  const property = fc.property(fc.array(llr, { minLength: 6, maxLength: 6 }), (llrs) => {
    for (const centre of centres.filter(
      (each) => each.scenario.scheme !== "dp-optimal" || !llrs.some(Number.isNaN),
    )) {
      const { decision, logOdds } = centre.run(llrs);
      expect([decision === "free" || decision === "busy", Number.isFinite(logOdds)], centre.label).toEqual([
        true,
        true,
      ]);
    }
  });
  fc.assert(property, runs(25));
  for (const centre of centres) {
    const decisions = [-1e40, 1e40].map((each) => centre.run(Array(6).fill(each)).decision);
    expect(decisions, JSON.stringify(centre.scenario)).toEqual(["free", "busy"]);
  }
});

test("equal magnitudes go to the lower index", async () => {
  const centre = await design({ scheme: "block-map", sensors: 7, maxReports: 7 });
  expect(centre.run([1, -2, 2, 1, -1, 2, 0]).heard).toEqual([1, 2, 5, 0, 3, 4, 6]);
});

test("slots that are open together do not disturb each other", async () => {
  const centre = await design({ scheme: "ordered-map", snr: UNEQUAL, maxReports: 4 });
  const [a, b] = drawSlots(centre.scenario, { truth: ["free", "busy"], seed: 4 });
  const open = [a, b].map(({ llrs }, i) => ({
    llrs,
    slot: centre.start({ priorFree: 0.3 + 0.3 * i }),
    answer: "continue",
  }));
  for (const stage of range(4)) {
    for (const each of open.filter(({ answer }) => answer === "continue")) {
      const sensor = orderOf(centre, each.llrs)[stage];
      each.answer = each.slot.hear(each.llrs[sensor], sensor);
      centre.run(a.llrs);
    }
  }
  expect(open.map(({ slot }) => slot.finish())).toEqual(
    [a, b].map(({ llrs }, i) => centre.run(llrs, { priorFree: 0.3 + 0.3 * i })),
  );
});

test("a design shows what it chose", async () => {
  const tuned = await design({ scheme: "dp", target: { falseAlarm: 0.05 } });
  expect(tuned.chosen.thresholds).toEqual(await thresholds(tuned.scenario));
  expect(tuned.chosen.busyBias).toBe(tuned.scenario.busyBias);
  expectWithin((await evaluate(tuned.scenario)).metrics.falseAlarmProbability.value, 0.05, 1e-4);
  expect((await design({ scheme: "majority" })).chosen).toEqual({ busyBias: 0, threshold: 0, votes: 5 });
  const [{ high }] = (await design({ scheme: "censoring", sendRate: 0.3 })).chosen.censoring;
  const { free, busy } = lawsOf({});
  expectWithin((free.tails(high).above + busy.tails(high).above) / 2, 0.3, 1e-6);
  const { chosen } = await design({
    access: { protocol: "timer", levels: 5 },
    actual: { llrBits: 3, llrRange: 4 },
  });
  expect([chosen.timerLevels.length, chosen.llrRange]).toEqual([5, 4]);
});

test("a scheme of one's own can wrap a centre, and then follows its bias and who is present", async () => {
  const world = { fading: { participation: 0.8 }, busyBias: 0.7 };
  const centre = await design({ scheme: "dp" });
  let slot: ReturnType<typeof centre.start>;
  const decide = ({ stage, llr, sensor, threshold, present }) => {
    if (stage === 1) slot = centre.start({ threshold, present });
    return slot.hear(llr, sensor);
  };
  const options = { method: "monte-carlo", slots: 10_000 };
  const wrapped = await evaluate({ ...world, scheme: { label: "Wrapped", decide } }, options);
  const plain = await evaluate({ ...world, scheme: "dp" }, options);
  expect(wrapped.metrics.errorProbability).toEqual(plain.metrics.errorProbability);
  expectConsistent(wrapped.metrics.meanReports, plain.metrics.meanReports.value);
});

test("bad input for a slot is refused in one line", async () => {
  const centre = await design({ sensors: 3, scheme: "block-map" });
  expect(() => centre.run([1, 2])).toThrow(
    /^llrs must have one entry for each of the 3 sensors.* \(got 2\)$/,
  );
  expect(() => centre.run([1, null, 2])).toThrow(/^llrs\[1\] must be a number.* \(got null\)$/);
  expect(() => centre.run([1, 2, 3], { priorFree: 2 })).toThrow(/^priorFree must be .* \(got 2\)$/);
  expect(() => centre.run([1, 2, 3], { priorfree: 0.2 })).toThrow(/did you mean "priorFree"/);
  expect(() => centre.start({ present: [0, 0] })).toThrow(/^present must be a list of different sensors/);
  const slot = centre.start({ present: [0, 2] });
  slot.hear(-1, 2);
  expect(() => slot.hear(1.5, 0)).toThrow(/^llr must be no larger in magnitude than .* \(got 1.5\)$/);
  expect(() => slot.hear(0.5, 2)).toThrow(/^sensor must be one that has not reported/);
  expect(() => slot.hear(0.5, 1)).toThrow(/^sensor must be one of those that are present/);
  expect(slot.hear(0.5, 0)).toBe("free");
  expect(() => slot.hear(0.1, 1)).toThrow(/has ended as free/);
  await expect(design({ map: { area: { radius: 2 } } })).rejects.toThrow(
    /^map.area must be replaced by map.positions/,
  );
});
