import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { runTables } from "../../dist/deploy/tables.js";
import { design, drawSlots, evaluate, exportRule } from "../../dist/index.js";
import { startCli } from "../support/cli.js";
import { programsOf } from "../support/exported.js";
import { temporaryFolder } from "../support/folders.js";
import { LAPLACIAN } from "../support/scenarios.js";

test("the JSON tables state their scenario and metrics, and run as the library does", async () => {
  const path = join(temporaryFolder(), "rule.json");
  const centre = await design({ scheme: "ordered-map", snr: [0.5, 4, 1, 2], maxReports: 2, clip: 3 });
  await exportRule(centre, path, { slots: 2000 });
  const rule = JSON.parse(readFileSync(path, "utf8"));
  expect(rule).toMatchObject({ formatVersion: 1, scenario: centre.scenario });
  expect(rule.expectedMetrics).toEqual((await evaluate(centre.scenario, { slots: 2000 })).metrics);
  expect(rule.testVectors.length).toBeGreaterThan(3);
  const different = [...drawSlots(centre.scenario, { slots: 5000, seed: 8 })].filter(({ llrs }) => {
    const { decision, heard } = centre.run(llrs);
    const fromTables = runTables(rule.tables, llrs);
    return fromTables.decision !== Number(decision === "busy") || fromTables.reports !== heard.length;
  });
  expect(different.length).toBeLessThanOrEqual(5);
});

test("at the defaults the whole C file is under 64 kB, and gives the LLR's formula", async () => {
  const path = join(temporaryFolder(), "rule.c");
  await exportRule(await design(), path);
  expect(statSync(path).size).toBeLessThan(64_000);
  expect(readFileSync(path, "utf8")).toContain(`Y = ${1 / 3} T - ${1.5 * Math.log1p(2)}`);
});

test("a label stays text in both languages, and bad lines are named", async (context) => {
  const label = '*/ #error /* ??/\n"""); import os # coding: x \\ é\r\u0000';
  const programs = await programsOf(
    context,
    await design({ sensors: 2, scheme: "or", signal: { ...LAPLACIAN, label } }),
  );
  for (const run of programs) {
    expect(await run("-1 -1\n\n-1e999 inf\r\n")).toMatchObject({ status: 0, stdout: "free 2\nbusy 2\n" });
    expect(await run("1 2\n3\n")).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^line 2.* 2 numbers \(got 1\)\n$/),
    });
    expect(await run("1 nan\n")).toMatchObject({ status: 1, stdout: "" });
  }
});

test.each([
  [{ scheme: { label: "Mine", decide: () => "free" } }, "rule.c", /not one's own code \(got "Mine"\)$/],
  [{ fading: {} }, "rule.c", /^fading must be left out of an exported rule/],
  [{ access: { protocol: "timer" } }, "rule.py", /^access must be left out of an exported rule/],
  [{ traffic: { meanFree: 3, meanBusy: 3 } }, "rule.py", /^traffic must be left out of an exported rule/],
  [{}, "rule.h", /^path must be a file's name that ends in .c, .py or .json/],
])("%j as %s is refused, and nothing is written", async (scenario, name, message) => {
  const folder = temporaryFolder();
  await expect(exportRule(await design(scenario), join(folder, name))).rejects.toThrow(message);
  expect(readdirSync(folder)).toEqual([]);
});

test("design and run read a scenario from standard input", async () => {
  const cwd = temporaryFolder();
  const piped = (args, text) => {
    const { child, finished } = startCli(args, { cwd });
    child.stdin.end(text);
    return finished;
  };
  expect((await piped(["design", "-", "--out", "or.py"], '{"scheme": "or"}')).status).toBe(0);
  expect(readFileSync(join(cwd, "or.py"), "utf8")).toContain('# The fusion rule "OR"');
  const { stdout } = await piped(["run", "-", "--format", "json"], '{"sensors": 3, "scheme": "and"}');
  expect(JSON.parse(stdout).metrics.meanReports.value).toBe(3);
  expect((await piped(["run", "-"], "{oops")).stderr).toMatch(/cannot read standard input/);
});
