import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { sweep } from "../../dist/index.js";
import { callCli } from "../support/call-cli.js";
import { preloading, runCli, start, startCli } from "../support/cli.js";
import { rowsOf } from "../support/csv.js";
import { temporaryFolder } from "../support/folders.js";
import { requireProgram } from "../support/programs.js";

const experiment = { base: { snr: 1 }, vary: { sensors: [4, 6, 8], scheme: ["majority", "ordered-map"] } };

/** A folder with an experiment file, and ways to sweep it and to look at what that leaves. */
function bench(content = experiment, slots = "2000") {
  const cwd = temporaryFolder({ "e.json": JSON.stringify(content) });
  const args = (out, ...flags) => [
    "sweep",
    "e.json",
    "--out",
    out,
    "--method",
    "monte-carlo",
    "--slots",
    slots,
    "--threads",
    "1",
    ...flags,
  ];
  const run = (...given) => callCli(args(...given), cwd);
  const spawn = (...given) => startCli(args(...given), { cwd });
  const files = (out) =>
    Object.fromEntries(
      readdirSync(join(cwd, out), { recursive: true, withFileTypes: true }).map((entry) => {
        const path = join(entry.parentPath, entry.name);
        return [entry.name, entry.isFile() ? readFileSync(path, "utf8") : "a folder"];
      }),
    );
  const journals = (out) =>
    readdirSync(join(cwd, out), { recursive: true })
      .filter((name) => name.endsWith(".log"))
      .map((name) => join(cwd, out, name));
  return { cwd, spawn, run, files, journals };
}

test("results.csv holds the library's rows, and the record says how they were made", async () => {
  const { run, files } = bench();
  expect(await run("out", "--seed", "3", "--sampling", "literal")).toMatchObject({ status: 0, stderr: "" });
  const { "results.csv": csv, "record.json": record, ...others } = files("out");
  expect(others).toEqual({});
  const options = { method: "monte-carlo", slots: 2000, seed: 3, sampling: "literal" };
  expect(rowsOf(csv)).toEqual(await sweep(experiment, options));
  const { version } = JSON.parse(readFileSync(new URL("../../package.json", import.meta.url), "utf8"));
  expect(JSON.parse(record)).toMatchObject({
    formatVersion: 1,
    packageVersion: version,
    experiment,
    ...options,
  });
});

test("after SIGKILL the same command resumes, and ends with the bytes of an unbroken run", async () => {
  const { spawn, run, files, journals } = bench(experiment, "4e5");
  const killed = spawn("out");
  await vi.waitFor(() => expect(readFileSync(journals("out")[0], "utf8")).toContain("\n"), {
    timeout: 100_000,
    interval: 5,
  });
  killed.child.kill("SIGKILL");
  expect((await killed.finished).signal).toBe("SIGKILL");
  expect(files("out")["results.csv"]).toBeUndefined();

  const resumed = await run("out", "--threads", "2");
  await run("unbroken");
  expect(resumed.stderr).toMatch(/^[1-5] of 6 points are already done/);
  expect(files("out")).toEqual(files("unbroken"));
});

test("saved rows are reused, but not one that was cut short or damaged", async () => {
  const { run, files, journals } = bench();
  await run("out", "--shard", "1/2");
  await run("unbroken");
  const [journal] = journals("out");
  writeFileSync(journal, readFileSync(journal, "utf8").replace("0.", "1.").slice(0, -20));
  expect((await run("out")).stderr).toMatch(/^1 of 6 points/);
  expect(files("out")).toEqual(files("unbroken"));
});

test("shards merge to the same bytes, whether run together or copied from separate folders", async () => {
  const { cwd, spawn, run, files } = bench();
  const shards = ["1/3", "2/3", "3/3"];
  const together = await Promise.all(shards.map((shard) => spawn("together", "--shard", shard).finished));
  expect(together.map(({ status }) => status)).toEqual([0, 0, 0]);
  await run("unbroken");
  await run("a", "--shard", "1/2");
  await run("b", "--shard", "2/2");
  expect(files("together")).toEqual(files("unbroken"));

  expect(files("a")["results.csv"]).toBeUndefined();
  cpSync(join(cwd, "b"), join(cwd, "a"), { recursive: true });
  expect((await run("a")).stderr).toMatch(/^6 of 6 points/);
  expect(files("a")).toEqual(files("unbroken"));
});

