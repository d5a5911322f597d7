// Figures as a journal gets them: compiled by pdfLaTeX, and read back from the PDF by Poppler.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createCanvas, loadImage } from "@napi-rs/canvas";
import { afterEach, expect, test, vi } from "vitest";
import { barChart, exportFigure, exportTable, heatMap, lineChart, mapChart } from "../../dist/index.js";
import * as commands from "../../dist/report/chart/tex-commands.js";
import { fontNeeds } from "../../dist/report/latex/needs.js";
import { latexMarkup, latexText } from "../../dist/report/latex/text.js";
import { barRows, errorChart, gridRows, longNames, mapped } from "../report/samples.js";
import { temporaryFolder } from "../support/folders.js";
import { compile, poppler } from "../support/latex.js";

const xy = { x: "x", y: "y" };
const count = (length, make) => Array.from({ length }, (_, index) => make(index));
const noise = (index) => ((index * 7919) ** 2 % 10_007) / 10_007;
afterEach(() => vi.restoreAllMocks());

async function compiled(context, figures, format = "tex") {
  const [folder, warn] = [temporaryFolder(), vi.spyOn(console, "warn")];
  const names = figures.map((_, index) => `figures/f${index}`);
  for (const [index, name] of names.entries()) {
    await exportFigure(figures[index], join(folder, `${name}.${format}`), { preset: "column" });
  }
  expect(warn).not.toHaveBeenCalled();
  return format === "tex"
    ? [compile(context, folder, names)]
    : names.map((name) => join(folder, `${name}.pdf`));
}

test("20,000 points compile, whether smooth, noisy, ragged or cells", async (context) => {
  const [pdf] = await compiled(context, [
    lineChart(
      count(20_000, (x) => ({ x, y: Math.sin(x / 500) })),
      xy,
    ),
    lineChart(
      count(20_000, (x) => ({ x, y: noise(x), label: `s${x % 4}` })),
      xy,
    ),
    lineChart(
      count(20_000, (x) => ({ x, y: noise(x), label: `s${x < 60 ? x % 20 : 0}` })),
      xy,
    ),
    heatMap(
      count(20_000, (i) => ({ x: i % 200, y: Math.floor(i / 200), z: noise(i) })),
      { ...xy, z: "z" },
    ),
  ]);
  expect(poppler(context, "pdfinfo", pdf)).toMatch(/Pages: +4\n/);
});

test("axes that TeX's arithmetic cannot hold compile, with their true ticks", async (context) => {
  const [pdf] = await compiled(context, [
    lineChart(
      count(20, (i) => ({ x: 1.7e9 + i, y: 1 - 1e-9 * i * i })),
      { ...xy, logY: true },
    ),
    lineChart(
      count(20, (i) => ({ x: 1e200 * i, y: 1e-300 * i })),
      xy,
    ),
    lineChart(
      count(33, (x) => ({ x, y: 10 ** (-10 * x) })),
      { ...xy, logY: true },
    ),
    lineChart(
      count(30, (x) => ({ x, y: 10 ** (-10 * x) })),
      { ...xy, logY: true, yRange: [1e-21, 1e-19], xRange: [3, 1] },
    ),
    lineChart([{ x: 1, y: 1 }], { ...xy, logY: true, yRange: [1e5, 1e7] }),
    barChart(
      count(5, (x) => ({ x, y: -(1000 ** x) })),
      { ...xy, yRange: [-1000.5, -999.9] },
    ),
    {
      data: [{ y: [1e-9, 1, 1e3], line: { shape: "hv" }, error_y: { array: [5, 5, 5] } }],
      layout: { yaxis: { type: "log" } },
    },
  ]);
  expect(poppler(context, "pdftotext", pdf, "-")).toMatch(/0\.9999998.*−1000\.3/s);
});

