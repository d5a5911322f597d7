import { expect, test } from "vitest";
import { evaluate, InputError, traceSlot } from "../../dist/index.js";
import { expectWithin } from "../support/agreement.js";
import { sum } from "../support/oracle.js";

const SIMULATE = { method: "monte-carlo", slots: 20_000, seed: 9 };

const blumAndSadler = {
  label: "Blum and Sadler",
  decide({ stage, llr, sum: total, sensors }) {
    const toCome = (sensors - stage) * Math.abs(llr);
    if (total < -toCome) return "free";
    return total > toCome || stage === sensors ? "busy" : "continue";
  },
};

const addThemAll = {
  label: "Sum",
  order: "arbitrary",
  decide({ stage, llrs, maxReports }) {
    if (stage < maxReports) return "continue";
    return sum(llrs) < 0 ? "free" : "busy";
  },
};

test.each([
  { sensors: 6 },
  { sensors: 6, fading: { participation: 0.4 } },
  { snr: [0.5, 3, 1, 2] },
  { sensors: 6, actual: { rayleigh: true } },
])("a copy of a built-in scheme gives its very result from the same seed, for %j", async (scenario) => {
  for (const [scheme, copy] of [
    ["ordered-map", blumAndSadler],
    ["soft-combining", addThemAll],
  ]) {
    const builtIn = await evaluate({ ...scenario, scheme }, SIMULATE);
    const own = await evaluate({ ...scenario, scheme: copy }, SIMULATE);
    expect(own.reportDistribution).toEqual(builtIn.reportDistribution);
    for (const [name, { value }] of Object.entries(builtIn.metrics)) {
      expectWithin(own.metrics[name].value, value, 1e-12, name);
    }
  }
});

test("a rule is told each report, who sent it, and all that came before", async () => {
  const seen = [];
  const decide = (report) => {
    seen.push(structuredClone(report));
    return report.stage < 3 ? "continue" : "free";
  };
  const { sensors, decision } = await traceSlot({
    snr: [1, 2, 3, 4, 5],
    maxReports: 4,
    scheme: { label: "Spy", decide },
  });
  const strongest = sensors.toSorted((a, b) => Math.abs(b.llr) - Math.abs(a.llr)).slice(0, 3);
  const expected = strongest.map(({ sensor, llr }, earlier) => {
    const llrs = strongest.slice(0, earlier + 1).map((each) => each.llr);
    return { stage: earlier + 1, llr, sensor, sum: sum(llrs), llrs, sensors: 5, maxReports: 4, threshold: 0 };
  });
  expect([decision, seen]).toEqual(["free", expected]);
});

test("a rule may be an instance of a class, with state of its own", async () => {
  class Counting {
    label = "Counting";
    every = 2;
    #calls = 0;
    decide() {
      return ++this.#calls % this.every ? "continue" : "busy";
    }
  }
  expect((await evaluate({ scheme: new Counting() }, { slots: 100 })).metrics.meanReports.value).toBe(2);
});

test.each([
  [
    { label: "A", decide: () => "continue" },
    /^scheme\.decide must return "free" or "busy" at the last stage .*stage 8/,
  ],
  [{ label: "A", decide: () => undefined }, /^scheme\.decide must return .*\(got undefined at stage 1\)$/],
  [{ label: "A", decide: () => "Free" }, /\(got "Free" at stage 1\)$/],
  [{ label: "A", decide: async () => "free" }, /^scheme\.decide must return .*promise/],
  [{ label: "A" }, /^scheme\.decide must be a function/],
  [{ decide: () => "free" }, /^scheme\.label must be some text/],
  [{ label: "A", decide: () => "free", order: "random" }, /^scheme\.order must be one of/],
  [() => "free", /^scheme must be .*decide/],
])("faulty scheme %# gets a clear error", async (scheme, message) => {
  const attempt = evaluate({ scheme }, { slots: 10 });
  await expect(attempt).rejects.toThrow(InputError);
  await expect(attempt).rejects.toThrow(message);
});

test("an error thrown by a rule reaches the caller as it is", async () => {
  const error = new RangeError("mine");
  const decide = () => {
    throw error;
  };
  await expect(evaluate({ scheme: { label: "A", decide } })).rejects.toBe(error);
});
