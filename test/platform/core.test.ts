// Bundles `ordered-sensing/core` as a web developer would, and runs it where nothing of Node exists.
import { runInNewContext } from "node:vm";
import { build } from "esbuild";
import { expect, test } from "vitest";
import * as library from "../../dist/index.js";
import { linkedProject } from "../support/folders.js";

const WEB_GLOBALS = { AbortController, AbortSignal, MessageChannel, TextDecoder, TextEncoder };

async function useOf(core) {
  const rows = await core.sweep({ vary: { sensors: [4, 9], scheme: ["dp", "ordered-map"] } }, { threads: 4 });
  return JSON.stringify({
    rows,
    chart: core.lineChart(rows, { x: "sensors", y: "meanReports" }),
    simulated: await core.evaluate({ sensors: 30 }, { method: "monte-carlo", slots: 5000, threads: 4 }),
    trace: await core.traceSlot({}, { seed: 3 }),
    refusal: await core.evaluate({ sensers: 3 }).catch((error) => error.message),
  });
}

test("the core bundles for a browser with no shim, and gives the same numbers there", async () => {
  const { outputFiles, warnings } = await build({
    stdin: { contents: 'export * from "ordered-sensing/core";', resolveDir: linkedProject({}) },
    bundle: true,
    platform: "browser",
    globalName: "core",
    minify: true,
    write: false,
  });
  expect(warnings).toEqual([]);
  const [{ text }] = outputFiles;
  expect(text.length).toBeLessThan(700_000);
  const page = { ...WEB_GLOBALS, atob, performance, structuredClone };
  const inPage = await runInNewContext(`${text}; (${useOf})(core)`, page);
  expect(JSON.parse(inPage)).toEqual(JSON.parse(await useOf(library)));
});

test("the package's index has everything that the core has", async () => {
  const core = await import("../../dist/core.js");
  expect(Object.keys(core)).toEqual(expect.arrayContaining(["evaluate", "sweep", "lineChart"]));
  expect(library).toMatchObject({ ...core });
});