test("every character and every command that needs nothing more compiles, in outline fonts", (context) => {
  const characters = count(0x2800, (code) => latexText(String.fromCodePoint(code)));
  const { SYMBOLS, STAND_INS, SPACES, ALIASES, FONTS, ACCENTS, FUNCTIONS } = commands;
  const names = [SYMBOLS, STAND_INS, SPACES, ALIASES, FONTS, ACCENTS].flatMap((map) => [...map.keys()]);
  const formulas = [...names, ...FUNCTIONS, "sqrt", "frac"].map((name) => {
    const { layout } = lineChart([{ x: 1, y: 1 }], { ...xy, title: { tex: `$a_\\${name}{X}{2}_b'^c$` } });
    return latexMarkup(layout.title.text);
  });
  const plain = characters.filter((tex) => fontNeeds(tex).length === 0);
  expect(plain.length).toBeGreaterThan(700);
  const folder = temporaryFolder();
  writeFileSync(
    join(folder, "plain.tex"),
    `\\raggedright ${[...plain, ...formulas].map((tex) => `${tex}\\textit{${tex}}`).join("\n")}`,
  );
  expect(poppler(context, "pdffonts", compile(context, folder, ["plain"]))).not.toContain("Type 3");

  const advised = characters.filter((tex) => fontNeeds(tex)[0]?.includes("[T1]"));
  writeFileSync(join(folder, "advised.tex"), advised.join("\n"));
  const pdf = compile(context, folder, ["advised"], String.raw`\usepackage[T1]{fontenc}\usepackage{times}`);
  expect(poppler(context, "pdftotext", pdf, "-")).toContain("þ");
});

const errors = { x: "sensors", y: "errorProbability", logY: true };
const cheap = gridRows.filter((row) => row.reportCost === 0.001);
const two = [errors, { x: "sensors", y: "meanReports", title: "(b) How many sensors have reported" }];
const crowded = [
  ...[1, 2, 3].map((panelColumns) => lineChart(cheap, { ...errors, panels: "snrDb", panelColumns })),
  lineChart(
    gridRows.filter((row) => row.snrDb === 0),
    { panels: two, panelColumns: 2, slider: "reportCost", title: "Two" },
  ),
  barChart(cheap, { x: "label", y: "meanReports", series: "snrDb", panels: "sensors" }),
  heatMap(cheap, {
    x: "sensors",
    y: "snrDb",
    z: "errorProbability",
    logZ: true,
    panels: "label",
    panelColumns: 2,
  }),
  heatMap(
    longNames.flatMap((y, z) => [1, 2, 3].map((x) => ({ x, y, z }))),
    { ...xy, z: "z" },
  ),
  lineChart(
    cheap.map((row) => ({ ...row, label: row.label.replace(/\W/g, "_").repeat(8) })),
    { ...errors, series: ["label", "snrDb"] },
  ),
];

test.for(["pdf", "tex"])(
  "in a column's .%s, no word of a chart's panels meets another or leaves the column",
  async (format, context) => {
    const pdfs = await compiled(context, crowded, format);
    const pages = pdfs.flatMap((pdf) =>
      poppler(context, "pdftotext", "-bbox", pdf, "-").split("<page").slice(1),
    );
    expect(pages).toHaveLength(crowded.length);
    // The article class starts its text this far from the paper's edge.
    const margin = format === "tex" ? 133.8 : 0;
    for (const page of pages) {
      const words = [...page.matchAll(/xMin="(.+?)" yMin="(.+?)" xMax="(.+?)" yMax="(.+?)">(.*?)</g)]
        .map(([, left, top, right, foot, text]) => ({
          left: +left,
          top: +top,
          right: +right,
          foot: +foot,
          text,
        }))
        .filter(({ text }) => /\w/.test(text));
      expect(words.length).toBeGreaterThan(20);
      expect(words.filter(({ left, right }) => left < margin - 1 || right > margin + 253)).toEqual([]);
      // A word's box is a little larger than its ink.
      const meet = (a, b) =>
        Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1.5 &&
        Math.min(a.foot, b.foot) - Math.max(a.top, b.top) > 1.5;
      expect(
        words.flatMap((a, i) =>
          words.slice(0, i).flatMap((b) => (meet(a, b) ? `${a.text} meets ${b.text}` : [])),
        ),
      ).toEqual([]);
    }
  },
);

