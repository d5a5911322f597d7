import { readdirSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { repository } from "../support/cli.js";
import { temporaryFolder } from "../support/folders.js";
import { storedText } from "./stored.js";

const files = ["program", "program-0.2"]
  .map((name) => join(repository, "test/release", name))
  .flatMap((folder) => readdirSync(folder).map((name) => join(folder, name)));
const require = createRequire(import.meta.url);

// tslab is not strict, and writes the declarations of a cell's variables for the next cell.
test.each([
  ["a strict script", require, "typescript", { strict: true, module: "nodenext" }],
  [
    "a notebook cell",
    createRequire(require.resolve("tslab")),
    "@tslab/typescript-for-tslab",
    { module: "esnext", moduleResolution: "node", esModuleInterop: true, declaration: true },
  ],
])("the programs compile as %s", (_, load, compiler, settings) => {
  const ts = load(compiler);
  const common = { target: "es2022", lib: ["es2022"], types: ["node"], skipLibCheck: true };
  const { options } = ts.convertCompilerOptionsFromJson({ ...common, ...settings }, repository);
  const faults = ts.getPreEmitDiagnostics(ts.createProgram(files, options));
  expect(ts.formatDiagnostics(faults, ts.createCompilerHost(options))).toBe("");
});

test.each(["types", "experiments", "measurements"])(
  "program/%s.ts meets its own assertions",
  async (name) => {
    await expect(import(`./program/${name}.ts`)).resolves.toBeDefined();
  },
);

test("program-0.2/calls.ts meets its own assertions", async () => {
  await expect(import("./program-0.2/calls.js")).resolves.toBeDefined();
});

test("program/figures.ts writes the files that it wrote then", async () => {
  const out = temporaryFolder();
  vi.stubEnv("ORDERED_SENSING_OUT", out);
  vi.spyOn(console, "log").mockImplementation(() => undefined);
  await import("./program/figures.js");
  const published = readdirSync(join(repository, "test/release/stored/published"), { recursive: true });
  const exported = ["bars.html", "table.csv", "table.md", "table.tex"];
  expect(readdirSync(out, { recursive: true })).toEqual(expect.arrayContaining([...published, ...exported]));
});

test.each([
  ["0.1.0", () => import("./program/scenarios.js"), "intervals.json"],
  ["0.2.1", () => import("./program-0.2/scenarios.js"), "0.2.1/intervals.json"],
])("each scenario of %s gives what it gave, within the width of its interval", async (_, run, file) => {
  const { results } = await run();
  const released = JSON.parse(storedText(file));
  expect(Object.keys(results)).toEqual(Object.keys(released));
  for (const [name, { metrics }] of Object.entries(results)) {
    for (const [metric, [low, high]] of Object.entries(released[name])) {
      const margin = high - low + 0.002 * Math.abs(high);
      expect
        .soft(metrics[metric].value, `${name}: ${metric}`)
        .toSatisfy((value) => value >= low - margin && value <= high + margin);
    }
  }
});
