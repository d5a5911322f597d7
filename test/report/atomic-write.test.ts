// Windows refuses to rename over a file that another program has open. These tests refuse as its manual says it does.
import { readdirSync, readFileSync } from "node:fs";
import files from "node:fs/promises";
import { syncBuiltinESMExports } from "node:module";
import { join } from "node:path";
import timers from "node:timers/promises";
import { afterEach, expect, test, vi } from "vitest";
import { InputError } from "../../dist/index.js";
import { writeAtomically } from "../../dist/report/atomic-write.js";
import { temporaryFolder } from "../support/folders.js";

afterEach(() => {
  vi.restoreAllMocks();
  syncBuiltinESMExports();
});

/** Replaces a file that cannot be renamed over for so long, by a clock that only the writer's pauses move. */
async function replaceHeldFile(code: string, heldMilliseconds: number) {
  const folder = temporaryFolder({ "results.csv": "old" });
  const path = join(folder, "results.csv");
  const { rename } = files;
  let waited = 0;
  vi.spyOn(timers, "setTimeout").mockImplementation(async (delay) => {
    waited += delay;
  });
  vi.spyOn(files, "rename").mockImplementation((from, to) =>
    waited < heldMilliseconds ? Promise.reject(Object.assign(new Error(code), { code })) : rename(from, to),
  );
  syncBuiltinESMExports();
  const error = await writeAtomically(path, "new").catch((thrown) => thrown);
  expect(readdirSync(folder)).toEqual(["results.csv"]);
  return { error, waited, content: readFileSync(path, "utf8") };
}

test.each(["EPERM", "EACCES", "EBUSY"])(
  "a scanner's hold of two seconds (%s) is waited out",
  async (code) => {
    expect(await replaceHeldFile(code, 2000)).toMatchObject({ error: undefined, content: "new" });
  },
);

test("a file that stays open is kept, and within five seconds the error names the cause", async () => {
  const { error, waited, content } = await replaceHeldFile("EPERM", Infinity);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(/^cannot write ".*results\.csv": .*Excel.*close it and run again$/);
  expect(waited).toBeLessThan(5000);
  expect(content).toBe("old");
});

test("any other failure is reported at once", async () => {
  expect(await replaceHeldFile("EIO", Infinity)).toMatchObject({
    error: { code: "EIO" },
    waited: 0,
    content: "old",
  });
});
