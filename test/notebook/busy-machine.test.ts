import { setMaxListeners } from "node:events";
import { expect, test } from "vitest";
import { startKernel } from "./kernel.js";

test("a kernel that falls behind answers every waiting request, and loses no line of a burst", async () => {
  const { client, died, run } = await startKernel();
  setMaxListeners(0, died);
  const stalled = run(`Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 500);
    for (let line = 0; line < 5000; line++) console.log(line);`);
  const replies = await Promise.all(Array.from({ length: 1500 }, () => client.ask("kernel_info", {}, died)));
  expect(replies.filter((reply) => reply.implementation === "tslab")).toHaveLength(1500);
  expect((await stalled).text).toBe(Array.from({ length: 5000 }, (_, line) => `${line}\n`).join(""));
});
