import fc from "fast-check";
import jStat from "jstat";
import { expect, test } from "vitest";
import { replay, timeline } from "../../dist/index.js";
import { SCHEME_NAMES } from "../../dist/model/scheme-names.js";
import { pick, read, testbed } from "./testbed.js";

const outcomes = ({ decisions }) => decisions.map(({ decision, reports }) => `${decision} ${reports}`);

/** Free readings whose mean is 1 at every receiver. */
const unitFloors = () =>
  read(`truth,a (mW),b,c\n${[0.5, 0.75, 1, 1.25, 1.5].map((x) => `0,${x},${x},${x}\n`).join("")}`);

test("each slot gets the decision and the reports of Blum and Sadler's rule, worked out directly", async () => {
  const calibrateOn = await unitFloors();
  const power = fc.option(fc.integer({ min: 1, max: 5000 }).map((each) => each / 1009));
  const slots = fc.array(fc.tuple(power, power, power), { maxLength: 20 });
  const property = fc.asyncProperty(slots, fc.integer({ min: 1, max: 60 }), async (drawn, samples) => {
    const rows = [[1, 2, 4], ...drawn];
    const expected = rows.map((row) => {
      const llrs = row.filter((x) => x !== null).map((x) => (samples / 2) * ((x * 2) / 3 - Math.log(3)));
      llrs.sort((a, b) => Math.abs(b) - Math.abs(a));
      let sum = 0;
      const last = llrs.findIndex((llr, k) => {
        sum += llr;
        return Math.abs(sum) > (llrs.length - k - 1) * Math.abs(llr);
      });
      return `${sum < 0 ? "free" : "busy"} ${last + 1}`;
    });
    const readings = await read([["slot", "a (mW)", "b", "c"], ...rows.map((row, slot) => [slot, ...row])]);
    expect(outcomes(replay(readings, { calibrateOn, scenario: { samples, snr: 2 } }))).toEqual(expected);
  });
  await fc.assert(property, { seed: 1, numRuns: 25 });
});

test("with everything estimated, the error rates are those of the chi-square test", async () => {
  const [samples, snr, sensors, each] = [4, 1, 6, 5000];
  const result = replay(await read(testbed({ slots: 2 * each, samples, snr })));
  const freedom = samples * sensors;
  const threshold = (freedom * (1 + snr) * Math.log(1 + snr)) / snr;
  const falseAlarms = each * (1 - jStat.chisquare.cdf(threshold, freedom));
  const misses = each * jStat.chisquare.cdf(threshold / (1 + snr), freedom);
  expect(result).toMatchObject({ freeSlots: each, busySlots: each, meanSensors: sensors });
  expect(Math.abs(result.falseAlarms - falseAlarms)).toBeLessThan(4 * Math.sqrt(falseAlarms));
  expect(Math.abs(result.misses - misses)).toBeLessThan(4 * Math.sqrt(misses));
  expect(result.missProbability.value).toBe(result.misses / each);
});

test("a slot's readings have no part in the floors, the N or the SNR that it is judged by", async () => {
  // An LLR is a straight line in the reading only if the calibration stays as it is when the reading changes.
  const llrAt = async (slot: number, power: number, separate: boolean) => {
    const table = testbed({ slots: 16, floorsDb: [0], snr: 3, write: (decibels) => 10 ** (decibels / 10) });
    table[slot + 1][2] = power;
    const llrs: number[] = [];
    const scheme = { label: "Spy", decide: ({ llr }) => (llrs.push(llr) ? "busy" : "free") };
    const readings = await read(table, { unit: "linear" });
    replay(readings, { scenario: { scheme }, ...(separate && { calibrateOn: readings }) });
    return llrs.at(slot - 16);
  };
  for (let slot = 0; slot < 16; slot++) {
    const [low, middle, high] = await Promise.all([0.7, 2.7, 4.7].map((x) => llrAt(slot, x, slot % 4 > 1)));
    expect(high).toBeGreaterThan(low);
    expect(middle).toBeCloseTo((low + high) / 2, 9);
  }
});

