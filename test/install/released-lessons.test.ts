// Runs two notebooks of 0.2.1. test/release/ holds their cells, and compiles them all.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { storedText } from "../release/stored.js";
import { runCli } from "../support/cli.js";
import { temporaryFolder } from "../support/folders.js";
import { notebookOf } from "../support/notebooks.js";

const notebooks: Record<string, string[]> = JSON.parse(storedText("0.2.1/cells.json"));

test("the first released lessons run to their end, and publish their figures", async () => {
  const names = ["00-start-here", "01-time-slot"];
  const files = names.map((name) => [`notebooks/${name}.ipynb`, notebookOf(...notebooks[name])]);
  const cwd = temporaryFolder(Object.fromEntries(files));
  const { status, stderr } = await runCli(["figures", ...names], { cwd });
  expect(status, stderr).toBe(0);
  const figures = readdirSync(join(cwd, "figures")).map((file) => file.replace(/^my-/, ""));
  expect(figures).toEqual(expect.arrayContaining(names.map((name) => `${name}.pdf`)));
});
