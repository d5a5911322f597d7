// Each way in which a running notebook can fail takes a kernel: see test/install/figures-failures.test.ts.
import { expect, test } from "vitest";
import { runCli } from "../support/cli.js";
import { temporaryFolder } from "../support/folders.js";
import { notebookOf } from "../support/notebooks.js";

test.each([
  [["trail"], 'there is no notebook "trail": did you mean "trial"?'],
  [["../trial"], 'there is no notebook "../trial"'],
  [["cut"], "cut.ipynb must be a notebook, saved as JSON"],
  [["newer"], "newer.ipynb must be a notebook (nbformat: must be 4)"],
  [["python"], 'python.ipynb must be in TypeScript (got "python")'],
  [["trial", "--jobs", "0"], '--jobs must be a whole number of at least 1 (got "0")'],
  [["trial", "--timeout", "soon"], "--timeout must be above 0"],
  [["trial", "--out", "a-file"], "--out must be a folder that can be written"],
])("figures %j is refused in one line", async (args, message) => {
  const folder = temporaryFolder({
    "notebooks/trial.ipynb": notebookOf("1"),
    "notebooks/cut.ipynb": notebookOf("1").slice(0, 30),
    "notebooks/newer.ipynb": '{"nbformat": 5, "cells": []}',
    "notebooks/python.ipynb":
      '{"nbformat": 4, "cells": [], "metadata": {"kernelspec": {"language": "python"}}}',
    "a-file": "",
  });
  const { status, stderr } = await runCli(["figures", ...args], { cwd: folder });
  expect(status).toBe(2);
  expect(stderr.trimEnd().split("\n")).toEqual([expect.stringContaining(message)]);
});
