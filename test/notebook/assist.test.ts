import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { repository } from "../support/cli.js";
import { startKernel } from "./kernel.js";

test("Tab completes names, keys and columns, and Shift+Tab explains them", async () => {
  const { run, client, died } = await startKernel();
  /** The cursor is at "|". Jupyter counts it in code points. */
  const ask = (kind, marked) =>
    client.ask(kind, { code: marked.replace("|", ""), cursor_pos: [...marked].indexOf("|") }, died);
  const offered = async (marked) => (await ask("complete", marked)).matches;
  const completed = async (marked) => {
    const { matches, cursor_start, cursor_end } = await ask("complete", marked);
    const code = [...marked.replace("|", "")];
    return matches.map((match) => code.toSpliced(cursor_start, cursor_end - cursor_start, match).join(""));
  };
  const explained = async (marked) => (await ask("inspect", marked)).data["text/plain"];

  await run(`import { evaluate, lineChart, sweep } from "ordered-sensing";
    const rows = [{ missed: 1, height: 2 }, { missing: 3 }];
    const frame = { columns: ["weight"], values: [[1]] };`);

  for (const [before, typed, word, after] of [
    ['evaluate({ scheme: "', "maj", "majority", ""],
    ['evaluate({ scheme: "', "maj", "majority", " })"],
    ["/* 𝜋 */ evaluate({ scheme: '", "ordered-map-t", "ordered-map-tight", "' })"],
    ['const base = { scheme: "', "maj", "majority", '" }'],
    ['sweep({ vary: { scheme: ["or", "', "maj", "majority", ""],
    ["sweep({ vary: { ", "maxRep", "maxReports", " } })"],
    ['const study = { vary: { "', "slot.rep", "slot.report", '" } }'],
    ['const study = { cases: [{ objective: "', "th", "throughput", '" }] }'],
    ['lineChart(rows, { x: "', "he", "height", '" })'],
    ['lineChart(frame as any, { x: "', "", "weight", '" })'],
    ['const mine = await sweep({ vary: { snrDb: [1] } });\nlineChart(mine, { x: "', "sn", "snrDb", ""],
  ]) {
    expect(await completed(`${before}${typed}|${after}`)).toEqual([before + word + after]);
  }
  expect(await completed('evaluate({ scheme: "maj|ority" })')).toEqual(['evaluate({ scheme: "majority" })']);
  expect(await offered('evaluate({ scheme: "or"| })')).toEqual([]);
  expect(await offered('lineChart(rows, { y: "miss|')).toEqual(["missed", "missing"]);
  expect(await offered('const fresh = await sweep({});\nlineChart(fresh, { y: "miss|')).toContain(
    "missProbability",
  );
  expect(await offered("sweep({ vary: { scheme: [|] } })")).toContain('"dp"');
  expect(await offered("rows.fil|")).toContain("filter");
  const schema = JSON.parse(readFileSync(join(repository, "data/schema/scenario.schema.json"), "utf8"));
  const keys = Object.keys(schema.properties).filter((key) => key !== "$schema");
  expect(await offered("sweep({ vary: { | } })")).toEqual(expect.arrayContaining([...keys, '"slot.report"']));

  const sensors = await explained("evaluate({ sen|sors: 3 })");
  expect(sensors).toMatch(/^sensors: number\n\n.*\bM\b/);
  for (const elsewhere of [
    "evaluate({ sensors: 3|",
    "sweep({ vary: { sensors|: [] } })",
    "const s = { |sensors: 3 }",
  ])
    expect(await explained(elsewhere), elsewhere).toBe(sensors);
  expect(await explained("lineChart(rows, |")).toMatch(/^function lineChart\(.*\n\nA line chart/);
  expect(await explained("evaluate({ samples: 3, | })")).toMatch(
    /^function evaluate\([^\n]{0,150}\n\n.*\nsensors +\S/s,
  );
  expect(await explained('evaluate({ scheme: "|" })')).toContain("ordered-map");
  expect(await explained("lineChart(ro|ws")).toMatch(/^const rows/);
  expect(await explained("1 + |")).toBeUndefined();
});