test("calibrating on a copy of the readings cross-validates, and says so", async () => {
  const table = testbed({ slots: 60, snr: 0.3 });
  const copied = replay(await read(table), { calibrateOn: await read(pick(table, [1, 7, 6, 5, 4, 3, 2])) });
  expect(outcomes(copied)).toEqual(outcomes(replay(await read(table))));
  expect(copied.warnings).toContainEqual(expect.stringContaining("cross-validated: 60 of them"));
});

test("a separate calibration is matched by name, and gives decisions for slots with no labels", async () => {
  const [today, earlier] = [testbed({ snr: 3 }), testbed({ snr: 3, seed: 2 })];
  earlier[0][2] = "RX1";
  const calibrateOn = await read(pick(earlier, [6, 1, 2, 5, 4]));
  const result = replay(await read(pick(today, [2, 3, 4, 5, 6])), { calibrateOn });
  expect(result).toMatchObject({
    slots: 400,
    freeSlots: 0,
    misses: 0,
    missProbability: null,
    meanSensors: 4,
  });
  expect(result.decisions.map(({ decision }) => decision)).toEqual(today.slice(1).map((row) => row[1]));
  expect(result.warnings).toEqual([expect.stringMatching(/does not have them: "rx2"$/)]);
});

test("a recording of noise with no labels calibrates, and says what SNR it designs for", async () => {
  const calibrateOn = await read(pick(testbed({ snr: 0, seed: 2 }), [2, 3, 4, 5, 6, 7]));
  const readings = await read(testbed({ snr: 3 }));
  expect(replay(readings, { calibrateOn }).warnings.join()).toMatch(/taken as free.*give "snr"/);
  const result = replay(readings, { calibrateOn, scenario: { snr: 3 } });
  expect(result).toMatchObject({
    falseAlarms: 0,
    misses: 0,
    warnings: [expect.stringContaining("taken as free")],
  });
});

test("readings on another scale than their calibration draw a warning", async () => {
  const calibrateOn = await read(testbed({ floorsDb: [-60, -60] }));
  const { warnings } = replay(await read(testbed({ floorsDb: [-60, -90], seed: 2 })), { calibrateOn });
  expect(warnings).toEqual([expect.stringMatching(/another scale: "rx2"$/)]);
});

test("dB and linear power give the same decisions", async () => {
  const linear = testbed({ snr: 0.3, write: (decibels) => 10 ** (decibels / 10) });
  expect(outcomes(replay(await read(linear)))).toEqual(outcomes(replay(await read(testbed({ snr: 0.3 })))));
});

test("a slot with no receiver is decided on the prior, after no report", async () => {
  const readings = await read([...testbed(), [400, "busy", "", "NaN", "", "-inf", "", ""]]);
  const last = (priorFree: number) => replay(readings, { scenario: { priorFree } }).decisions.at(-1);
  expect(last(0.9)).toEqual({
    slot: 401,
    time: "400",
    truth: "busy",
    decision: "free",
    reports: 0,
    sensors: 0,
  });
  expect(last(0.5).decision).toBe("busy");
});

test("all receivers may report, even more than the paper's slot holds, unless the scenario limits them", async () => {
  const readings = await read(testbed({ slots: 40, floorsDb: Array(23).fill(-90) }));
  const reports = (scenario = {}) =>
    replay(readings, { scenario: { scheme: "block-map", ...scenario } }).meanReports;
  expect(reports()).toBe(23);
  expect(reports({ maxReports: 12 })).toBe(12);
  expect(reports({ maxReports: 99 })).toBe(23);
  expect(reports({ slot: { report: 0.2 } })).toBe(4);
});

test("the scenario's keys replace the estimates, and those that cannot apply are named", async () => {
  const snr = [1, 1, 2, 2, 3, 3];
  const scenario = { samples: 19, snr, sensors: 10, fading: { participation: 0.1 } };
  const result = replay(await read(testbed()), { scenario });
  expect(result.scenario).toMatchObject({ samples: 19, snr, sensors: 6, scheme: "ordered-map" });
  expect(result.warnings).toEqual([
    expect.stringContaining('"sensors"'),
    expect.stringContaining('"fading"'),
  ]);
});

