// Every command and flag of 0.1.0, on the files that it wrote. `init` and `lab` are run in test/cli/.
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { evaluate } from "../../dist/index.js";
import { callCli } from "../support/call-cli.js";
import { repository, runCli } from "../support/cli.js";
import { rowsOf } from "../support/csv.js";
import { temporaryFolder } from "../support/folders.js";
import { notebookOf, outputsOf, snapshot } from "../support/notebooks.js";
import { nearly, storedCopy, storedText } from "./stored.js";

async function run(line, cwd = storedCopy()) {
  const outcome = await callCli(line.split(" "), cwd);
  expect(outcome.status, outcome.stderr).toBe(0);
  return outcome;
}

const read = (...path) => readFileSync(join(...path), "utf8");

test("run prints every field that it printed, and a stored result's scenario runs again", async () => {
  const stored = JSON.parse(storedText("result.json"));
  const json = await run("run scenario.json --format json");
  const csv = await run("run scenario.json --format csv");
  const table = await run(
    "run scenario.json --format table --method monte-carlo --slots 2e4 --relative-error 0.2 --seed 3 --threads 1",
  );
  expect(JSON.parse(json.stdout)).toMatchObject(nearly(stored));
  expect(await evaluate(stored.scenario)).toMatchObject(nearly(stored));
  expect(rowsOf(csv.stdout)).toMatchObject(nearly(rowsOf(storedText("result.csv"))));
  for (const metric of Object.keys(stored.metrics)) expect(table.stdout).toContain(`\n${metric} `);
});

test("replay prints every field and decision that it printed", async () => {
  const line =
    "replay readings.csv --scenario replay-scenario.json --calibrate readings.csv --unit dB --ignore synthetic-4";
  const json = await run(`${line} --format json`);
  const csv = await run(`${line} --format csv`);
  const table = await run(`${line} --format table`);
  const stored = JSON.parse(storedText("replay.json"), (key, value) =>
    key === "warnings" ? undefined : value,
  );
  expect(JSON.parse(json.stdout)).toMatchObject({ ...nearly(stored), warnings: expect.any(Array) });
  expect(rowsOf(csv.stdout)).toMatchObject(rowsOf(storedText("replay.csv")));
  expect(table.stdout).toContain(`${stored.misses} of ${stored.busySlots}`);
});

test("a finished sweep is kept as it is, and the command says which version computed it", async () => {
  const cwd = storedCopy();
  const before = snapshot(cwd);
  const { stdout } = await run("sweep experiment.json --out finished --threads 1", cwd);
  expect(stdout).toMatch(/holds 4 points\. Version 0\.1\.0 computed them.*another --out/);
  expect(snapshot(cwd)).toEqual(before);
});

test.each([
  ["other options", "--method monte-carlo --slots 2000 --relative-error 0.5 --seed 2", ""],
  ["edited results", "--shard 1/1", "my notes\n"],
])("with %s, a finished sweep is copied before it is replaced", async (_, flags, edit) => {
  const cwd = storedCopy();
  const results = storedText("finished/results.csv") + edit;
  writeFileSync(join(cwd, "finished/results.csv"), results);
  const { stderr } = await run(`sweep experiment.json --out finished ${flags}`, cwd);
  const [, copy] = /a copy is kept in (.*)\.\n/.exec(stderr);
  expect(read(cwd, copy, "results.csv")).toBe(results);
  expect(read(cwd, copy, "record.json")).toBe(storedText("finished/record.json"));
  expect(JSON.parse(read(cwd, "finished/record.json")).packageVersion).not.toBe("0.1.0");
});

test("a half-finished sweep is left intact, the command says so, and all its points are computed", async () => {
  const cwd = storedCopy();
  const before = snapshot(join(cwd, "half-finished/progress"));
  const { stderr } = await run("sweep experiment.json --out half-finished", cwd);
  expect(stderr).toMatch(
    /^warning: half-finished.progress.\w+ holds an unfinished sweep .* left intact\.\n$/,
  );
  expect(snapshot(join(cwd, "half-finished/progress"))).toEqual(before);
  expect(rowsOf(read(cwd, "half-finished/results.csv"))).toMatchObject(
    nearly(rowsOf(storedText("finished/results.csv"))),
  );
  const { packageVersion, fingerprint, resultsSha256, ...request } = JSON.parse(
    storedText("finished/record.json"),
  );
  expect(JSON.parse(read(cwd, "half-finished/record.json"))).toMatchObject(request);
});

test("stored figure and claim records reach the report, the gallery and the page of claims", async () => {
  const cwd = storedCopy();
  const project = temporaryFolder({ "notebooks/one.ipynb": notebookOf("6 * 7") });
  const out = join(cwd, "published");
  await run("report --from published --out report.html --title Earlier", cwd);
  const flags = ["--out", out, "--jobs", "1", "--timeout", "300"];
  const figures = await runCli(["figures", "one", ...flags], { cwd: project });
  expect(figures.status, figures.stderr).toBe(0);
  expect(outputsOf(out, "notebooks/one.ipynb")[0][0].text).toEqual(["42\n"]);
  expect(read(out, "figures/README.md")).toContain("mine.svg");
  const report = read(cwd, "report.html");
  for (const text of ["Earlier", "Errors."]) expect(report.includes(text), text).toBe(true);
  for (const page of [report, read(out, "docs/claims.md")]) {
    for (const text of ["Errors fall", "not by 4 sensors"]) expect(page.includes(text), text).toBe(true);
  }
});

test("the paths that users' kernels, editors and scripts name are still there", async () => {
  const home = temporaryFolder();
  vi.stubEnv("JUPYTER_DATA_DIR", home);
  await run("kernel", home);
  const { argv } = JSON.parse(read(home, "kernels/ordered-sensing/kernel.json"));
  expect(argv[1]).toBe(join(repository, "dist/notebook/kernel/tslab-kernel.js"));
  expect(existsSync(argv[1])).toBe(true);
  expect(readdirSync(join(repository, "data/schema"))).toEqual(
    expect.arrayContaining(["experiment.schema.json", "scenario.schema.json"]),
  );
  const examples = ["baselines-sweep", "paper", "sensors-sweep", "shadowed", "unequal-sensors"];
  expect(readdirSync(join(repository, "data/examples"))).toEqual(
    expect.arrayContaining(examples.map((name) => `${name}.json`)),
  );
});
