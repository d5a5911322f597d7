import fc from "fast-check";
import { expect, test } from "vitest";
import { errorRate, FLAWS, record, withoutLabels } from "../../../bench/scenes.js";
import { readReadings, replay, syntheticReadings } from "../../../dist/index.js";
import { inferTrack } from "../../../dist/measurements/inference/track.js";
import { dB, read } from "../testbed.js";

const blind = (readings, options = {}) => replay(withoutLabels(readings), options);

test.each([
  { busy: 0.02, snrDb: 10 },
  { busy: 0.9, snrDb: 3, spreadDb: 37 },
  { busy: 0.9, samples: 2, snrDb: 20, spreadDb: 30 },
  { busy: 0.6, samples: 100, snrDb: 3, spreadDb: 27, stepDb: 1 },
  { busy: 0.5, samples: 100_000, snrDb: 12, stepDb: 1 },
  { busy: 0.3, samples: 2048, snrDb: 0, spreadDb: 30, ...FLAWS["swings of 1 dB"] },
  { busy: 0.5, snrDb: 0 },
  { busy: 0.9, receivers: 4, snrDb: 0, run: 0 },
  { busy: 0.75, receivers: 4, snrDb: 3, fadingDb: 8 },
])("with no labels, %j errs in at most 1.5 times the labelled replay's slots, plus 1%%", (scene) => {
  const readings = record({ slots: 1000, ...scene });
  const labelled = replay(readings, { scenario: scene.samples > 1e4 ? { samples: 400 } : {} });
  const allowed = 1.5 * errorRate(readings, labelled.decisions) + 0.01;
  expect(errorRate(readings, blind(readings).decisions)).toBeLessThanOrEqual(allowed);
});

test.each(Object.keys(FLAWS))(
  "noise whose flaw is %s reads as under 1%% busy, and names --calibrate",
  (flaw) => {
    for (const scene of [{ samples: 2 }, { samples: 2048 }, { samples: 200, receivers: 3 }]) {
      const { occupancy, warnings } = blind(record({ slots: 600, busy: 0, ...scene, ...FLAWS[flaw] }));
      expect(occupancy).toBeLessThan(0.01);
      expect(warnings).toContainEqual(
        expect.stringMatching(/cannot tell always free from always busy.*--calibrate/),
      );
    }
  },
);

test("the floors and N are found under a signal that overlaps the noise", () => {
  const { calibration, floorsDb } = blind(record({ receivers: 3, busy: 0.7, snrDb: -1 }));
  expect(calibration.inferred).toBe(true);
  expect(Math.abs(calibration.samples - 20)).toBeLessThanOrEqual(2);
  for (const [i, floor] of [-95, -88, -81].entries()) expect(Math.abs(floorsDb[i] - floor)).toBeLessThan(0.2);
});

test("quiet slots that are exactly zero are free, but a few zeros among noise are dropouts", async () => {
  const asFile = ({ power }) => read([["slot", "a (mW)"], ...Array.from(power[0], (x, slot) => [slot, x])]);
  for (const scene of [{ busy: 0.1 }, { busy: 0.9, spreadDb: 30 }]) {
    const readings = record({ slots: 500, quietIsZero: true, ...scene });
    expect(errorRate(readings, replay(await asFile(readings)).decisions)).toBe(0);
  }
  for (const [busy, every] of [
    [0, 50],
    [0.2, 10],
  ]) {
    const readings = record({ slots: 500, busy, snrDb: 20 });
    const power = [readings.power[0].map((x, slot) => (slot % every ? x : 0))];
    const { floorsDb } = replay(await asFile({ power }));
    expect(floorsDb[0]).toBeCloseTo(-95, 0);
  }
});

test("a receiver's first few readings, far below its noise, are not taken for its floor", () => {
  const readings = record({ slots: 500, busy: 0.2, samples: 200 });
  readings.power[0].set([1e-13, 2e-13, 5e-13]);
  expect(blind(readings).floorsDb[0]).toBeCloseTo(-95, 1);
});

test("a file of one value has no bursts, and one of too few readings is refused", async () => {
  const flat = (slots: number) => read([["a (dBm)"], ...Array(slots).fill([-95])]);
  expect(replay(await flat(50))).toMatchObject({ occupancy: 0, bursts: [], floorsDb: [expect.closeTo(-95)] });
  const few = await flat(3);
  expect(() => replay(few)).toThrow(/at least 5 readings of noise \(got 3 quiet slots in 3\).*--calibrate/);
});

test("the scenario's own SNR, prior and target are kept", () => {
  const readings = record({ busy: 0.2 });
  const scenario = { snr: 3, priorFree: 0.4 };
  expect(blind(readings, { scenario }).scenario).toMatchObject(scenario);
  const { decisions } = blind(readings, { scenario: { target: { falseAlarm: 0.1 } } });
  const free = decisions.filter((_, slot) => readings.truth[slot] === "free");
  expect(free.filter(({ decision }) => decision === "busy").length / free.length).toBeCloseTo(0.1, 1);
});

test("a quiet stretch gives the floor, and the other slots then give the signal", () => {
  const readings = record({ slots: 400, samples: 2, snrDb: 35, busy: 0.3 });
  const truth = readings.truth.map((label, slot) => (label === "free" && slot < 200 ? label : null));
  expect(errorRate(readings, replay({ ...readings, truth }).decisions)).toBeLessThan(0.01);
});

test("a track's occupancy does not depend on its scale, and any track gets an answer", () => {
  const reading = fc.oneof(
    fc.constantFrom(0, Number.NaN, 1, 2),
    fc.double({ min: 1e-9, max: 1e9, noNaN: true }),
  );
  const property = fc.property(fc.array(reading, { maxLength: 40, size: "max" }), (values) => {
    const { occupancy, floor } = inferTrack(Float64Array.from(values));
    expect(occupancy >= 0 && occupancy <= 1).toBe(true);
    expect(floor > 0).toBe(values.some((value) => value > 0));
  });
  fc.assert(property, { seed: 1, numRuns: 150 });

  const { power, truth } = record({ slots: 300, snrDb: 15, spreadDb: 20 });
  for (const scale of [1e-15, 1e25]) {
    const { floor, occupancy } = inferTrack(power[0].map((x) => x * scale));
    expect(occupancy).toBe(truth.filter((label) => label === "busy").length / 300);
    expect(dB(floor / scale)).toBeCloseTo(-95, 0);
  }
});

test("the synthetic table is the same with and without its labels", async () => {
  const [known, unknown] = await Promise.all(
    ["labelled", "unlabelled"].map((format) => readReadings(syntheticReadings({ slots: 60, format }))),
  );
  expect(unknown.power).toEqual(known.power);
  expect(new Set(unknown.truth)).toEqual(new Set([null]));
});
