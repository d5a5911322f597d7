import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { runCli } from "../support/cli.js";
import { temporaryFolder } from "../support/folders.js";
import { notebookOf, outputsOf, snapshot } from "../support/notebooks.js";

const lesson = notebookOf(
  "# A lesson",
  `import { checkClaims, dataFrame, lineChart, progressBar, publish, show } from "ordered-sensing";
   const rows = [{ label: "<b>a&b</b>", sensors: 1, error: 1e-7 }, { label: "<b>a&b</b>", sensors: 2, error: 2e-9 }];
   const figure = lineChart(rows, { x: "sensors", y: "error", logY: true });`,
  "await show(figure);",
  'const frame = await dataFrame(rows); await show(frame); await show("So $x^2$.");',
  'const advance = progressBar("Working"); advance(Math.random());',
  'await publish("lesson", { figure, rows, caption: "Errors" }); console.log(process.env.ORDERED_SENSING_OUT, process.cwd());',
  'await checkClaims("lesson", [{ claim: "Errors fall", computed: "50 times", verdict: "holds" }]);',
  "for (let line = 0; line < 5000; line++) console.log(line);",
  `import { jStat } from "jstat";
   const { error: first } = rows[0];
   JSON.stringify([first, jStat.mean([1, 3]), { show }.show === show, ((rows) => ({ rows }))(5)])`,
  "",
);

test("a notebook outside any project is saved with its outputs, and a second run changes no file", async () => {
  const folder = temporaryFolder({ "notebooks/lesson.ipynb": lesson });
  const first = await runCli(["figures", "lesson"], { cwd: folder });
  expect(first.status, first.stderr).toBe(0);

  const [, , [chart], [table, markdown], progress, [saved, paths], [claims], burst, [borrowed]] = outputsOf(
    folder,
    "notebooks/lesson.ipynb",
  );
  expect(chart.data["application/vnd.plotly.v1+json"].data[0].y).toEqual([1e-7, 2e-9]);
  expect(Buffer.from(chart.data["image/png"], "base64").toString("latin1", 1, 4)).toBe("PNG");
  expect(table.data["text/html"].join("")).toContain(
    "&lt;b&gt;a&amp;b&lt;/b&gt;</td><td>2</td><td>2e-9</td>",
  );
  expect(markdown.data["text/markdown"]).toEqual(["So $x^2$."]);
  expect(progress.map(({ data }) => data["text/plain"])).toEqual([[`Working ${"█".repeat(20)} 100%`]]);
  expect(saved.data["text/html"].join("")).toContain('href="../figures/lesson.pdf"');
  expect(paths.text).toEqual([`.. ${join("..", "notebooks")}\n`]);
  expect(claims.data["text/html"].join("")).toMatch(/Errors fall.*50 times.*holds/);
  expect(burst.map(({ text }) => text)).toEqual([Array.from({ length: 5000 }, (_, line) => `${line}\n`)]);
  expect(borrowed.text).toEqual(['[1e-7,2,true,{"rows":5}]\n']);
  for (const type of ["svg", "png", "pdf"])
    expect(existsSync(join(folder, `figures/lesson.${type}`))).toBe(true);
  expect(readFileSync(join(folder, "data/lesson.csv"), "utf8")).toContain("2e-9");
  expect(readFileSync(join(folder, "docs/claims.md"), "utf8")).toContain("Errors fall");

  const before = snapshot(folder);
  expect(await runCli(["figures", "lesson"], { cwd: folder, env: { FORCE_COLOR: "1" } })).toMatchObject({
    status: 0,
  });
  expect(snapshot(folder)).toEqual(before);
});

test("notebooks run side by side, a failure spares the others, and --out leaves the sources alone", async () => {
  const meeting = temporaryFolder();
  const meet = (me, other) => `
    import * as fs from "node:fs";
    fs.writeFileSync(${JSON.stringify(join(meeting, me))}, "");
    while (!fs.existsSync(${JSON.stringify(join(meeting, other))})) await new Promise((wake) => setTimeout(wake, 20));`;
  const folder = temporaryFolder({
    "notebooks/pair-a.ipynb": notebookOf(meet("a", "b"), 'throw new Error("no luck")'),
    "notebooks/pair-b.ipynb": `\ufeff${notebookOf(meet("b", "a"), 'fs.readFileSync("../data/mine.txt", "utf8")')}`,
    "data/mine.txt": "my readings",
  });
  const out = join(temporaryFolder(), "results");
  const before = snapshot(folder);
  const args = ["figures", "pair", "--jobs", "2", "--timeout", "60", "--out", out];
  const { status, stderr } = await runCli(args, { cwd: folder });
  expect(status).toBe(1);
  expect(stderr).toMatch(/pair-a, cell 2 .*no luck/);
  expect(existsSync(join(out, "notebooks/pair-a.ipynb"))).toBe(false);
  expect(outputsOf(out, "notebooks/pair-b.ipynb")[1][0].text).toEqual(["my readings\n"]);
  expect(snapshot(folder)).toEqual(before);
});
