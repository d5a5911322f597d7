import { join } from "node:path";
import { expect, test } from "vitest";
import { runCli } from "../support/cli.js";
import { temporaryFolder } from "../support/folders.js";
import { notebookOf, outputsOf } from "../support/notebooks.js";

test("figures waits for a kernel that takes 15 s to start, and keeps all that it prints", async () => {
  const cwd = temporaryFolder({
    "notebooks/slow.ipynb": notebookOf("for (let line = 0; line < 20000; line++) console.log(line);"),
    "delay.cjs": `if (/tslab-kernel/.test(process.argv[1]))
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 15000);`,
  });
  const env = { NODE_OPTIONS: `--require ${JSON.stringify(join(cwd, "delay.cjs"))}` };
  const { status, stderr } = await runCli(["figures", "slow"], { cwd, env });
  expect(status, stderr).toBe(0);
  const [[{ text }]] = outputsOf(cwd, "notebooks/slow.ipynb");
  expect(text).toEqual(Array.from({ length: 20000 }, (_, line) => `${line}\n`));
});
