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
    expect(await run(endless, interrupt)).toMatchObject({
      succeeded: false,
      text: expect.stringMatching(/^under way\nInterrupted: [^\n]*\n$/),
    });
    const ends = async () => (await run("console.log(seen.ends.join())")).text.trim();
    await expect.poll(ends, { timeout: 30_000 }).toBe(Array(threads).fill("AbortError").join());
  }
  const { displays } = await run(
    `import { progressBar } from "ordered-sensing";
     let turns = 0;
     const advance = progressBar("Turning");
     for (;;) {
       await new Promise((wake) => setTimeout(wake, 20));
       advance(++turns / 1e4);
     }`,
    (text, shown) => !text && shown.length === 2 && process.kill(Number(pid), "SIGINT"),
  );
  expect(displays.slice(-2).map((bar) => bar["text/plain"])).toEqual([
    expect.stringMatching(/^Turning .*%, about .* left$/),
    expect.stringMatching(/^Turning .*%$/),
  ]);
  const stillness =
    "const then = turns; await new Promise((wake) => setTimeout(wake, 100)); [then > 0, turns - then]";
  expect((await run(stillness)).text).toBe("[ true, 0 ]\n");

  const after = await run("console.log((await evaluate({ sensors: 1 })).metrics.meanReports.value)");
  expect(after).toMatchObject({ succeeded: true, text: "1\n" });
});
