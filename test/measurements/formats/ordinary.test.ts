/** Files that stand for the habits of public data sets. They lie beside the repository. */
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { beforeEach, expect, test } from "vitest";
import { readReadings, replay } from "../../../dist/index.js";
import { repository } from "../../support/cli.js";
import { dB } from "../testbed.js";

const FOLDER = process.env.ORDINARY_READINGS ?? join(repository, "../shared/measurements/ordinary");
const open = (name: string, options = {}) => readReadings(join(FOLDER, name), options);

beforeEach((context) => {
  if (!existsSync(FOLDER)) context.skip("set ORDINARY_READINGS to the folder of ordinary files");
});

/** What differs from the baseline, and what the warnings must say. */
const TABLES: Record<string, [object, RegExp]> = {
  "baseline.csv": [{}, /^$/],
  "sentinel-minus110.csv": [{ missing: 11 }, /^-110 .*"not heard"/],
  "sentinel-minus101.csv": [{ missing: 45, samples: 45, falseAlarms: 2 }, /^-101 /],
  "sentinel-100.csv": [{ missing: 5, samples: 45 }, /^100 /],
  "sentinel-zero-db.csv": [{ missing: 13, samples: 43 }, /^0 /],
  "long-own-clocks.csv": [{}, /slots of 2(\.0\d)? s.*--slot-width/],
  "long-numeric-ids.csv": [{}, /^$/],
  "coordinates.csv": [{}, /not read.*"van_x", "van_y"$/],
  "snr-column.csv": [{}, /not read.*"snr"$/],
  "pandas-thrice.csv": [{}, /not read.*"Unnamed: 0.1", "Unnamed: 0"$/],
  "snr-db-sets-unit.csv": [{ snrDb: 0 }, /not read.*"SNR_dB"/],
  "snr-db-column.csv": [{ snrDb: 0 }, /not read.*"SNR_dB"$/],
  "hash-names.csv": [{}, /^$/],
  "mac-headings.csv": [{}, /^$/],
  "label-name.csv": [{}, /^$/],
  "label-minus-one.csv": [{}, /^$/],
  "numpy-header.csv": [{}, /^$/],
  "numpy-spaces.txt": [{}, /^$/],
  "numpy-default.txt": [{}, /truth is taken from "column 1"/],
  "writematrix.csv": [{}, /truth is taken from "column 1"/],
};

test.each(Object.keys(TABLES))("%s replays as the baseline does", async (name) => {
  const readings = await open(name);
  const { slots, falseAlarms, misses, busySlots, calibration, warnings } = replay(readings);
  const found = { slots, falseAlarms, misses, busySlots, ...calibration, missing: readings.missing };
  const baseline = { slots: 60, falseAlarms: 0, misses: 0, busySlots: 30, samples: 44, missing: 0 };
  expect(found).toMatchObject({ ...baseline, ...TABLES[name][0] });
  expect(readings.receivers).toHaveLength(3);
  expect(warnings.join("\n")).toMatch(TABLES[name][1]);
});

test("repeated-slots.csv says that slots repeat", async () => {
  expect((await open("repeated-slots.csv")).warnings.join()).toMatch(
    /slots repeat.*no column names the receiver/,
  );
});

test.each([
  ["rtl-power.csv", 20, [-29.79, -29.72, -30.18, -30.31]],
  ["soapy-fftw.txt", 6, [-109.49, -110.16, -109.419, -109.838]],
])("%s is read as spectrum sweeps", async (name, slots, bins) => {
  const { power } = await open(name);
  expect(power[0]).toHaveLength(slots);
  expect(dB(power[0][0])).toBeCloseTo(dB(bins.reduce((sum, bin) => sum + 10 ** (bin / 10), 0) / 4), 9);
});

test("default-snr-on.csv is all busy, by default-snr-noise.csv", async () => {
  const calibrateOn = await open("default-snr-noise.csv");
  expect(replay(await open("default-snr-on.csv"), { calibrateOn })).toMatchObject({
    declaredBusy: 30,
    occupancy: 1,
  });
});

test("no file of the folder is left untested", () => {
  const others = /^(?:README|repeated-slots|rtl-power|soapy-fftw|default-snr-(?:on|noise))\./;
  expect(readdirSync(FOLDER).filter((name) => !TABLES[name] && !others.test(name))).toEqual([]);
});