test("a changed experiment or option reuses nothing, and edited results are made again", async () => {
  const { cwd, run, files } = bench();
  await run("finished");
  await run("half", "--shard", "1/2");
  await run("seed", "--seed", "2");
  await run("sampling", "--sampling", "literal");
  const first = files("finished");
  writeFileSync(join(cwd, "finished/results.csv"), "edited");
  for (const out of ["finished", "seed", "sampling"]) {
    await run(out);
    expect(files(out), out).toEqual(first);
  }

  writeFileSync(join(cwd, "e.json"), JSON.stringify({ ...experiment, base: { snr: 3 } }));
  for (const out of ["finished", "half", "fresh"]) await run(out);
  expect(files("fresh")["results.csv"]).not.toBe(first["results.csv"]);
  expect(files("finished")).toEqual(files("fresh"));
  expect(files("half")).toMatchObject(files("fresh"));
});

// Like NFS, bindfs hides a file that is deleted while open, and its folder then cannot be removed.
test("on a network-like disk, a sweep and its shards end cleanly", async (context) => {
  const [bindfs, fusermount] = ["bindfs", "fusermount"].map((name) => requireProgram(context, name));
  const { cwd, spawn, files } = bench();
  const disk = join(cwd, "disk");
  mkdirSync(disk);
  const mount = await start(bindfs, ["--no-allow-other", temporaryFolder(), disk]).finished;
  if (mount.status !== 0) context.skip(`this machine cannot mount a FUSE disk: ${mount.stderr}`);
  context.onTestFinished(() => start(fusermount, ["-uz", disk]).finished);

  const shards = ["1/2", "2/2"].map((shard) => spawn("disk/shards", "--shard", shard));
  const outcomes = await Promise.all([spawn("disk/whole"), ...shards].map(({ finished }) => finished));
  expect(outcomes.map(({ status }) => status)).toEqual([0, 0, 0]);
  expect(Object.keys(files("disk/whole")).sort()).toEqual(["record.json", "results.csv"]);
  expect(files("disk/shards")).toMatchObject(files("disk/whole"));
});

test("if Excel holds results.csv, the command says so, and no point is lost", async () => {
  const cwd = temporaryFolder({
    "e.json": JSON.stringify({ vary: { scheme: ["or", "and"] } }),
    "out/results.csv": "open in Excel",
    "windows.cjs": `const files = require("node:fs/promises");
      const { rename } = files;
      const refusal = Object.assign(new Error("operation not permitted"), { code: "EPERM" });
      files.rename = (from, to) => (to.endsWith(".csv") ? Promise.reject(refusal) : rename(from, to));
      require("node:timers/promises").setTimeout = async () => {};`,
  });
  const args = ["sweep", "e.json", "--out", "out"];
  const held = await runCli(args, { cwd, env: preloading(join(cwd, "windows.cjs")) });
  expect(held.status).toBe(2);
  expect(held.stderr).toMatch(
    /\nerror: cannot write "out.+results\.csv": .*Excel.*close it and run again\n$/,
  );
  expect(readFileSync(join(cwd, "out/results.csv"), "utf8")).toBe("open in Excel");

  expect((await callCli(args, cwd)).stderr).toContain("2 of 2 points are already done");
  expect(readdirSync(join(cwd, "out")).sort()).toEqual(["record.json", "results.csv"]);
});

test("a folder written by a newer format is left alone", async () => {
  const { cwd, run } = bench();
  writeFileSync(join(cwd, "record.json"), '{"formatVersion": 2}');
  expect(await run(".")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/upgrade ordered-sensing/),
  });
  expect(readdirSync(cwd).sort()).toEqual(["e.json", "record.json"]);
});

test.each([
  [{ vary: { priorFree: [0.5, 1.5] } }, ["out"], /priorFree must be .*at the point priorFree = 1\.5/],
  [experiment, ["out", "--shard", "0/2"], /--shard must be i\/n with i from 1 to n/],
  [experiment, ["e.json"], /cannot write .* is a file/],
])("bad input exits 2 with one line, and writes nothing (%#)", async (content, args, message) => {
  const { cwd, run } = bench(content);
  const { status, stderr } = await run(...args);
  expect(status).toBe(2);
  expect(stderr).toMatch(/^error: .*\n$/);
  expect(stderr).toMatch(message);
  expect(existsSync(join(cwd, "out"))).toBe(false);
});
