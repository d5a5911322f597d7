// The commands and flags of 0.2.1, on the files that it wrote.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { evaluate } from "../../dist/index.js";
import { callCli } from "../support/call-cli.js";
import { rowsOf } from "../support/csv.js";
import { nearly, storedCopy, storedText } from "./stored.js";

const stored = (name) => storedText(`0.2.1/${name}`);

async function run(line) {
  const cwd = join(storedCopy(), "0.2.1");
  const outcome = await callCli(line.split(" "), cwd);
  expect(outcome.status, outcome.stderr).toBe(0);
  return { ...outcome, read: (name) => readFileSync(join(cwd, name), "utf8") };
}

test.each(Object.entries(JSON.parse(stored("flags.json"))))("%s keeps its flags", async (command, flags) => {
  const { stdout } = await run(`${command} --help`);
  expect(stdout.match(/--[a-z-]+/g)).toEqual(expect.arrayContaining(flags));
});

test("run prints every field that it printed for a tuned scenario, which runs again", async () => {
  const result = JSON.parse(stored("result.json"));
  expect(JSON.parse((await run("run scenario.json --format json")).stdout)).toMatchObject(nearly(result));
  expect(await evaluate(result.scenario)).toMatchObject(nearly(result));
  const csv = await run("run scenario.json --format csv");
  expect(rowsOf(csv.stdout)).toMatchObject(nearly(rowsOf(stored("result.csv"))));
});

test("replay prints every field that it printed", async () => {
  const { stdout } = await run("replay ../readings.csv --receivers synthetic-* --missing -200 --format json");
  const totals = JSON.parse(stored("replay.json"), (key, value) => (key === "warnings" ? undefined : value));
  expect(JSON.parse(stdout)).toMatchObject(nearly(totals));
});

test("a finished sweep is kept, and a half-finished one ends with the same rows", async () => {
  const finished = await run("sweep experiment.json --out finished");
  expect(finished.read("finished/results.csv")).toBe(stored("finished/results.csv"));
  const resumed = await run("sweep experiment.json --out half-finished");
  expect(rowsOf(resumed.read("half-finished/results.csv"))).toMatchObject(
    nearly(rowsOf(stored("finished/results.csv"))),
  );
});

test("a lesson's records reach the report whole", async () => {
  const report = (await run("report --from published --out report.html")).read("report.html");
  const record = (name) => JSON.parse(stored(`published/data/records/01-time-slot${name}.json`));
  const statements = record(".claims").claims.flatMap(({ claim, computed }) => [claim, computed]);
  const captions = [record(".figure").caption, record("-trace.figure").caption];
  const text = report.replace(/<\/?(sub|i)>/g, "").replaceAll("_", "");
  for (const expected of ["Figure 1. The time slot", ...captions, ...statements])
    expect(text.includes(expected.replaceAll("_", "")), expected).toBe(true);
});
