import { readdirSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { repository } from "../support/cli.js";
import { temporaryFolder } from "../support/folders.js";
import { storedText } from "./stored.js";

const folder = join(repository, "test/release/program");
const files = readdirSync(folder).map((name) => join(folder, name));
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
])("the program compiles as %s", (_, load, compiler, settings) => {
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

test("program/figures.ts writes the files that it wrote then", async () => {
  const out = temporaryFolder();
  vi.stubEnv("ORDERED_SENSING_OUT", out);
  vi.spyOn(console, "log").mockImplementation(() => undefined);
  await import("./program/figures.js");
  const published = readdirSync(join(repository, "test/release/stored/published"), { recursive: true });
  const exported = ["bars.html", "table.csv", "table.md", "table.tex"];
  expect(readdirSync(out, { recursive: true })).toEqual(expect.arrayContaining([...published, ...exported]));
});

test("each scenario gives what it gave, within the width of the interval that it had", async () => {
  const { results } = await import("./program/scenarios.js");
  const released = JSON.parse(storedText("intervals.json"));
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