test.each(SCHEME_NAMES)("%s replays a strong signal with few errors, whoever is present", async (scheme) => {
  const table = testbed({ slots: 200, snr: 9 }).map((row, slot) => (slot % 3 === 1 ? row.with(3, "") : row));
  const scenario = { scheme, samples: 20, snr: 9, ...(scheme === "n-of-m" && { votes: 2 }) };
  const { falseAlarms, misses, decisions } = replay(await read(table), { scenario });
  expect(falseAlarms + misses).toBeLessThanOrEqual(2);
  expect(
    decisions.every(
      ({ reports, sensors }) => reports >= Number(!scheme.endsWith("censoring")) && reports <= sensors,
    ),
  ).toBe(true);
});

test("what cannot be replayed is refused in one line", async () => {
  const [readings, few, unlabelled, calibrateOn] = await Promise.all([
    read(testbed()),
    read(testbed({ slots: 10 })),
    read(pick(testbed({ slots: 4 }), [0, 2, 3])),
    unitFloors(),
  ]);
  expect(() => replay(unlabelled)).toThrow(/to infer a floor.*--calibrate/);
  expect(() => replay(few)).toThrow(/to cross-validate.*got 5 free slots/);
  expect(() => replay(readings, { calibrateOn })).toThrow(/among the calibrated ones, "a"/);
  expect(() => replay(readings, { scenario: { snr: [1, 2] } })).toThrow("each of the 6 receivers (got 2)");
  expect(() => replay(readings, { scenario: { signal: "mean-shift" } })).toThrow('signal must be "gaussian"');
  expect(() => replay(readings, { scenario: { channels: 2 } })).toThrow("channels must be left out");
  expect(() => replay(readings, { scenario: { sample: 3 } })).toThrow('did you mean "samples"');
  expect(() => replay(readings, { calibrate: readings })).toThrow('did you mean "calibrateOn"');
});

test("a timeline gives the power over the floors, and averages a long recording", async () => {
  const calibrateOn = await unitFloors();
  const rows = Array.from({ length: 2000 }, (_, slot) => [
    slot / 10,
    slot % 2,
    ...(slot % 2 ? [150, 248, ""] : [0.9, 1.1, ""]),
  ]);
  const readings = await read([["time", "truth", "a (mW)", "b", "c"], ...rows], { missing: "none" });
  const line = timeline(readings, replay(readings, { calibrateOn }));
  expect(line).toHaveLength(1000);
  expect(line[5]).toEqual({
    slot: 11,
    seconds: 1,
    powerDb: expect.closeTo(20, 9),
    declaredBusy: 0.5,
    labelledBusy: 0.5,
  });
});

test("with traffic, each slot starts from the last one's belief, carried through the chain", async () => {
  const calibrateOn = await unitFloors();
  const powers = Array.from(
    { length: 60 },
    (_, slot) => 1.6 + 0.9 * Math.sin(slot / 4) + 0.5 * Math.sin(2.3 * slot),
  );
  const readings = await read([["slot", "a (mW)"], ...powers.map((power, slot) => [slot, power])]);
  const scenario = { samples: 4, snr: 2, traffic: { meanFree: 10, meanBusy: 10 } };
  let busy = 0.5;
  const expected = powers.map((power) => {
    const odds = (busy / (1 - busy)) * Math.exp(2 * ((power * 2) / 3 - Math.log(3)));
    busy = 0.1 + (0.8 * odds) / (1 + odds);
    return odds < 1 ? "free 1" : "busy 1";
  });
  expect(outcomes(replay(readings, { calibrateOn, scenario }))).toEqual(expected);
  const target = { falseAlarm: 0.1 };
  expect(() => replay(readings, { calibrateOn, scenario: { ...scenario, target } })).toThrow(
    "traffic has memory",
  );
});

test("with access, a replay counts the ticks and the collisions", async () => {
  const readings = await read(testbed({ slots: 60 }));
  const timed = (levels: number) =>
    replay(readings, { scenario: { access: { protocol: "timer", tick: 0.0001, levels } } });
  const [coarse, fine] = [timed(4), timed(256)];
  expect(coarse.meanCollisions).toBeGreaterThan(fine.meanCollisions);
  expect(fine.meanTicks).toBeGreaterThan(coarse.meanTicks);
  expect(replay(readings)).not.toHaveProperty("meanTicks");
});
