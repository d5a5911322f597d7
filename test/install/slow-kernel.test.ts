import { join } from "node:path";
import { expect, test } from "vitest";
import { startKernel } from "../notebook/kernel.js";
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

test("long work shows the time remaining without being asked, and short work shows nothing", async () => {
  const { run } = await startKernel();
  const short = await run(`import { evaluate, sweep } from "ordered-sensing";
    await evaluate({ sensors: 1, scheme: "or" }); "done"`);
  expect(short).toEqual({ succeeded: true, text: "done\n", displays: [] });
  for (const call of ["evaluate({ sensors: 9 }", "sweep({ vary: { sensors: [9, 10] } }"]) {
    const options = '{ method: "monte-carlo", slots: 1e11, threads: 1, signal: AbortSignal.timeout(6000) }';
    const { displays } = await run(`await ${call}, ${options}).catch(() => {})`);
    expect(displays[0]["text/plain"], call).toMatch(/^Working .* 0%, about [\d.]+ \w+ left$/);
    expect(displays.at(-1)["text/plain"], call).toBe("");
  }
});
