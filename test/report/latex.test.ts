// LaTeX exports of awkward data and text. test/install/journal-figures.test.ts compiles the large ones.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { afterEach, expect, test, vi } from "vitest";
import { exportFigure, exportTable, lineChart, toLatexTable } from "../../dist/index.js";
import { clipped, thinned } from "../../dist/report/latex/polyline.js";
import { temporaryFolder } from "../support/folders.js";
import { compile, poppler } from "../support/latex.js";

const xy = { x: "x", y: "y" };
const named = (labels, options = {}) =>
  lineChart(
    labels.map((label, y) => ({ label, x: 1, y })),
    { ...xy, ...options },
  );
const warnings = () => vi.spyOn(console, "warn").mockImplementation(() => undefined);
afterEach(() => vi.restoreAllMocks());

test("a range far inside the data, accents, Greek and a backtick compile, in outline fonts", async (context) => {
  const [folder, warn] = [temporaryFolder(), warnings()];
  const labels = ["Hà Nội", "ϑ", "`a` $5 20°", "Huế"];
  const far = [-1e30, 0.5, 1e9].map((y, x) => ({ x, y, yLow: -1e40, yHigh: 1e40 }));
  await exportFigure(
    lineChart(far, { ...xy, points: far, yRange: [0, 1], guides: [{ y: 1e9 }] }),
    join(folder, "far.tex"),
  );
  await exportFigure(named(labels, { title: "\nblank\n\nlines" }), join(folder, "text.tex"));
  await exportTable(
    labels.map((label) => ({ label })),
    join(folder, "table.tex"),
  );
  const pdf = compile(context, folder, ["far", "text", "table"]);
  expect(warn).not.toHaveBeenCalled();
  expect(poppler(context, "pdffonts", pdf)).not.toContain("Type 3");
  expect(poppler(context, "pdftotext", pdf, "-").normalize("NFC")).toMatch(/Hà N.*ϑ.*\$5/s);
});

test.each([
  ["Приёмник", /needs \\usepackage\[T2A\]\{fontenc\} in the preamble for П р и ё м н к/],
  ["Hải Dương", /\[T5\]\{fontenc\} in the preamble for ả ư ơ/],
  ["Wałęsa", /\[T1\]\{fontenc\} in the preamble for ę/],
  ["受信機", /LuaLaTeX or XeLaTeX, with \\usepackage\{fontspec\}.* 受 信 機/],
])("an export of %s says what it needs, as it is made and in its first line", async (label, need) => {
  const [path, warn] = [join(temporaryFolder(), "f.tex"), warnings()];
  await exportFigure(named([label]), path);
  for (const tex of [readFileSync(path, "utf8"), toLatexTable([{ label }])])
    expect(tex.split("\n")[0]).toMatch(need);
  expect(warn.mock.calls).toEqual([[expect.stringMatching(need)], [expect.stringMatching(need)]]);
});

test("more markers than pdfLaTeX can hold are warned of", async () => {
  const warn = warnings();
  const x = Array.from({ length: 20_000 }, (_, index) => index % 200);
  const y = x.map((_, index) => Math.floor(index / 200));
  await exportFigure({ data: [{ mode: "markers", x, y }] }, join(temporaryFolder(), "f.tex"));
  expect(warn).toHaveBeenCalledWith(expect.stringMatching(/needs LuaLaTeX/));
});

/** A line that runs from left to right, through these heights. */
const lineOf = (heights) => heights.map((y, index) => ({ at: [index / (heights.length - 1), y] }));

function heightAt(line, x) {
  const index = line.findIndex(({ at }) => at[0] >= x);
  if (index < 1) return undefined;
  const [[x0, y0], [x1, y1]] = [line[index - 1].at, line[index].at];
  return y0 + ((y1 - y0) * (x - x0)) / (x1 - x0);
}

test("a clipped line stays near the frame, and is the same inside it", () => {
  const height = fc.oneof(fc.integer({ min: -200, max: 300 }), fc.integer({ min: -1e6, max: 1e6 }));
  fc.assert(
    fc.property(
      fc.array(
        height.map((each) => each / 100),
        { minLength: 2 },
      ),
      (heights) => {
        const [line, cut] = [lineOf(heights), clipped(lineOf(heights))];
        expect(cut.every(({ at }) => Math.abs(at[1] - 0.5) < 0.61)).toBe(true);
        const seen = (y) => (y > 0 && y < 1 ? y : -1);
        for (let x = 0.0013; x < 1; x += 0.02)
          expect(seen(heightAt(cut, x))).toBeCloseTo(seen(heightAt(line, x)), 8);
      },
    ),
    { seed: 11, numRuns: 60 },
  );
});

test("a thinned curve has few points, stays within the grain, and keeps a spike of one point", () => {
  const line = lineOf(
    Array.from({ length: 20_000 }, (_, index) => (index === 7777 ? 1 : 0.1 * Math.sin(index / 3000))),
  );
  const thin = thinned(line, [1e-3, 1e-3]);
  expect(thin.length).toBeLessThan(60);
  expect(thin).toContain(line[7777]);
  const smooth = line.filter((_, index) => index > 0 && Math.abs(index - 7777) > 40);
  // The slope is below 0.7, so the distance up is at most 1.25 times the distance across the curve.
  expect(Math.max(...smooth.map(({ at }) => Math.abs(heightAt(thin, at[0]) - at[1])))).toBeLessThan(1.25e-3);
});
