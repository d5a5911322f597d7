import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { lineChart, openLesson, publish, sweep } from "../../dist/index.js";
import { Lesson } from "../../dist/notebook/lesson/lesson.js";
import { linksTo } from "../../dist/notebook/publish.js";
import { recordClaims } from "../../dist/report/claims.js";
import { readContents } from "../../dist/report/html/contents.js";
import { reportPage } from "../../dist/report/html/report-page.js";
import { heldToRows } from "../../dist/report/parameters.js";
import { publishFrom, readFigures } from "../../dist/report/publish.js";
import { writeSummaries } from "../../dist/report/summaries.js";
import { runCli } from "../support/cli.js";
import { temporaryFolder } from "../support/folders.js";
import { snapshot } from "../support/notebooks.js";
import { errorChart, errorRows, expectRefusal } from "./samples.js";

function outputFolder(files = {}): string {
  const root = temporaryFolder(files);
  vi.stubEnv("ORDERED_SENSING_OUT", root);
  onTestFinished(() => void vi.unstubAllEnvs());
  return root;
}

const publication = { figure: errorChart(), rows: errorRows, caption: "Errors <b>fall</b>.", dpi: 50 };
const claim = { claim: "A | B", computed: 2.81234e-7, verdict: "does not hold" };

test("publishing writes the data, the pictures and the summaries, and a second time touches nothing", async () => {
  const root = outputFolder({ "notebooks/03-error.ipynb": "", "notebooks/03.ipynb": "" });
  const publishAll = async () => {
    await publish("03-error-log", publication);
    await recordClaims("03-error", [claim]);
    await writeSummaries(root);
  };
  await publishAll();
  const files = ["pdf", "plot.csv", "png", "svg", "tex"].map((format) => `03-error-log.${format}`);
  expect(readdirSync(join(root, "figures"))).toEqual([...files, "README.md"]);
  const read = (path: string) => readFileSync(join(root, path), "utf8");
  expect(read("data/03-error-log.csv")).toContain(`100,Block MAP,${10 ** -15}\n`);
  expect(read("docs/claims.md")).toContain(
    "| A \\| B | 2.812e-7 | **does not hold** | [03-error](../notebooks/03-error.ipynb) |",
  );
  const gallery = read("figures/README.md");
  expect(gallery).toContain("Errors &lt;b&gt;fall&lt;/b&gt;.");
  const links = [...gallery.matchAll(/\]\((.*?)\)/g)].map((match) => join(root, "figures", match[1]));
  expect(links.map(existsSync)).toEqual(Array(7).fill(true));

  const before = snapshot(root);
  await publishAll();
  expect(snapshot(root)).toEqual(before);
});

test("a figure that is no longer a line chart loses its stale .tex", async () => {
  const root = outputFolder();
  await publish("f", publication);
  await publish("f", { ...publication, figure: { data: [{ type: "bar", y: [1] }] } });
  expect(readdirSync(join(root, "figures"))).toEqual(["f.pdf", "f.png", "f.svg"]);
});

test.each(["../up", "a/b", "a\\b", "/top", "..", ".hidden", "", "C:x", "nul", "a\nb", "x".repeat(200), 3])(
  "the name %j is refused",
  async (name) => {
    const root = outputFolder();
    await expectRefusal(() => publish(name, publication), /^name must be/);
    await expectRefusal(() => recordClaims(name, [claim]), /^name must be/);
    expect(readdirSync(root)).toEqual([]);
  },
);

test("a bad publication or claim is refused before anything is written", async () => {
  const root = outputFolder();
  await expectRefusal(() => publish("f", { ...publication, caption: undefined }), /caption must be text/);
  await expectRefusal(() => publish("f", { ...publication, dpi: -1 }), /dpi must be/);
  await expectRefusal(() => publish("f", { ...publication, rows: [{ p: Number.NaN }] }), /NaN/);
  await expectRefusal(() => recordClaims("f", [{ ...claim, verdict: "true" }]), /verdict must be "holds"/);
  await expectRefusal(() => recordClaims("f", [{ ...claim, computed: "gap NaN" }]), /computed must be/);
  expect(readdirSync(root)).toEqual([]);
});