test.for([2, 60])(
  "a heat map of %d cells a side is brightest at its top right, in every format",
  async (side, context) => {
    const rows = count(side * side, (i) => ({ x: i % side, y: Math.floor(i / side) }));
    const figure = heatMap(
      rows.map(({ x, y }) => ({ x, y, z: Number(x >= side / 2 && y >= side / 2) })),
      { ...xy, z: "z" },
    );
    for (const format of ["pdf", "tex"]) {
      const [pdf] = await compiled(context, [figure], format);
      poppler(context, "pdftoppm", "-png", "-r", "50", "-singlefile", pdf, pdf);
      const image = await loadImage(readFileSync(`${pdf}.png`));
      const canvas = createCanvas(image.width, image.height).getContext("2d");
      canvas.drawImage(image, 0, 0);
      const { data } = canvas.getImageData(0, 0, image.width, image.height);
      const [bright, dark] = [
        [0xfe, 0xe8, 0x38],
        [0x00, 0x22, 0x4e],
      ].map((color) => {
        const pixels = count(data.length / 4, (i) => i).filter((i) =>
          color.every((part, c) => Math.abs(data[4 * i + c] - part) < 4),
        );
        const mean = (of) => pixels.reduce((sum, i) => sum + of(i), 0) / pixels.length;
        return { area: pixels.length, x: mean((i) => i % image.width), y: mean((i) => i / image.width) };
      });
      expect(dark.area / bright.area).toBeCloseTo(3, 0);
      expect(bright.x - dark.x).toBeGreaterThan(20);
      expect(dark.y - bright.y).toBeGreaterThan(20);
    }
  },
);

/** The middle of a word on a PDF's first page, in points. */
function placeOf(context, pdf, word) {
  const box = new RegExp(`xMin="(.+?)" yMin="(.+?)" xMax="(.+?)" yMax="(.+?)">${word}<`);
  const [left, top, right, foot] = box
    .exec(poppler(context, "pdftotext", "-bbox", pdf, "-"))
    .slice(1)
    .map(Number);
  return { x: (left + right) / 2, y: (top + foot) / 2 };
}

test.for(["pdf", "tex"])(
  "in a .%s, a placed legend is inside the plot, and a map's scales are equal",
  async (format, context) => {
    const figure = errorChart();
    figure.layout.legend = { x: 0.02, y: 0.02 };
    const [pdf] = await compiled(context, [figure], format);
    const [entry, tick] = ["Monte", "60"].map((word) => placeOf(context, pdf, word));
    expect(entry.y).toBeLessThan(tick.y);
    expect(entry.x).toBeLessThan(tick.x);

    const [map] = await compiled(context, [mapChart(mapped)], format);
    const [west, east, south, north] = ["30", "40", "−20", "−10"].map((word) => {
      const words = poppler(context, "pdftotext", "-bbox", map, "-")
        .split("\n")
        .filter((line) => line.includes(`>${word}<`));
      const boxes = words.map((line) => line.match(/[\d.]+(?=")/g).map(Number));
      // 30 is on both axes, and lower on the horizontal one.
      return boxes.sort((a, b) => b[1] - a[1])[0];
    });
    expect((east[0] - west[0]) / (south[1] - north[1])).toBeCloseTo(1, 2);
  },
);

test("a Times-like family is embedded in a PDF, and one that we lack is warned of", async (context) => {
  const inFamily = (family) => ({ ...errorChart(), layout: { ...errorChart().layout, font: { family } } });
  for (const pdf of await compiled(
    context,
    ["Times New Roman", "serif", '"Times", Arial'].map(inFamily),
    "pdf",
  )) {
    expect(poppler(context, "pdffonts", pdf).match(/(?<=\+)\w+/g)).toEqual(["Tinos", "Tinos"]);
  }
  const warn = vi.spyOn(console, "warn").mockImplementation(() => undefined);
  await exportFigure(inFamily("Palatino"), join(temporaryFolder(), "f.pdf"));
  expect(warn).toHaveBeenCalledWith(expect.stringContaining('Tinos stands for the font "Palatino"'));
});

test("a table with mathematics, intervals and bold compiles, as do bars' limits and the rarer marks", async (context) => {
  const folder = temporaryFolder();
  const columns = {
    label: "50%",
    sensors: { tex: "$M$" },
    errorProbability: { interval: true, best: "min" },
  };
  await exportTable(barRows, join(folder, "table.tex"), { digits: 3, columns });
  await exportFigure(barChart(barRows, errors), join(folder, "bars.tex"));
  const labels = ["Chair-Varshney", "Two-sided censoring", "Unordered (error)", "Unordered (throughput)"];
  await exportFigure(
    lineChart(
      labels.map((label, y) => ({ label, x: 1, y })),
      xy,
    ),
    join(folder, "marks.tex"),
  );
  const marks = readFileSync(join(folder, "marks.tex"), "utf8").match(/mark=[a-z]+,.*?}/g);
  expect(new Set(marks).size).toBe(labels.length);
  const text = poppler(context, "pdftotext", compile(context, folder, ["table", "bars", "marks"]), "-");
  expect(text).toMatch(/0\.200 ± 0\.100.*Upper limit/s);
});
