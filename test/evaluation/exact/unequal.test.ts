/** The baselines for unequal, lying and absent sensors, against sums over every pattern of votes and against closed forms. */
import fc from "fast-check";
import { expect, test } from "vitest";
import { evaluate } from "../../../dist/index.js";
import { chanceOfReaching } from "../../../dist/numerics/weighted-trials.js";
import { finish } from "../../../dist/numerics/work.js";
import { expectExact, expectRelative, expectSameMetrics } from "../../support/agreement.js";
import { chanceOf, chiSquare, lawsOf, normalAbove, range, subsets, sum } from "../../support/oracle.js";
import { runs } from "../../support/scenarios.js";

const EXACT = { method: "exact" };
const RATES = { free: "falseAlarmProbability", busy: "missProbability" };

/** The chance that a sensor's vote arrives as busy, at even odds. */
function busyVote({ actual = {}, ...scenario }, sensor, truth) {
  const { attack, bitErrorRate = 0 } = actual;
  const above = (y) => lawsOf(scenario, sensor)[truth].tails(y).above;
  const lying = attack?.sensors ? Number(attack.sensors.includes(sensor)) : (attack?.probability ?? 0);
  const lies = {
    flip: 1 - above(0),
    "always-busy": 1,
    "always-free": 0,
    shift: above(truth === "busy" ? 1.5 : -1.5),
  };
  const sent = (1 - lying) * above(0) + lying * (lies[attack?.kind] ?? 0);
  return sent * (1 - bitErrorRate) + (1 - sent) * bitErrorRate;
}

function declaresBusy(scenario, present, votes) {
  const busy = sum(present.map((sensor) => Number(votes[sensor])));
  const needed = { or: 1, and: present.length, majority: Math.ceil(present.length / 2) }[scenario.scheme];
  if (needed !== undefined) return busy >= needed;
  const evidence = present.map((sensor) => {
    const laws = lawsOf(scenario, sensor);
    const side = votes[sensor] ? "above" : "below";
    return Math.log(laws.busy.tails(0)[side] / laws.free.tails(0)[side]);
  });
  return sum(evidence) >= 0;
}

test("every rule on votes errs as the sum over all patterns says", async () => {
  const kind = fc.constantFrom("flip", "always-busy", "always-free", "shift");
  const attack = fc.oneof(
    fc.constant(undefined),
    fc.record({ kind, magnitude: fc.constant(1.5), sensors: fc.subarray([0, 1, 2], { minLength: 1 }) }),
    fc.record({ kind, magnitude: fc.constant(1.5), probability: fc.constantFrom(0.1, 0.5) }),
  );
  const scenarios = fc.record({
    scheme: fc.constantFrom("or", "and", "majority", "chair-varshney"),
    snr: fc.array(fc.constantFrom(0.3, 1, 2, 9), { minLength: 3, maxLength: 5 }),
    actual: fc.record({
      attack,
      bitErrorRate: fc.constantFrom(0, 0.05),
      llrBits: fc.constantFrom(undefined, 2),
    }),
    fading: fc.constantFrom(undefined, { participation: 0.7 }),
  });
  const property = fc.asyncProperty(scenarios, async (scenario) => {
    const { method, metrics } = await evaluate(JSON.parse(JSON.stringify(scenario)));
    expect(method).toBe("exact");
    const sensors = range(scenario.snr.length);
    const patterns = subsets(sensors.length);
    for (const [truth, rate] of Object.entries(RATES)) {
      const chances = sensors.map((sensor) => busyVote(scenario, sensor, truth));
      let wrong = 0;
      for (const turnout of patterns) {
        const share = chanceOf(
          turnout,
          sensors.map(() => scenario.fading?.participation ?? 1),
        );
        const present = sensors.filter((sensor) => turnout[sensor]);
        for (const votes of share > 0 ? patterns : []) {
          const isBusy = present.length === 0 || declaresBusy(scenario, present, votes);
          if (isBusy !== (truth === "busy")) wrong += share * chanceOf(votes, chances);
        }
      }
      expectExact(metrics[rate], wrong, 1e-8, rate);
    }
  });
  await fc.assert(property, runs(40));
});

test("bit errors put a floor under OR's false alarms", async () => {
  const { metrics } = await evaluate({
    scheme: "or",
    snr: 1e5,
    samples: 20,
    actual: { bitErrorRate: 0.001 },
  });
  expectExact(metrics.falseAlarmProbability, 1 - 0.999 ** 10, 1e-9);
});

test.each([
  [40, 0.5],
  [40, 0.9],
  [300, 0.6],
])(
  "%d trials of many weights, on a lattice, reach a share %d of their total as whole weights do",
  (count, share) => {
    const trials = range(count).map((i) => ({
      count: 1,
      weight: 100 + 7 * i,
      success: 0.3 + (i % 5) / 10,
      failure: 0.7 - (i % 5) / 10,
    }));
    const total = sum(trials.map(({ weight }) => weight));
    const chances = new Float64Array(total + 1).fill(1, 0, 1);
    for (const { weight, success, failure } of trials)
      for (let s = total; s >= 0; s--)
        chances[s] = failure * chances[s] + success * (chances[s - weight] ?? 0);
    const level = Math.round(share * total) - 0.5;
    const truth = sum(chances.subarray(level + 0.5));
    const { reaching, doubt } = finish(chanceOfReaching(trials, level));
    expectExact({ value: reaching, low: reaching - doubt, high: reaching + doubt }, truth, 1e-3);
    expect(doubt).toBeLessThan(0.02 * truth);
  },
);

