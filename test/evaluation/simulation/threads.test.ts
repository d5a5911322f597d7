import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { evaluate } from "../../../dist/index.js";
import { repository, start } from "../../support/cli.js";

/** Runs statements in a new process that has the library as `lib`, and returns the JSON that they print. */
async function inNewProcess(statements, env = {}) {
  const program = `const lib = await import(process.argv[1]); ${statements}`;
  const library = pathToFileURL(join(repository, "dist/index.js")).href;
  const args = ["--input-type=module", "--eval", program, library];
  const { status, stdout, stderr } = await start(process.execPath, args, { env }).finished;
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  return JSON.parse(stdout);
}

const COUNT_WORKERS = `let workers = 0; process.on("worker", () => workers++);`;

test.each([
  ["equal sensors", { scheme: "ordered-map", sensors: 100 }, { slots: 2e6 + 1 }],
  ["unequal sensors", { scheme: "dp", snr: [1, 2, 3, 4], fading: { participation: 0.8 } }, { slots: 3e5 }],
  ["a run to a relative error", { scheme: "ordered-map" }, { relativeError: 0.007 }],
])("threads do not change the result, nor keep the process alive, for %s", async (_, scenario, given) => {
  const options = { method: "monte-carlo", ...given };
  const [shared, alone] = await Promise.all([
    inNewProcess(`${COUNT_WORKERS}
      // On a clock that races, a short job seems long enough to share.
      const now = performance.now.bind(performance);
      performance.now = () => 1000 * now();
      const result = await lib.evaluate(...${JSON.stringify([scenario, { ...options, threads: 3 }])});
      // Idle workers retire after 20 s, so a process that waited for them would have none left.
      process.on("beforeExit", () => console.log(JSON.stringify({
        result, workers, left: process.report.getReport().workers.length })));`),
    evaluate(scenario, { ...options, threads: 1 }),
  ]);
  expect(shared).toEqual({ result: alone, workers: 3, left: 3 });
});

test("a small job starts no thread, and numbers alone load no charting or dataframe library", async () => {
  const { workers, loaded } = await inNewProcess(`${COUNT_WORKERS}
    await lib.evaluate({}, { method: "monte-carlo", slots: 1000, threads: 4 });
    await lib.evaluate({ sensors: 3 }, { threads: 4 });
    const { cache } = (await import("node:module")).createRequire(process.argv[1]);
    const heavy = () => Object.keys(cache).filter((path) => /danfo|tensorflow|plotly|jsdom|piscina/.test(path));
    const loaded = [heavy().length];
    await lib.dataFrame([{ x: 1 }]);
    console.log(JSON.stringify({ workers, loaded: [...loaded, heavy().length] }));`);
  expect([workers, loaded[0]]).toEqual([0, 0]);
  expect(loaded[1]).toBeGreaterThan(0);
});

test("ORDERED_SENSING_THREADS is the default number of threads", async () => {
  const program = `${COUNT_WORKERS}
    const stop = new AbortController();
    const onProgress = () => workers > 0 && stop.abort();
    await lib.evaluate({}, { method: "monte-carlo", slots: 1e12, onProgress, signal: stop.signal }).catch(() => {});
    console.log(workers);`;
  expect(await inNewProcess(program, { ORDERED_SENSING_THREADS: "3" })).toBe(3);
});

test.each([
  ["a simulation", { method: "monte-carlo", slots: 1e12, threads: 1 }],
  ["a simulation on threads", { method: "monte-carlo", slots: 1e12, threads: 2 }],
  ["an exact evaluation", { method: "exact" }],
])("%s reports rising progress, and a signal stops it", async (_, options) => {
  const [controller, reason, seen] = [new AbortController(), new Error("enough"), []];
  const onProgress = (share) => seen.push(share) === (options.slots ? 20 : 1) && controller.abort(reason);
  const scenario = { sensors: 50, slot: { report: 0.02 } };
  await expect(evaluate(scenario, { ...options, onProgress, signal: controller.signal })).rejects.toBe(
    reason,
  );
  expect(seen).toEqual(seen.toSorted((a, b) => a - b));
  expect(seen.at(-1)).toBeGreaterThan(0);
  expect(seen.at(-1)).toBeLessThan(1);
});
