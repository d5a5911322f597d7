import { expect, test } from "vitest";
import { drawSlots } from "../../dist/index.js";
import { expectFrequency, expectWithin } from "../support/agreement.js";
import { lawsOf, sum } from "../support/oracle.js";

test("slots are drawn lazily, whatever N is, and alike for any scheme", () => {
  const [first] = drawSlots({ samples: 1e7, snrDb: -30 }, { slots: 1e12 });
  expect(first.llrs).toHaveLength(10);
  const [a, b] = ["dp", "or"].map((scheme) => [...drawSlots({ scheme }, { slots: 5, seed: 9 })]);
  expect(a).toEqual(b);
  expect(a).not.toEqual([...drawSlots({}, { slots: 5 })]);
});

test("states follow the prior, LLRs their law, and absence the participation", () => {
  const slots = [...drawSlots({ priorFree: 0.8, fading: { participation: [1, 0.3] } }, { slots: 20_000 })];
  const busy = slots.filter(({ truth }) => truth === "busy");
  expectFrequency(busy.length, slots.length, 0.2);
  expectFrequency(busy.filter(({ llrs }) => llrs[0] > 1).length, busy.length, lawsOf({}).busy.tails(1).above);
  expectFrequency(slots.filter(({ llrs }) => Number.isNaN(llrs[1])).length, slots.length, 0.7);
});

test("the true states may be given, and a bad one is named", () => {
  const truth = ["busy", "free", "busy"];
  expect([...drawSlots({}, { truth })].map((slot) => slot.truth)).toEqual(truth);
  expect([...drawSlots({}, { truth: "free", slots: 2 })].map((slot) => slot.truth)).toEqual(["free", "free"]);
  expect(() => [...drawSlots({}, { truth: ["busy", 1] })]).toThrow(
    /^truth\[1\] must be "free" or "busy" \(got 1\)$/,
  );
  expect(() => drawSlots({ sensors: 20_000 })).toThrow(/^sensors must be at most 10,000/);
});

test("with traffic, periods have their mean lengths", () => {
  const states = [...drawSlots({ sensors: 1, traffic: { meanFree: 8, meanBusy: 3 } }, { slots: 40_000 })];
  for (const [state, mean] of Object.entries({ free: 8, busy: 3 })) {
    const inState = states.slice(1).filter((_, i) => states[i].truth === state);
    expectFrequency(inState.filter(({ truth }) => truth !== state).length, inState.length, 1 / mean);
  }
});

test("an area's placements are uniform on its disc, and last for equal shares of the slots", () => {
  const map = { area: { centre: [5, -2], radius: 2 }, placements: 100 };
  const slots = [...drawSlots({ map }, { slots: 200 })];
  expect(slots[1].positions).toEqual(slots[0].positions);
  expect(slots[2].positions).not.toEqual(slots[1].positions);
  const distances = slots
    .filter((_, i) => i % 2)
    .flatMap(({ positions }) => positions.map(([x, y]) => Math.hypot(x - 5, y + 2)));
  expect(Math.max(...distances)).toBeLessThanOrEqual(2);
  expectFrequency(distances.filter((distance) => distance < 1).length, 1000, 0.25);
});

test("shadowing is correlated by distance, also for two sensors at one spot and one on the primary", () => {
  // With so many samples, an LLR shows the power that reached the sensor.
  const scenario = {
    signal: "mean-shift",
    samples: 1e7,
    map: {
      positions: [
        [0, 0],
        [0, 0],
        [30, 40],
      ],
      referenceDistance: 100,
    },
    actual: { shadowingDb: 4, decorrelationDistance: 80 },
  };
  const slots = [...drawSlots(scenario, { truth: "busy", slots: 8000 })];
  const decibels = slots.map(({ llrs }) => llrs.map((llr) => 20 * Math.log10(llr / 2e7 + 0.5)));
  const covariance = (i, j) => sum(decibels.map((each) => each[i] * each[j])) / slots.length / 16;
  expectWithin(covariance(2, 2), 1, 0.07);
  expectWithin(covariance(0, 1), covariance(0, 0), 1e-3);
  expectWithin(covariance(0, 2), Math.exp(-50 / 80), 0.06);
});
