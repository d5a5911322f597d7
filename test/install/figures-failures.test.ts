import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { runCli, startCli } from "../support/cli.js";
import { temporaryFolder } from "../support/folders.js";
import { notebookOf } from "../support/notebooks.js";

const patiently = { timeout: 60_000, interval: 50 };

/** Stages a new table, starts a child process, and leaves both process ids in ../pids.json. */
const firstCell = `
import * as fs from "node:fs";
import { spawn } from "node:child_process";
fs.mkdirSync(process.env.ORDERED_SENSING_OUT + "/data");
fs.writeFileSync(process.env.ORDERED_SENSING_OUT + "/data/trial.csv", "new");
const child = spawn(process.execPath, ["-e", "setTimeout(() => {}, 100000)"], { stdio: "ignore" });
fs.writeFileSync("../pids.json", JSON.stringify([process.pid, child.pid]));`;

const spinning = 'await 0; fs.writeFileSync("../spinning", ""); for (;;) {}';

function isRunning(pid) {
  try {
    process.kill(pid, 0);
    // An orphan stays listed as a zombie until the system collects it.
    return process.platform !== "linux" || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, "utf8"));
  } catch {
    return false;
  }
}

function startTrial(lastCell, ...args) {
  const notebook = notebookOf("# Trial", firstCell, lastCell);
  const folder = temporaryFolder({ "notebooks/trial.ipynb": notebook, "data/trial.csv": "old" });
  const scratch = temporaryFolder();
  const run = startCli(["figures", "trial", ...args], {
    cwd: folder,
    env: { TMPDIR: scratch, TEMP: scratch },
  });
  onTestFinished(() => void run.child.kill("SIGKILL"));
  const pids = () => JSON.parse(readFileSync(join(folder, "pids.json"), "utf8"));
  return {
    ...run,
    folder,
    scratch,
    pids,
    spins: () => expect.poll(() => existsSync(join(folder, "spinning")), patiently).toBe(true),
    async expectNoTrace(expectedNotebook = notebook) {
      await expect.poll(() => pids().filter(isRunning), patiently).toEqual([]);
      expect(readFileSync(join(folder, "data/trial.csv"), "utf8")).toBe("old");
      expect(readFileSync(join(folder, "notebooks/trial.ipynb"), "utf8")).toBe(expectedNotebook);
      expect(readdirSync(scratch)).toEqual([]);
    },
  };
}

test.each([
  [
    "bad input in a cell",
    'import { progressBar } from "ordered-sensing"; progressBar(null)',
    "): InputError: label must be text (got null)",
  ],
  ["a type error", 'const count: number = "ten"', "1:7 - Type 'string' is not assignable to type 'number'."],
  [
    "a rejection that nothing awaits",
    'void Promise.reject(new Error("lost")); await new Promise(() => {})',
    "Error: lost",
  ],
  ["a dead kernel", "process.exit(7)", "the kernel died (exit status 7)"],
])("%s is named with its notebook and cell, and leaves no trace", async (_, cell, cause) => {
  const trial = startTrial(cell);
  const { status, stderr } = await trial.finished;
  expect(status).toBe(1);
  const lines = stderr.trimEnd().split("\n");
  expect(lines).toEqual([
    expect.stringContaining("trial, cell 3 ("),
    expect.stringMatching(/^error: .*trial$/),
  ]);
  expect(lines[0].slice(-cause.length)).toBe(cause);
  await trial.expectNoTrace();
});

test("a cell that never ends is timed out", async () => {
  const folder = temporaryFolder({ "notebooks/trial.ipynb": notebookOf("for (;;) {}") });
  const { status, stderr } = await runCli(["figures", "trial", "--timeout", "0.5"], { cwd: folder });
  expect(status).toBe(1);
  expect(stderr).toContain("trial, cell 1 (for (;;) {}): timed out after 0.5 s");
});

test.skipIf(process.platform === "win32")("Ctrl-C names the cell and leaves no trace", async () => {
  const trial = startTrial(spinning);
  await trial.spins();
  trial.child.kill("SIGINT");
  const { status, stderr } = await trial.finished;
  expect(status).toBe(1);
  expect(stderr).toMatch(/trial, cell 3 \(.*\): interrupted/);
  await trial.expectNoTrace();
});

test("the kernel has a private key and loopback ports, and ends when its runner is killed", async () => {
  const trial = startTrial(spinning);
  await trial.spins();
  const file = join(trial.scratch, readdirSync(trial.scratch)[0], "connection.json");
  const connection = JSON.parse(readFileSync(file, "utf8"));
  expect(connection).toMatchObject({ ip: "127.0.0.1", key: expect.stringMatching(/^[0-9a-f]{64}$/) });
  if (process.platform !== "win32") expect(statSync(file).mode & 0o077).toBe(0);
  expect(trial.pids().filter(isRunning)).toHaveLength(2);
  trial.child.kill("SIGKILL");
  await trial.expectNoTrace();
});

test("a notebook that is edited while it runs keeps the edit", async () => {
  const trial = startTrial('fs.writeFileSync("../spinning", ""); while (fs.existsSync("../spinning")) {}');
  await trial.spins();
  const edited = notebookOf("# Edited");
  writeFileSync(join(trial.folder, "notebooks/trial.ipynb"), edited);
  rmSync(join(trial.folder, "spinning"));
  expect((await trial.finished).stderr).toContain("the file changed during the run");
  await trial.expectNoTrace(edited);
});
