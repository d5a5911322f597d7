import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { temporaryFolder } from "../support/folders.js";
import { startKernel } from "./kernel.js";

test("ordinary cells compile, and what ends them is shown", async () => {
  const project = temporaryFolder({
    "helper.ts": `import { evaluate } from "ordered-sensing";
      import { twice } from "./tools";
      export const reports = async (sensors: number) =>
        twice((await evaluate({ sensors })).metrics.meanReports.value);`,
    "package.json": "{}",
    "tools/index.ts": "export const twice = (x: number) => 2 * x;",
    "faulty.ts": '\nexport const count: number = "ten";',
    "notebooks/beside.js": "export const beside = 3;",
    "notebooks/mine/lib/below.ts": "export const below = 4;",
  });
  const { run } = await startKernel(join(project, "notebooks", "mine"));
  const printed = async (code) => (await run(code)).text;
  const shown = async (code) => {
    const { succeeded, text, displays } = await run(code);
    expect({ succeeded, text, count: displays.length }).toEqual({ succeeded: true, text: "", count: 1 });
    return displays[0];
  };

  expect(
    await printed(`import { evaluate, lineChart, sweep } from "ordered-sensing";
      import { reports } from "../../helper";
      import { beside } from "../beside.js";
      import { below } from "./lib/below";
      const s = { scheme: "dp", sensors: 1 };
      [await reports(1), beside, below]`),
  ).toBe("[ 2, 3, 4 ]\n");
  expect(await printed('reports("one")')).toContain(
    "'string' is not assignable to parameter of type 'number'",
  );
  expect(await run('import { count } from "../../faulty"')).toMatchObject({
    succeeded: false,
    text: `${join("..", "..", "faulty.ts")} 2:14 - Type 'string' is not assignable to type 'number'.\n`,
  });
  writeFileSync(join(project, "faulty.ts"), "export const count = 10;");
  const mended = () => printed('import { count } from "../../faulty"; count');
  await expect.poll(mended, { timeout: 30_000, interval: 300 }).toBe("10\n");

  expect(await printed('import { late } from "../../late"')).toContain("Cannot find module");
  writeFileSync(join(project, "late.ts"), "export const late = 5;");
  writeFileSync(join(project, "faulty.ts"), "export const count = 11;");
  writeFileSync(join(project, "package.json"), '{ "name": "changed" }');
  expect(await printed("await new Promise((resolve) => setTimeout(resolve, 500)); count")).toBe("10\n");
  expect(await printed('import { late } from "../../late"; late')).toBe("5\n");

  const rows = await shown("const rows = await sweep({ vary: { sensors: [1, 2] } }); rows");
  expect(rows["text/html"]).toMatch(/<th>sensors<\/th>.*<td>1<\/td>.*<td>2<\/td>/s);
  const result = await shown('evaluate({ sensors: 1, scheme: "or" })');
  expect(result["text/plain"]).toMatch(/meanReports +1 +1 +1\n.*scheme: or, sensors: 1, method: exact/s);
  const frame = await shown('({ columns: ["a"], values: [[7]] })');
  expect(frame["text/html"]).toContain("<td>7</td>");
  const indexed = await shown('({ columns: ["a"], values: [[7], [8]], index: [20, 0.1 + 0.2] })');
  expect(indexed["text/plain"]).toMatch(/^index +a\n.*\n *20 +7\n *0.3 +8$/);
  const chart = await shown('lineChart(rows, { x: "sensors", y: "meanReports" })');
  expect(chart["application/vnd.plotly.v1+json"].data[0].x).toEqual([1, 2]);

  expect(
    await printed(`const counts = [(await evaluate(s)).metrics.meanReports.value];
      for (const scheme of ["or", "dp"]) counts.push((await evaluate({ scheme, sensors: 1 })).metrics.meanReports.value);
      const detection = rows.map((row) => 1 - row.missProbability);
      [...counts, rows[0].meanReports.toFixed(1), detection.length]`),
  ).toBe("[ 1, 1, 1, '1.0', 2 ]\n");
  expect(await printed("[{ nested: { a: 1 } }]")).toBe("[ { nested: { a: 1 } } ]\n");
  expect(await printed('"**text**"')).toBe("**text**\n");
  expect(await run("evaluate({ sensors: 0 })")).toMatchObject({
    succeeded: false,
    text: expect.stringContaining("sensors must be"),
  });
});
