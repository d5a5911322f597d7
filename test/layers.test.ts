// Has the linter read imports between all the folders of lib/, and compares what it refuses with the manual's table.
import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join, posix, sep } from "node:path";
import { expect, test } from "vitest";
import { repository, start } from "./support/cli.js";
import { temporaryFolder } from "./support/folders.js";

const read = (file) => readFileSync(join(repository, file), "utf8");
const topOf = (folder) => folder.split("/")[0];

const table = [...read("docs/architecture.md").matchAll(/^\| `(\w+)\/[\w/]*`/gm)].map(([, name]) => name);
const layers = [...new Set(table)];
const folders = readdirSync(join(repository, "lib"), { recursive: true })
  .filter((path) => !path.includes("."))
  .map((path) => path.replaceAll(sep, "/"));

const KEPT_APART = [
  ["model/signals", "model/ranking"],
  ["schemes/programmes", "schemes/baselines"],
  ["evaluation/exact", "evaluation/simulation"],
  ["evaluation/simulation", "evaluation/exact"],
];

/** Of the lines given for each folder, those that the linter refuses there, as "folder: line". */
async function refused(linesFor: (folder: string) => string[]) {
  const settings = ["biome.json", ".ci/layers.grit", ".gitignore"].map((file) => [file, read(file)]);
  const probes = folders.map((folder) => [`lib/${folder}/probe.ts`, linesFor(folder).join("\n")]);
  const cwd = temporaryFolder(Object.fromEntries([...settings, ...probes]));
  const biome = createRequire(import.meta.url).resolve("@biomejs/biome/bin/biome");
  const flags = ["--reporter=github", "--max-diagnostics=none"];
  const { stdout } = await start(process.execPath, [biome, "lint", ...flags], { cwd }).finished;
  return [...stdout.replaceAll(sep, "/").matchAll(/^::error .*lib\/(.*)\/probe\.ts,line=(\d+)/gm)]
    .map(([, folder, line]) => `${folder}: ${linesFor(folder)[line - 1]}`)
    .sort();
}

const listed = (linesFor) =>
  folders.flatMap((folder) => linesFor(folder).map((line) => `${folder}: ${line}`)).sort();

test("the table has every folder of lib/", () => {
  expect(layers.toSorted()).toEqual(folders.filter((folder) => folder === topOf(folder)).sort());
});

test("a folder may import from those above it in the table, and from no other", async () => {
  const importOf = (from, to) =>
    `import "./${posix.relative(from, `${to}/file.js`)}";`.replace("./../", "../");
  const isBelow = (from, to) =>
    layers.indexOf(topOf(to)) > layers.indexOf(topOf(from)) ||
    KEPT_APART.some(([one, other]) => from.startsWith(one) && to.startsWith(other));
  expect(await refused((from) => folders.map((to) => importOf(from, to)))).toEqual(
    listed((from) => folders.filter((to) => isBelow(from, to)).map((to) => importOf(from, to))),
  );
});

test("no folder goes round the table through the package's index, by any form of import", async () => {
  const lines = (folder) => {
    const index = JSON.stringify(posix.relative(folder, "index.js"));
    return [
      'import "ordered-sensing";',
      'import "ordered-sensing/core";',
      `export * from ${index};`,
      `export type { Row } from ${index};`,
      `export type Result = import(${index}).Result;`,
      `await import(${index});`,
    ];
  };
  expect(await refused(lines)).toEqual(listed(lines));
});

test("the numerical folders use nothing of Node, no console and no charting code", async () => {
  const lines = [
    'import "node:fs/promises";',
    'import "node:os";',
    'import "plotly.js-dist";',
    "console.log();",
    "process.exit();",
  ];
  const numerical = layers.slice(layers.indexOf("numerics"), layers.indexOf("experiments") + 1);
  expect(await refused(() => lines)).toEqual(
    listed((folder) => (numerical.includes(topOf(folder)) ? lines : [])),
  );
});

test("no other folder chooses a platform", async () => {
  const lines = (folder) => [`import "${posix.relative(folder, "platform/node.js")}";`];
  expect(await refused(lines)).toEqual(listed((folder) => (folder === "platform" ? [] : lines(folder))));
});
