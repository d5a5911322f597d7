// The notebooks of 0.2.1, as `init` copied them into users' projects.
import { mkdirSync, symlinkSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { expect, test } from "vitest";
import { repository } from "../support/cli.js";
import { temporaryFolder } from "../support/folders.js";
import { storedText } from "./stored.js";

const notebooks: Record<string, string[]> = JSON.parse(storedText("0.2.1/cells.json"));

test("every notebook's cells compile, with the kernel's compiler", () => {
  const scripts = Object.entries(notebooks).map(([name, cells]) => [`${name}.ts`, cells.join("\n")]);
  const folder = temporaryFolder(Object.fromEntries(scripts));
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(repository, join(folder, "node_modules/ordered-sensing"), "junction");
  const ts = createRequire(createRequire(import.meta.url).resolve("tslab"))("@tslab/typescript-for-tslab");
  const settings = {
    target: "es2022",
    lib: ["es2022"],
    module: "esnext",
    moduleResolution: "node",
    types: ["node"],
    typeRoots: [join(repository, "node_modules/@types")],
    esModuleInterop: true,
    declaration: true,
    skipLibCheck: true,
  };
  const { options } = ts.convertCompilerOptionsFromJson(settings, folder);
  const files = scripts.map(([name]) => join(folder, name));
  const faults = ts.getPreEmitDiagnostics(ts.createProgram(files, options));
  expect(ts.formatDiagnostics(faults, ts.createCompilerHost(options))).toBe("");
});