test("only a shipped lesson publishes the paper's figure, and a script is never one", async () => {
  const root = outputFolder();
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  onTestFinished(() => log.mockRestore());
  const rows = [{ x: 1, y: 2, method: "exact" }];
  const details = { paperFigure: 3, title: "Errors", caption: "They fall.", columns: ["y"], dpi: 50 };
  const shipped = new Lesson("03-error-probability", { asShipped: true });
  await expectRefusal(
    () => shipped.publish(errorChart(), rows, { ...details, columns: ["z"] }),
    /^columns must/,
  );
  await shipped.publish(errorChart(), rows, details);
  await (await openLesson("03-error-probability")).publish(errorChart(), rows, { ...details, suffix: "b" });
  await writeSummaries(root);
  expect(readFileSync(join(root, "figures/README.md"), "utf8")).toMatch(
    /## Figure 3\. Errors.*They fall\. The values are exact\..*## Your own run: Errors/s,
  );
  expect(readFileSync(join(root, "data/my-03-error-probability-b.csv"), "utf8")).toBe("y\n2\n");
});

test("a page of the user's own is never overwritten by a summary", async () => {
  const root = outputFolder({ "docs/claims.md": "My notes" });
  await recordClaims("f", [claim]);
  await expectRefusal(() => writeSummaries(root), /claims.md was not written by ordered-sensing/);
  expect(readFileSync(join(root, "docs/claims.md"), "utf8")).toBe("My notes");
});

test.each([
  ['{"formatVersion": 2}', /formatVersion must be 1, or ordered-sensing upgraded \(got 2\)/],
  ['{"formatVersion": 1, "claims": [', /JSON/],
  ['{"formatVersion": 1, "claims": [{}]}', /claims\[0\].claim must be/],
])("a newer or damaged record is named (%#)", async (record, message) => {
  const root = temporaryFolder({ "data/records/f.claims.json": record });
  await expectRefusal(() => writeSummaries(root), new RegExp(`f\\.claims\\.json: .*${message.source}`));
});

test("the report command says what to run when nothing is published", async () => {
  const cwd = temporaryFolder();
  const { status, stderr } = await runCli(["report", "--out", "r.html"], { cwd });
  expect(status).toBe(2);
  expect(stderr).toMatch(/^error: .*run "ordered-sensing figures" first.*--from\n$/);
  expect(readdirSync(cwd)).toEqual([]);
});

test("the report command overwrites nothing but an HTML file", async () => {
  const cwd = temporaryFolder();
  writeFileSync(join(cwd, "data.csv"), "mine");
  expect((await runCli(["report", "--out", "data.csv"], { cwd })).stderr).toMatch(/--out must be .*\.html/);
  expect(readFileSync(join(cwd, "data.csv"), "utf8")).toBe("mine");
});

test("parameters that the rows contradict give way to the rows, with a warning", async () => {
  const root = outputFolder();
  const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
  const base = { scheme: "or", snrDb: -3, slot: { report: 0.05 }, target: { falseAlarm: 1 - 0.9 } };
  const rows = await sweep({ base, vary: { sensors: [2, 3] } }, { threads: 1 });
  const right = { ...base, target: { falseAlarm: 0.1 }, sensors: [2, 3], samples: 3, note: "mine" };
  expect(heldToRows(right, rows)).toEqual(right);
  expect(warn).not.toHaveBeenCalled();

  const wrong = { scheme: "and", snrDb: 0, slot: { report: 0.1 }, target: { falseAlarm: 0.2 }, sensors: 2 };
  await publish("f", { ...publication, rows, parameters: { ...wrong, samples: 3, note: "mine" } });
  expect((await readFigures(root))[0].parameters).toEqual({ ...right, ...base });
  expect(warn).toHaveBeenCalledTimes(5);
  expect(warn.mock.calls[0][0]).toMatch(/parameters.scheme is "and", but the rows have "or"/);
});

