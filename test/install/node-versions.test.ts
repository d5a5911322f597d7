// Runs what a new user runs first on each Node that the package admits. The npm package `node` holds the binaries.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { evaluate } from "../../dist/index.js";
import { repository, start, succeed } from "../support/cli.js";
import { linkedProject } from "../support/folders.js";
import { outputsOf } from "../support/notebooks.js";
import { folderWithPackages } from "../support/npm.js";

const NOTEBOOK = "08-thresholds";
const read = (...path) => readFileSync(join(...path), "utf8");

/** The first version of each range that `engines` admits. */
const [oldest, ...otherFirsts] = JSON.parse(read(repository, "package.json")).engines.node.match(/[\d.]+/g);
const [, sample] = /^```ts\n(.*?)^```/ms.exec(read(repository, "README.md"));

/** How a file of each format starts. */
const FORMATS = {
  svg: /^<svg /,
  png: /^.PNG/,
  pdf: /^%PDF-/,
  html: /^<!doctype html>/i,
  tex: /^(%.*\n)*.*\\begin\{tikzpicture\}/s,
};

async function nodeOf(version) {
  return join(await folderWithPackages(`node@${version}`), "node_modules/node/bin/node");
}

/** Runs a version of Node in a new project that holds these files. */
async function runOn(version, files, ...args) {
  const node = await nodeOf(version);
  expect(await succeed(node, ["--version"])).toMatch(new RegExp(`^v${version}\\b`));
  const cwd = linkedProject(files);
  const { status, stdout, stderr } = await start(node, args, { cwd }).finished;
  expect(status, stderr).toBe(0);
  return { cwd, stdout, stderr };
}

// 22.12 itself warns on standard error that it requires an ES module.
test.each(otherFirsts)("the README's first sample runs on Node %s", async (version) => {
  expect((await runOn(version, { "try.mjs": sample }, "try.mjs")).stdout).toMatch(/\d/);
});

describe.each([oldest, "22", "24", "26"])("on Node %s", (version) => {
  const run = (files, ...args) => runOn(version, files, ...args);

  test("the README's first sample runs as it stands", async () => {
    const { stdout, stderr } = await run({ "try.mjs": sample }, "try.mjs");
    expect({ stdout, stderr }).toEqual({ stdout: expect.stringMatching(/\d/), stderr: "" });
  });

  test.each(Object.entries(FORMATS))("%s can be a process's first export", async (format, opening) => {
    const code = `import { exportFigure, lineChart } from "ordered-sensing";
      await exportFigure(lineChart([{ x: 1, y: 2 }, { x: 2, y: 3 }], { x: "x", y: "y" }), "first.${format}");`;
    const { cwd, stderr } = await run({ "try.mjs": code }, "try.mjs");
    expect(stderr).toBe("");
    expect(read(cwd, `first.${format}`)).toMatch(opening);
  });

  test("two threads count what one thread counts here", async () => {
    const request = [{ scheme: "ordered-map" }, { method: "monte-carlo", slots: 1e6, threads: 2 }];
    const code = `import { evaluate } from "ordered-sensing";
      // On a clock that races, a short job seems long enough to share.
      const now = performance.now.bind(performance);
      performance.now = () => 1000 * now();
      let workers = 0;
      process.on("worker", () => workers++);
      const { reportDistribution } = await evaluate(...${JSON.stringify(request)});
      console.log(JSON.stringify({ reportDistribution, threaded: workers > 0 }));`;
    const { stdout } = await run({ "try.mjs": code }, "try.mjs");
    const { reportDistribution } = await evaluate(request[0], { ...request[1], threads: 1 });
    expect(JSON.parse(stdout)).toEqual({ reportDistribution, threaded: true });
  });

  test.runIf(process.platform === "linux")(
    "a sweep runs on many threads under ulimit -v 4000000",
    async () => {
      const code = `import { sweep } from "ordered-sensing";
      const now = performance.now.bind(performance);
      performance.now = () => 1000 * now();
      const rows = await sweep({ vary: { sensors: [2, 3, 4, 5, 6, 7, 8, 10] } }, { threads: 64 });
      console.log(rows.at(-1).errorProbability);`;
      const limited = ["-c", 'ulimit -v 4000000; "$0" try.mjs', await nodeOf(version)];
      const printed = await succeed("sh", limited, { cwd: linkedProject({ "try.mjs": code }) });
      expect(Number(printed)).toBeCloseTo((await evaluate()).metrics.errorProbability.value, 9);
    },
  );

  test("a notebook runs, and shows and exports its figure", async () => {
    const { cwd } = await run({}, join(repository, "dist/cli/main.js"), "figures", NOTEBOOK);
    const outputs = outputsOf(cwd, "notebooks", `${NOTEBOOK}.ipynb`).flat();
    expect(outputs.filter(({ name }) => name === "stderr")).toEqual([]);
    expect(outputs.some(({ data }) => data?.["image/png"])).toBe(true);
    expect(read(cwd, "figures", `${NOTEBOOK}.pdf`)).toMatch(FORMATS.pdf);
  });
});
