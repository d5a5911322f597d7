import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { repository, runCli } from "../support/cli.js";
import { temporaryFolder } from "../support/folders.js";
import { SAVED } from "./formats/scene.js";
import { csv, pick, testbed } from "./testbed.js";

const POWDER = process.env.POWDER_APRIL_CSV ?? join(repository, "../shared/measurements/powder-april.csv");

test("on the POWDER readings: at most 1 false alarm, 1% misses, and reports from 40% of the receivers", async (context) => {
  if (!existsSync(POWDER)) context.skip("set POWDER_APRIL_CSV to the path of powder-april.csv");
  const result = JSON.parse((await runCli(["replay", POWDER, "--format", "json"])).stdout);
  expect(result).toMatchObject({ freeSlots: 24, busySlots: 811 });
  expect(result.falseAlarms).toBeLessThanOrEqual(1);
  expect(result.misses).toBeLessThanOrEqual(0.01 * 811);
  expect(result.meanReports).toBeLessThanOrEqual(0.4 * result.meanSensors);
});

test("without their labels, the POWDER readings get the same counts", async (context) => {
  if (!existsSync(POWDER)) context.skip("set POWDER_APRIL_CSV to the path of powder-april.csv");
  const { stdout } = await runCli(["replay", POWDER, "--ignore", "truth", "--format", "json"]);
  const { declaredBusy, calibration } = JSON.parse(stdout);
  expect(calibration.inferred).toBe(true);
  expect(Math.abs(declaredBusy - 811)).toBeLessThanOrEqual(3);
});

test("with no labels, the table says that the floor was inferred and lists the bursts", async () => {
  const cwd = temporaryFolder({ "in.csv": csv(pick(testbed({ slots: 60, snr: 99 }), [2, 3])) });
  const { stdout } = await runCli(["replay", "in.csv"], { cwd });
  expect(stdout).toMatch(
    /occupancy +50% \(95% interval .*\nbursts +30: the first 20.*\nnoise floor +inferred/,
  );
  expect(stdout).toMatch(/burst at slot +slots +over the floor \(dB\)\n.*\n +2 +1 +\d\d/);
});

test("the JSON, the CSV and the table tell of the same replay, and warnings stay out of them", async () => {
  const table = testbed({ slots: 2_050, samples: 3, floorsDb: [-90, -80, -70] });
  table[1] = ["=1+1", "free", "", "", ""];
  const cwd = temporaryFolder({
    "in.csv": csv(table),
    "dp.json": '{ "scheme": "dp", /* N */ "samples": 3, }',
  });
  const run = (...more: string[]) => runCli(["replay", "in.csv", "--scenario", "dp.json", ...more], { cwd });
  const [json, slots, text] = await Promise.all([run("--format", "json"), run("--format", "csv"), run()]);
  const result = JSON.parse(json.stdout);
  const [header, ...rows] = slots.stdout
    .trimEnd()
    .split("\n")
    .map((line) => line.split(","));
  expect(header).toEqual(["slot", "time", "truth", "decision", "reports", "sensors"]);
  expect(rows[0]).toEqual(["1", "'=1+1", "free", "busy", "0", "0"]);
  expect(result).toMatchObject({
    formatVersion: 1,
    slots: rows.length,
    freeSlots: 1025,
    missingReadings: 3,
    falseAlarms: rows.filter((row) => row[2] === "free" && row[3] === "busy").length,
    misses: rows.filter((row) => row[2] === "busy" && row[3] === "free").length,
    meanReports: rows.reduce((sum, row) => sum + Number(row[4]), 0) / 2_050,
    scenario: { scheme: "dp" },
  });
  expect(text.stdout).toMatch(new RegExp(`misses +${result.misses} of 1025`));
  expect(json.stderr).toMatch(/^warning: slots with no receiver present/);
});

test("readings with no labels take their unit from the calibration file", async () => {
  const options = { floorsDb: [25, 40, 55], snr: 9 };
  const cwd = temporaryFolder({
    "earlier.csv": csv(testbed(options)),
    "today.csv": csv(pick(testbed({ ...options, slots: 2, seed: 2 }), [4, 2, 3])),
  });
  const { stdout } = await runCli(["replay", "today.csv", "--calibrate", "earlier.csv", "--format", "csv"], {
    cwd,
  });
  expect(stdout).toMatch(/\n1,,,free,\d,3\n2,,,busy,\d,3\n$/);
});

test.each([
  [["none.csv"], /no such file/],
  [["in.csv", "--unit", "watts"], /--unit must be dB or linear/],
  [["in.csv", "--unit", "LINEAR"], /line \d+: .*must not be negative/],
  [["in.csv", "--band", "434M"], /--band must be LOW:HIGH/],
])("replay %j exits with status 2 and one line", async (args, message) => {
  const cwd = temporaryFolder({ "in.csv": csv(testbed()) });
  const { status, stdout, stderr } = await runCli(["replay", ...args], { cwd });
  expect({ status, stdout, lines: stderr.trimEnd().split("\n").length }).toEqual({
    status: 2,
    stdout: "",
    lines: 1,
  });
  expect(stderr).toMatch(message);
});

test("the command says first what it read, here from a log for each receiver with no labels", async () => {
  const cwd = temporaryFolder(SAVED.rtl_power[0]);
  const { stdout } = await runCli("replay hill.csv pier.csv --band 433.1M:433.3MHz --free 0:20".split(" "), {
    cwd,
  });
  expect(stdout).toMatch(
    /^read +as\n.*\nformat +spectrum sweeps \(rtl_power\), in 2 files\nslots +48: .*2 bins from 433.1 to 433.3 MHz/,
  );
  expect(stdout).toMatch(/\ntruth +free from 0 to 20 s: 20 free.*\noccupancy +\d+(\.\d)?%/s);
});
