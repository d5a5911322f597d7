import { expect, test } from "vitest";
import { startKernel } from "./kernel.js";

test("Jupyter's interrupt stops a simulation, again and again, and the kernel keeps its variables", async () => {
  const { run } = await startKernel();
  const { text: pid } = await run(`import { evaluate } from "ordered-sensing";
    const seen = { batches: 0, ends: [] };
    console.log(process.pid);`);

  for (const threads of [1, 2]) {
    const endless = `seen.batches = 0;
      await evaluate({}, { method: "monte-carlo", slots: 1e12, threads: ${threads},
        onProgress: () => { if (++seen.batches === 20) console.log("under way"); },
      }).catch((error) => { seen.ends.push(error.name); throw error; });`;
    const interrupt = (text) => text === "under way\n" && process.kill(Number(pid), "SIGINT");
    expect((await run(endless, interrupt)).succeeded).toBe(false);
    const ends = async () => (await run("console.log(seen.ends.join())")).text.trim();
    await expect.poll(ends, { timeout: 30_000 }).toBe(Array(threads).fill("AbortError").join());
  }
  const after = await run("console.log((await evaluate({ sensors: 1 })).metrics.meanReports.value)");
  expect(after).toMatchObject({ succeeded: true, text: "1\n" });
});
