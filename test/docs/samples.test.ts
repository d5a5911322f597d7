/** The README's and the manual's TypeScript samples, run as a user's project would run them. */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { asProgram } from "../support/as-program.js";
import { repository } from "../support/cli.js";
import { linkedProject } from "../support/folders.js";
import { brokenLinks } from "../support/links.js";

const pages = ["README.md", ...readdirSync(join(repository, "docs")).map((name) => `docs/${name}`)];

const samples = pages.flatMap((page) =>
  [...readFileSync(join(repository, page), "utf8").matchAll(/^```ts\n(.*?)^```/gms)].map(([, code], i) => ({
    name: `${page.replace("/", "-")}-${i + 1}`,
    code,
  })),
);

test("every sample passes a strict type check", () => {
  expect(samples.length).toBeGreaterThan(10);
  const files = Object.fromEntries(samples.map(({ name, code }) => [`${name}.mts`, code]));
  const folder = linkedProject(files);
  const program = ts.createProgram(
    Object.keys(files).map((name) => join(folder, name)),
    { strict: true, skipLibCheck: true, module: ts.ModuleKind.NodeNext, target: ts.ScriptTarget.ES2022 },
  );
  const faults = ts
    .getPreEmitDiagnostics(program)
    .map(
      ({ file, messageText }) => `${file?.fileName}: ${ts.flattenDiagnosticMessageText(messageText, " ")}`,
    );
  expect(faults).toEqual([]);
});

test.each(samples)("$name runs, and prints or writes something", async ({ code }) => {
  const compilerOptions = { module: ts.ModuleKind.ESNext, target: ts.ScriptTarget.ES2022 };
  const cwd = linkedProject({ "try.mjs": ts.transpileModule(code, { compilerOptions }).outputText });
  const { status, stdout, stderr } = await asProgram(cwd, () => import(join(cwd, "try.mjs")));
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  expect(stdout).not.toMatch(/NaN|undefined/);
  expect(stdout !== "" || readdirSync(cwd).length > 2).toBe(true);
});

test("every link between pages leads to a file, and to a heading in it", () => {
  expect(brokenLinks(repository)).toEqual([]);
});