test.each([
  [[0.1, 1, 2], 0],
  [[0.01, 0.02, 30], 3],
  [range(30).map((i) => 0.1 + i / 10), 0],
  [range(8).map((i) => 2 ** (i - 6)), -20],
])("soft and equal-gain combining of known waveforms have normal sums: case %#", async (snr, busyBias) => {
  const scenario = { signal: "mean-shift", snr, busyBias };
  const variance = 3 * sum(snr);
  const soft = (await evaluate({ ...scenario, scheme: "soft-combining" }, EXACT)).metrics;
  expectExact(soft.falseAlarmProbability, normalAbove((variance / 2 - busyBias) / Math.sqrt(variance)));
  expectExact(soft.missProbability, normalAbove((variance / 2 + busyBias) / Math.sqrt(variance)));
  // The centre takes the sensors for equal ones at their mean SNR.
  const [values, amplitude] = [3 * snr.length, Math.sqrt(sum(snr) / snr.length)];
  const level = (values * amplitude) / 2 - busyBias / amplitude;
  const plain = (await evaluate({ ...scenario, scheme: "equal-gain" }, EXACT)).metrics;
  expectExact(plain.falseAlarmProbability, normalAbove(level / Math.sqrt(values)));
  expectExact(plain.missProbability, normalAbove((3 * sum(snr.map(Math.sqrt)) - level) / Math.sqrt(values)));
});

test.each([0, 2.5, 3.2, -12])(
  "three unequal exponential LLRs have a hypoexponential sum: bias %d",
  async (busyBias) => {
    const snr = [0.5, 2, 5];
    const room = sum(snr.map(Math.log1p)) - busyBias;
    const above = (means) =>
      sum(
        means.map((own) =>
          means.reduce(
            (term, other) => (other === own ? term : (term * own) / (own - other)),
            Math.exp(-room / own),
          ),
        ),
      );
    const { metrics } = await evaluate({ scheme: "soft-combining", samples: 2, snr, busyBias }, EXACT);
    expectExact(metrics.falseAlarmProbability, above(snr.map((each) => each / (1 + each))));
    expectExact(metrics.missProbability, 1 - above(snr));
  },
);

test("unequal fixed energies add up to one noncentral chi-square", async () => {
  const scenario = { scheme: "equal-gain", signal: "deterministic", samples: 9, snr: [0.1, 1, 2] };
  const { method, metrics } = await evaluate({ ...scenario, target: { falseAlarm: 0.001 } });
  expect(method).toBe("exact");
  // SciPy: ncx2.cdf(chi2.isf(0.001, 27), 27, 27.9).
  expectRelative(metrics.missProbability.value, 0.545363, 5e-4);
});

test("a sum that is tabulated has an interval that covers its closed form", async () => {
  for (const busyBias of [0, -15, 8]) {
    const { metrics } = await evaluate({
      scheme: "censoring",
      sendRate: 1 - 1e-12,
      samples: 4,
      sensors: 5,
      busyBias,
    });
    const energy = 3 * (10 * Math.log(3) - busyBias);
    expectExact(metrics.falseAlarmProbability, chiSquare(20, energy).above, 1e-5);
    expectExact(metrics.missProbability, chiSquare(20, energy / 3).below, 1e-5);
  }
});

test.each([
  { scheme: "soft-combining", snr: [0.5, 1, 3], fading: { participation: [0.9, 0.5, 0.7] } },
  { scheme: "equal-gain", sensors: 4, propagation: { rayleigh: true }, actual: { snr: [0.2, 1, 1, 4] } },
  { scheme: "chair-varshney", snr: range(40).map((i) => 0.1 + i / 50), clip: 0.4, priorFree: 0.7 },
])("the two methods agree on %j", async (scenario) => {
  const simulated = await evaluate(scenario, { method: "monte-carlo", slots: 40_000, threads: 1 });
  expectSameMetrics(simulated, await evaluate(scenario, EXACT));
});

test.each([
  [
    { scheme: "or", actual: { attack: { sensors: [0], kind: (y) => y / 2 } } },
    /actual.attack.kind is a function/,
  ],
  [{ scheme: "or", snr: range(13).map((i) => 1 + i), fading: { participation: 0.5 } }, /more than 4,096/],
  [{ scheme: "soft-combining", actual: { attack: { sensors: [0], kind: "flip" } } }, /needs honest sensors/],
  [{ scheme: "ordered-map", snr: [1, 2] }, /needs equal sensors/],
])("what cannot be integrated is refused with its reason: case %#", async (scenario, reason) => {
  await expect(evaluate(scenario, EXACT)).rejects.toThrow(reason);
});
