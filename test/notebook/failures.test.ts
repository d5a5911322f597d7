import { join } from "node:path";
import { expect, test } from "vitest";
import { temporaryFolder } from "../support/folders.js";
import { startKernel } from "./kernel.js";

test("a failed cell loses nothing, says plainly what is wrong, and skips only the cells sent with it", async () => {
  const project = temporaryFolder({
    "notebooks/notes.txt": "",
    "helper.ts": "// Fails.\n\nexport function deep(value: any) {\n  return value.a.b;\n}",
  });
  const { run, client, died } = await startKernel(join(project, "notebooks"));
  const printed = async (code) => (await run(code)).text;
  await run(`import { evaluate, heatMap, lineChart, sweep, type Scenario } from "ordered-sensing";
    import { deep } from "../helper";
    interface Unused { size: number }
    const rows = await sweep({ base: { scheme: "or" }, vary: { sensors: [1, 2] } });
    const outer = (value) => deep(value);
    const kept = 5;`);

  expect(await printed('const rows = await sweep({ vary: { scheme: ["orr"] } });')).toMatch(
    /^InputError: .*\n$/,
  );
  await run(`import * as path from "node:path";
    const more = await sweep({ vary: { sensors: [1] } }), chart = lineChart(more, { x: "sensors", y: "mis" });
    const kept = "text";
    import os from "node:os";`);
  const survivors =
    "const scenario: Scenario = {}; [rows.length, more.length, kept.toFixed(1), path.posix.sep]";
  expect(await printed(survivors)).toBe("[ 2, 1, '5.0', '/' ]\n");
  expect(await printed("chart; os")).toBe("1:1 - Cannot find name 'chart'.\n1:8 - Cannot find name 'os'.\n");

  expect(
    await printed('import { range } from "ordered-sensing";\n\ntype Gone = 1;\nawait 0;\nouter({});'),
  ).toBe(
    `TypeError: Cannot read properties of undefined (reading 'b')
    at line 4 of helper.ts
    at line 5 of cell [1]: const outer = (value) => deep(value);
    at line 5: outer({});\n`,
  );

  const faults = {
    "evaluate({ sensor: 5 })": 'there is no key "sensor": did you mean "sensors"?',
    'sweep({ cases: [{ shceme: "or" }] })': 'there is no key "shceme": did you mean "scheme"?',
    "evaluate({ snr: 2, N: 5 })": 'a scenario has no key "N": did you mean "samples"?',
    "evaluate({ slot: { tau: 0.1 } })": 'a scenario has no key "tau": did you mean "slot.report"?',
    "const limits = { K: 3 }; evaluate(limits)": 'a scenario has no key "K": did you mean "maxReports"?',
    "const mine: { length?: number } = { N: 1 }": 'there is no key "N": the choices are length',
    'lineChart(rows, { y: "a" })': 'the key "x" is missing',
    'lineChart(rows, { y: "a", panels: "b" })': 'the key "x" is missing',
    'const onlyX = { x: "a" }; heatMap(rows, onlyX)': 'the keys "y" and "z" are missing',
    'evaluate({ samples: "5" })': "Type 'string' is not assignable to type 'number'.",
  };
  const lines = (await printed(Object.keys(faults).join(";\n"))).trimEnd().split("\n");
  expect(lines.map((line) => line.replace(/:\d+ -/, ""))).toEqual(
    Object.values(faults).map((message, index) => `${index + 1} ${message}`),
  );

  const send = (code, stop_on_error) => client.ask("execute", { code, stop_on_error }, died);
  const failing = 'throw new RangeError("too far")';
  expect(await Promise.all([send(failing, true), send("1", true)])).toMatchObject([
    { status: "error", ename: "RangeError", evalue: "too far", traceback: expect.any(Array) },
    { status: "aborted" },
  ]);
  expect(await Promise.all([send(failing, false), send("1", false)])).toMatchObject([
    { status: "error" },
    { status: "ok" },
  ]);
  const history = () => client.ask("history", { hist_access_type: "tail", n: 5 }, died);
  const [slow, ...replies] = await Promise.all([
    run("await new Promise((wake) => setTimeout(wake, 100))"),
    history(),
    client.ask("debug", {}, died),
  ]);
  expect([slow.text, ...replies]).toMatchObject(["", { status: "ok", history: [] }, { status: "error" }]);
});
