// Runs the library and the command line where addresses, WebAssembly or room on the disk are lacking.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { evaluate, sweep } from "../../dist/index.js";
import { preloading, repository, runCli, start, succeed } from "../support/cli.js";
import { linkedProject, temporaryFolder } from "../support/folders.js";

const main = join(repository, "dist/cli/main.js");
const EXPERIMENT = { vary: { sensors: [2, 3, 5], scheme: ["dp", "ordered-map", "dp-optimal"] } };
const SWEEP = ["sweep", "experiment.json", "--out", "out"];
const project = (files = {}) => temporaryFolder({ "experiment.json": JSON.stringify(EXPERIMENT), ...files });

/** Runs Node from a shell line, in which "$@" stands for it. */
const inShell = (line, args, cwd) =>
  start("sh", ["-c", line, "sh", process.execPath, ...args], { cwd }).finished;

test("without WebAssembly, the exact method gives the very same numbers", async () => {
  const program = `import { sweep } from "ordered-sensing";
    delete globalThis.WebAssembly;
    console.log(JSON.stringify(await sweep(${JSON.stringify(EXPERIMENT)}, { threads: 1 })));`;
  const printed = await succeed(process.execPath, ["try.mjs"], {
    cwd: linkedProject({ "try.mjs": program }),
  });
  expect(JSON.parse(printed)).toEqual(await sweep(EXPERIMENT, { threads: 1 }));
});

describe.runIf(process.platform === "linux")("on Linux", () => {
  test("under ulimit -v 4000000, both methods work on any number of threads", async () => {
    const simulation = { method: "monte-carlo", slots: 20_000 };
    const program = `import { evaluate, sweep } from "ordered-sensing";
      // On a clock that races, a short job seems long enough to share.
      const now = performance.now.bind(performance);
      performance.now = () => 1000 * now();
      let workers = 0;
      process.on("worker", () => workers++);
      const rows = await sweep(${JSON.stringify(EXPERIMENT)}, { threads: 256 });
      const simulated = [];
      for (const threads of [2, 3, 64]) simulated.push(await evaluate({}, { ...${JSON.stringify(simulation)}, threads }));
      console.log(JSON.stringify({ rows, simulated, workers }));`;
    const cwd = linkedProject({ "try.mjs": program });
    const { status, stdout, stderr } = await inShell('ulimit -v 4000000; "$@"', ["try.mjs"], cwd);
    expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
    const { rows, simulated, workers } = JSON.parse(stdout);
    expect(rows).toEqual(await sweep(EXPERIMENT, { threads: 1 }));
    expect(simulated).toEqual(Array(3).fill(await evaluate({}, simulation)));
    expect(workers).toBeGreaterThan(1);
    expect(workers).toBeLessThan(8);
  });

  test("a result that is printed to a full disk says so", async () => {
    const cwd = project({ "scenario.json": "{}" });
    const { status, stderr } = await inShell('"$@" > /dev/full', [main, "run", "scenario.json"], cwd);
    expect(stderr).toBe('error: cannot write "standard output": the disk is full\n');
    expect(status).toBe(2);
  });
});

test.each([
  ["ENOSPC", "the disk is full"],
  ["EROFS", "the disk is read-only"],
])("a sweep that meets %s names the file, and resumes with the points that it saved", async (code, cause) => {
  const failing = `const fs = require("node:fs");
    const append = fs.appendFileSync;
    let rows = 0;
    fs.appendFileSync = (path, text) => {
      append(path, ++rows > 2 ? text.slice(0, 30) : text);
      if (rows > 2) throw Object.assign(new Error("refused"), { code: "${code}" });
    };`;
  const cwd = project({ "failing.cjs": failing });
  const args = [...SWEEP, "--threads", "1"];
  const { stderr } = await runCli(args, { cwd, env: preloading(join(cwd, "failing.cjs")) });
  expect(stderr).toMatch(new RegExp(`^error: cannot write "out.*\\.log": ${cause}$`, "m"));
  expect((await runCli(args, { cwd })).stderr).toContain("2 of 9 points are already done");
  expect(readFileSync(join(cwd, "out/results.csv"), "utf8").trim().split("\n")).toHaveLength(10);
});