test("a figure published at a frame is recorded at that frame", async () => {
  const root = outputFolder();
  const rows = [1, 2, 3].flatMap((step) => [0, 1].map((x) => ({ step, x, y: step * x })));
  const figure = lineChart(rows, { x: "x", y: "y", slider: "step" });
  await publish("f", { ...publication, figure, rows, frame: 3 });
  const { data, layout } = (await readFigures(root))[0].figure;
  expect(layout.sliders[0].active).toBe(2);
  expect(data.filter(({ visible }) => visible).map(({ y }) => y)).toEqual([[0, 3]]);
});

test("the links to what was published lead from the notebook's folder to the files", async () => {
  const root = temporaryFolder({ "notebooks/mine/a.ipynb": "" });
  vi.stubEnv("ORDERED_SENSING_OUT", "");
  const folder = join(root, "notebooks/mine");
  const cwd = vi.spyOn(process, "cwd").mockReturnValue(folder);
  const links = linksTo(await publishFrom({}, "my 1", publication));
  cwd.mockRestore();
  expect(links.map(({ text }) => text).join(" ")).toMatch(/^figures.my 1.svg .png .pdf .* data.my 1.csv$/);
  expect(links).toHaveLength(6);
  expect(links[0].address).toBe("../../figures/my%201.svg");
  for (const { address } of links) expect(existsSync(join(folder, decodeURI(address))), address).toBe(true);
});

test("a report holds the figures that are named, in that order, with their claims and their terms", async () => {
  const root = outputFolder();
  const figure = { data: [{ y: [1, 2], name: "DP (error)" }] };
  const parameters = { scheme: "ordered-map", primaryWeight: 1 - 0.9 };
  for (const name of ["1-a", "1-a-b", "10-c"])
    await publish(name, { figure, rows: [{ y: 1 }], caption: name, parameters, dpi: 10 });
  const about = (figure) => ({ ...claim, claim: `About ${figure}`, figure });
  await recordClaims("1-a", [about("1-a"), about("1-a-b"), about(null)]);
  const chosen = async (...names) => {
    const { figures, claims } = await readContents(root, names);
    return [
      figures.map(({ name }) => name),
      claims.flatMap((each) => each.claims.map(({ figure }) => figure)),
    ];
  };
  expect(await chosen("10", "1")).toEqual([
    ["10-c", "1-a", "1-a-b"],
    ["1-a", "1-a-b", null],
  ]);
  expect(await chosen("figures/1-a.pdf")).toEqual([["1-a"], ["1-a"]]);
  expect(await chosen("10-c")).toEqual([["10-c"], []]);
  await expectRefusal(() => chosen("10-d"), /nothing was published as "10-d": did you mean "10-c"/);

  const page = await reportPage(root, "Mine", ["1"]);
  const main = page.slice(page.indexOf("<main>"), page.indexOf("</main>"));
  expect([...main.matchAll(/"See">(.*?)<\/td>/g)].map(([, cell]) => cell)).toEqual([
    '<a href="#figure-1-a">1-a</a>',
    '<a href="#figure-1-a-b">1-a-b</a>',
    "Notebook 1-a",
  ]);
  expect([...main.matchAll(/<\/dt> <dd>(.*?)</g)].map(([, value]) => value).slice(0, 2)).toEqual([
    "Modified B&amp;S",
    "0.1",
  ]);
  const glossary = main.slice(main.indexOf('id="glossary"'));
  const terms = [...glossary.matchAll(/<dt>(.*?)<\/dt>/g)].map(([, term]) => term);
  expect(terms).toEqual(["Modified B&amp;S", "DP", "<i>ω</i>"]);
});

test("the gallery tells the notebooks that reproduce the paper from those that go beyond it", async () => {
  const root = outputFolder({ "notebooks/03-a.ipynb": "", "notebooks/18-b.ipynb": "" });
  await publishFrom({ paperFigure: "3" }, "03-a", { ...publication, title: "Theirs" });
  await publish("18-b", { ...publication, title: "Ours" });
  await writeSummaries(root);
  expect(readFileSync(join(root, "figures/README.md"), "utf8")).toMatch(
    /reproduces the paper.*03-a.*Figure 3. Theirs.*goes beyond.*18-b.*## The paper's.*Theirs.*## Beyond.*Ours/s,
  );
});
