import { expect, test } from "vitest";
import { FORMATS } from "../../dist/cli/run-output.js";
import { evaluate } from "../../dist/index.js";
import { callCli } from "../support/call-cli.js";
import { rowsOf } from "../support/csv.js";
import { temporaryFolder } from "../support/folders.js";

function run(scenario, ...flags) {
  const cwd = temporaryFolder({ "scenario.json": JSON.stringify(scenario) });
  return callCli(["run", "scenario.json", ...flags], cwd);
}

test("the JSON is the library's result for the same options", async () => {
  const scenario = { scheme: "ordered-map", sensors: 12 };
  const flags =
    "--method monte-carlo --slots 2e4 --seed 7 --sampling literal --threads 1 --format json".split(" ");
  const { stdout, stderr, status } = await run(scenario, ...flags);
  expect({ stderr, status }).toEqual({ stderr: "", status: 0 });
  expect(JSON.parse(stdout)).toEqual(
    await evaluate(scenario, { method: "monte-carlo", slots: 2e4, seed: 7, sampling: "literal" }),
  );
});

test("a tiny probability is readable in the table, and keeps every digit in the CSV", async () => {
  const scenario = { scheme: "block-map", sensors: 100 };
  const [table, csv] = [await run(scenario), await run(scenario, "--format", "csv")];
  expect(table.stdout).toMatch(/^errorProbability +2\.[78]\d+e-7 /m);
  const [row] = rowsOf(csv.stdout);
  expect(row).toMatchObject({ label: "Block MAP", method: "exact" });
  expect(row.errorProbability).toBe((await evaluate(scenario)).metrics.errorProbability.value);
});

test("the table has every metric, and says what was tuned and how slots were drawn", async () => {
  const exact = await evaluate({ scheme: "n-of-m", sensors: 4, votes: 3, busyBias: 0.123456789 });
  const one = { value: 1, low: 0.5, high: 1.5 };
  const metrics = { ...exact.metrics, meanTicks: one, meanCollisions: one, meanChannels: one };
  const result = { ...exact, metrics, method: "monte-carlo", slots: 2e4, seed: 5, importanceSampling: true };
  const goal = { target: { miss: 0.1 }, votes: "best" };

  const table = FORMATS.table(result, goal);
  expect(table).toContain("\nTuned to busyBias = 0.123456789 and votes = 3.\n");
  expect(table).toContain("\nMonte Carlo with importance sampling, 20,000 slots, seed 5");
  for (const name of ["detectionProbability", ...Object.keys(metrics)]) expect(table).toContain(`\n${name} `);
  expect(rowsOf(FORMATS.csv(result, goal))).toMatchObject([
    { busyBias: 0.123456789, votes: 3, importanceSampling: true, meanTicksHigh: 1.5, meanChannels: 1 },
  ]);
  expect(FORMATS.table(exact) + FORMATS.csv(exact)).not.toMatch(/busyBias|votes|importance|meanTicks/);
});

test("the bias and votes that run prints for a target give the same result again", async () => {
  const scenario = { scheme: "n-of-m", sensors: 5 };
  const { stdout } = await run({ ...scenario, votes: "best", target: { falseAlarm: 0.01 } });
  const [line, busyBias, votes] = /Tuned to busyBias = (\S+) and votes = (\d)\.\n/.exec(stdout);
  expect(stdout).toMatch(/^falseAlarmProbability +0\.0(1|099\d*) /m);
  const again = await run({ ...scenario, busyBias: Number(busyBias), votes: Number(votes) });
  expect(again.stdout).toBe(stdout.replace(line, ""));
});

test("--relative-error simulates until the interval is that narrow", async () => {
  const flags = "--method monte-carlo --relative-error 0.02 --format json".split(" ");
  const { value, low, high } = JSON.parse((await run({ scheme: "ordered-map" }, ...flags)).stdout).metrics
    .errorProbability;
  expect((high - low) / 2 / value).toBeLessThanOrEqual(0.02);
  expect((high - low) / 2 / value).toBeGreaterThan(0.005);
});

test.each([
  [{ priorFree: 1.5 }, [], /priorFree must be .*got 1\.5/],
  [{ sensors: 1e9 }, [], /sensors must be .* to 1,000,000/],
  [{}, ["--slots", "many"], /slots must be .*got "many"/],
  [{}, ["--seed", ""], /seed must be .*got ""/],
  [{}, ["--sampling", "slow"], /sampling must be .*got "slow"/],
  [{}, ["--format", "xml"], /table, json, csv/],
  [{ vary: { sensors: [2] } }, [], /an experiment.*sweep/],
])("%j with %j exits 2 with one line", async (scenario, flags, message) => {
  const { stdout, stderr, status } = await run(scenario, ...flags);
  expect({ stdout, status }).toEqual({ stdout: "", status: 2 });
  expect(stderr).toMatch(/^error: .*\n$/);
  expect(stderr).toMatch(message);
});
