import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { sweep } from "../../../dist/index.js";
import { Lesson } from "../../../dist/notebook/lesson/lesson.js";
import { fingerprint, RunOrder } from "../../../dist/notebook/lesson/shipped-code.js";
import { readClaims } from "../../../dist/report/claims.js";
import { outputRoot } from "../../../dist/report/output.js";
import { writeSummaries } from "../../../dist/report/summaries.js";
import { temporaryFolder } from "../../support/folders.js";

function setUp(asShipped: boolean) {
  const root = temporaryFolder();
  vi.stubEnv("ORDERED_SENSING_OUT", root);
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  onTestFinished(() => {
    vi.unstubAllEnvs();
    log.mockRestore();
  });
  return { root, lesson: new Lesson("07-study", { asShipped }), shown: () => log.mock.calls.join("\n") };
}

test("the claims page keeps the paper's statements, with their places, apart from the checks", async () => {
  const { root, lesson } = setUp(true);
  await lesson.claim("§III", "Always", { tests: [true, [true]], computed: "1" });
  await lesson.check("Ours", { tests: false, computed: "3" });
  await lesson.claim("Fig. 4", "Sometimes", { tests: [[true], [false]], computed: "2" });
  await lesson.finish();
  await writeSummaries(root);
  const [paper, others] = readFileSync(join(root, "docs/claims.md"), "utf8")
    .replace(/ +/g, " ")
    .split("## Other checks");
  expect(paper).toContain("| §III | Always | 1 | holds |");
  expect(paper).toContain("| Fig. 4 | Sometimes | 2 | **holds with conditions** |");
  expect(paper).not.toContain("Ours");
  expect(others).toContain("| Ours | 3 | **does not hold** |");
});

test("a shipped statement needs a test, and the reader's own run records no verdict", async () => {
  const evidence = { tests: [], computed: "none" };
  await expect(setUp(true).lesson.claim("§I", "Empty", evidence)).rejects.toThrow(/tests must be/);
  const { root, lesson, shown } = setUp(false);
  await lesson.claim("§I", "Empty", evidence);
  await lesson.claim("§I", "False", { tests: false, computed: "0" });
  await lesson.finish();
  expect(shown()).toMatch(/not tested.*Empty.*In your run, no.*False/s);
  expect(readdirSync(root)).toEqual([]);
});

test("the simulation agrees with exact rows, at the point that was tuned, and finds a wrong row", async () => {
  const { lesson, shown } = setUp(true);
  const base = { scheme: "or", target: { falseAlarm: 0.1 } };
  const experiment = { base, vary: { sensors: [1, 2, 3] } };
  const rows = await sweep(experiment, { threads: 1 });
  const options = { metrics: ["falseAlarmProbability"], slots: 20_000, every: 2 };
  const points = await lesson.simulate(experiment, rows, options);
  expect(points.map(({ sensors, method }) => [sensors, method])).toEqual([
    [1, "monte-carlo"],
    [3, "monte-carlo"],
  ]);
  expect(shown()).toMatch(/^\*\*Holds\..*all 2 simulated points are within [\d.]+ standard errors/s);

  const wrong = {
    falseAlarmProbability: 0.12,
    falseAlarmProbabilityLow: 0.12,
    falseAlarmProbabilityHigh: 0.12,
  };
  await lesson.simulate(experiment, [rows[0], rows[1], { ...rows[2], ...wrong }], options);
  expect(shown()).toMatch(/Does not hold.*chance cannot explain 1 of 2 simulated points/s);
});

test("each statement is recorded with its own figure", async () => {
  const { root, lesson } = setUp(true);
  const experiment = { base: { scheme: "or" }, vary: { sensors: [2] } };
  const rows = await sweep(experiment, { threads: 1 });
  const evidence = { tests: true, computed: 1 };
  const publish = (table, suffix) =>
    lesson.publish({ data: [{ y: [1] }] }, table, { title: "T", caption: "", dpi: 10, suffix });
  await lesson.check("Before any", evidence);
  await publish([{ y: 1 }], "first");
  await lesson.simulate(experiment, rows, { metrics: ["missProbability"], slots: 2000 });
  await publish(rows, undefined);
  await publish([{ y: 1 }], "last");
  await lesson.check("After all", evidence);
  await lesson.check("Named", { ...evidence, figure: "" });
  await lesson.check("Not drawn", { ...evidence, figure: null });
  await lesson.finish();
  const [{ claims }] = await readClaims(root);
  const names = ["07-study-first", "07-study", "07-study-last", "07-study", null];
  expect(claims.map(({ figure }) => figure)).toEqual(names);

  await lesson.check("Mistyped", { ...evidence, figure: "lsat" });
  await expect(lesson.finish()).rejects.toThrow(/figure must be the suffix of a published one.*"lsat"/);
});

test.each([
  ["in order", ["b", "c", "d"], true],
  ["with a cell run twice", ["b", "c", "b", "c", "d"], true],
  ["with a cell skipped", ["b", "d"], false],
  ["after an edit", ["b edited", "c", "d"], false],
  ["after a cell of one's own", ["b", "mine", "c"], false],
  ["again after the edit is undone", ["b edited", "c", "b", "c"], true],
])("whether cells run %s are the shipped lesson", (_, cells, asShipped) => {
  const run = new RunOrder(["a", "b", "c", "d"].map(fingerprint));
  for (const code of cells) run.start(code)();
  expect(run.asShipped).toBe(asShipped);
});

test.each([
  ["notebooks", ""],
  ["notebooks/mine/deep", ""],
  ["notebooks/study", "notebooks/study"],
])("what is published from %s goes to the project's folder", (folder, project) => {
  const root = temporaryFolder({ [`${folder}/a.ipynb`]: "", "notebooks/study/package.json": "{}" });
  vi.stubEnv("ORDERED_SENSING_OUT", "");
  const cwd = vi.spyOn(process, "cwd").mockReturnValue(join(root, folder));
  const found = outputRoot();
  cwd.mockRestore();
  vi.unstubAllEnvs();
  expect(found).toBe(join(root, project));
});
