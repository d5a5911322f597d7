import { cpSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, test } from "vitest";
import { repository, runCli, start } from "../support/cli.js";
import { temporaryFolder } from "../support/folders.js";
import { notebookOf, outputsOf, snapshot } from "../support/notebooks.js";

const tour = notebookOf(
  'import * as fs from "node:fs"; import { themed } from "ordered-sensing";',
  'const figure = themed({ data: [] }); fs.writeFileSync("beside.txt", "");',
  'fs.readFileSync("../data/examples/readings.csv", "utf8")',
);

/** A project with this build in its node_modules, holding one small notebook and one example. */
function installedCopy(files = {}) {
  const project = temporaryFolder({
    "node_modules/ordered-sensing/notebooks/01-tour.ipynb": tour,
    "node_modules/ordered-sensing/data/examples/readings.csv": "example",
    "a-file": "",
    ...files,
  });
  const root = join(project, "node_modules/ordered-sensing");
  for (const part of ["dist", "package.json"])
    cpSync(join(repository, part), join(root, part), { recursive: true });
  symlinkSync(join(repository, "node_modules"), join(root, "node_modules"), "junction");
  const cli = (...args) =>
    start(process.execPath, [join(root, "dist/cli/main.js"), ...args], { cwd: project }).finished;
  return { project, root, cli };
}

test("init copies the notebooks and examples, and overwrites nothing", async () => {
  const { project, cli } = installedCopy();
  expect((await cli("init", "my study")).stdout).toContain("Copied 2 files");
  const study = join(project, "my study");
  expect(readFileSync(join(study, "notebooks/01-tour.ipynb"), "utf8")).toBe(tour);
  expect(readFileSync(join(study, "data/examples/readings.csv"), "utf8")).toBe("example");

  writeFileSync(join(study, "notebooks/01-tour.ipynb"), "my edits");
  const before = snapshot(study);
  expect((await cli("init", "my study")).stdout).toContain("left 2 that were already there");
  expect(snapshot(study)).toEqual(before);
  expect(await cli("init", "a-file")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/not a folder\n$/),
  });
});

const { overrides } = JSON.parse(readFileSync(join(repository, "package.json"), "utf8"));
const projectFileIn = (...path) => JSON.parse(readFileSync(join(...path, "package.json"), "utf8"));

test.each([
  ["file:packed.tgz", { dependencies: { "ordered-sensing": "file:../packed.tgz" } }],
  ["git+file:///kept.git", { dependencies: { "ordered-sensing": "git+file:///kept.git" } }],
  ["file:deleted.tgz", {}],
])("installed from %s, init writes a package.json that asks for nothing else", async (source, listed) => {
  const host = JSON.stringify({ dependencies: { "ordered-sensing": source } });
  const { project, cli } = installedCopy({ "package.json": host, "packed.tgz": "" });
  expect((await cli("init", "study")).stdout).toContain("Wrote package.json");
  expect(projectFileIn(project, "study")).toEqual({ private: true, ...listed, overrides });
});

test("init . keeps the project's package.json, and gives commands that can be pasted", async () => {
  const { project, cli } = installedCopy({ "package.json": "{}" });
  const { stdout } = await cli("init", ".");
  expect(stdout).toMatch(/^Copied 2 files to this folder\.\n/);
  expect(stdout.match(/(?<=^ {2})\S.*?(?= +#)/gm)).toEqual([
    `npm pkg set overrides.xlsx=${overrides.xlsx}`,
    "npm install",
    "npx ordered-sensing lab",
    "npx ordered-sensing figures",
  ]);
  expect(projectFileIn(project)).toEqual({});
});

test("from a checkout, init writes a package.json that leads back to it", async () => {
  const cwd = temporaryFolder();
  expect((await runCli(["init", "."], { cwd })).stdout).toMatch(/^ {2}npm install +#/m);
  const source = projectFileIn(cwd).dependencies["ordered-sensing"];
  expect(resolve(cwd, source.replace(/^file:/, ""))).toBe(resolve(repository));
});

test("figures runs the package's notebooks in the output folder, and later the user's edit of them", async () => {
  const { root, cli } = installedCopy();
  const out = temporaryFolder();
  const before = snapshot(join(root, "notebooks"));
  const first = await cli("figures", "--out", out);
  expect(first.status, first.stderr).toBe(0);
  expect(outputsOf(out, "notebooks/01-tour.ipynb")[2][0].text).toEqual(["example\n"]);
  expect(snapshot(join(root, "notebooks"))).toEqual(before);

  writeFileSync(join(out, "notebooks/01-tour.ipynb"), notebookOf("6 * 7"));
  await cli("figures", "01", "--out", out);
  expect(outputsOf(out, "notebooks/01-tour.ipynb")[0][0].text).toEqual(["42\n"]);
});
