// Panels, bars, heat maps and sliders, on made-up rows whose values say where they belong.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { barChart, exportFigure, heatMap, lineChart } from "../../dist/index.js";
import { screenFigure } from "../../dist/report/render/screen.js";
import { renderSvg } from "../../dist/report/render/svg.js";
import { temporaryFolder } from "../support/folders.js";
import { expectRefusal, gridError, gridRows, select } from "./samples.js";

const errors = { x: "sensors", y: "errorProbability", logY: true };
const cheap = gridRows.filter((row) => row.reportCost === 0.001);
const curve = (scheme, snrDb, cost) => [8, 20, 100].map((sensors) => gridError(scheme, snrDb, cost, sensors));
const xy = { x: "x", y: "y" };

describe("panels", () => {
  test("each value has a panel, on shared scales and with one legend", () => {
    const { data, layout } = lineChart(cheap.toReversed(), { ...errors, panels: "snrDb" });
    expect(layout.annotations.map(({ text }) => text)).toEqual(
      ["−3", "0", "3"].map((value) => `<i>γ</i> = ${value} dB`),
    );
    expect(data.find(({ name, xaxis }) => name === "DP (error)" && xaxis === "x3").y).toEqual(
      curve(1, 3, 0.001),
    );
    expect(layout.yaxis3.range).toEqual(layout.yaxis.range);
    expect(data.filter((trace) => trace.showlegend !== false)).toHaveLength(2);
  });

  test("a name keeps its look in panels that have their own rows and columns", () => {
    const rows = (labels) => labels.map((label, y) => ({ label, x: 1, y, z: 5 }));
    const { data } = lineChart(rows(["a", "b"]), { ...xy, panels: [{}, { rows: rows(["c", "b"]), y: "z" }] });
    const [a, b, c, again] = ["a x", "b x", "c x2", "b x2"].map((key) =>
      data.find(({ name, xaxis }) => `${name} ${xaxis}` === key),
    );
    expect(again).toMatchObject({ line: b.line, y: [5] });
    expect(new Set([a, b, c].map(({ line }) => line.color)).size).toBe(3);
  });

  test("panels stand side by side on a laptop and stack on a phone", () => {
    const figure = lineChart(cheap, { ...errors, panels: "snrDb" });
    const [wide, narrow] = [860, 320].map((width) => screenFigure(figure, width).layout);
    expect(wide.xaxis2.domain[0]).toBeGreaterThan(wide.xaxis.domain[1]);
    expect(narrow.xaxis2.domain).toEqual([0, 1]);
    expect(narrow.yaxis2.domain[1]).toBeLessThan(narrow.yaxis.domain[0]);
  });

  test("a series that lacks the column is in every panel, and a row that lacks it is in one of its own", () => {
    const bound = { label: "bound", x: 1, y: 9 };
    const rows = [{ bits: 2 }, { bits: null }].map((row, y) => ({ label: "a", x: 1, y, ...row }));
    const { data, layout } = lineChart([bound, ...rows], { ...xy, panels: "bits" });
    expect(layout.annotations.map(({ text }) => text)).toEqual(["no bits", "bits = 2"]);
    expect(data.map(({ xaxis, y }) => `${xaxis} ${y}`).sort()).toEqual(["x 1", "x 9", "x2 0", "x2 9"]);
  });
});

describe("bars", () => {
  const rows = [
    { label: "a", x: 1, y: 0.5, yLow: 0.25, yHigh: 1 },
    { label: "a", x: 2, y: null },
    { label: "b", x: 1, y: 0.25 },
    { label: "b", x: 4, y: 0.75 },
  ];

  test("series stand side by side on 0, with their intervals and gaps", () => {
    const { data, layout } = barChart(rows, xy);
    expect(data[0]).toMatchObject({
      x: [1, 2],
      y: [0.5, null],
      error_y: { array: [0.5, 0], arrayminus: [0.25, 0] },
    });
    expect(data.map(({ offset, width }) => [offset, offset + width])).toEqual([
      [-0.4, 0],
      [0, 0.4],
    ]);
    expect(layout.yaxis.range[0]).toBe(0);
    expect(layout.yaxis.range[1]).toBeGreaterThan(1);
  });

  test("stacked bars stand on each other", () => {
    expect(barChart(rows, { ...xy, stacked: true }).data[1]).toMatchObject({
      base: [0.5, 0],
      y: [0.25, 0.75],
    });
  });

  test("a bar for each scheme has the colour of its line, and needs no legend", () => {
    const one = cheap.filter((row) => row.snrDb === 0 && row.sensors === 8);
    const { data, layout } = barChart(one, { x: "label", y: "meanReports" });
    expect(data.map(({ marker }) => marker.line.color)).toEqual(
      lineChart(one, errors).data.map(({ line }) => line.color),
    );
    expect(layout.showlegend).toBe(false);
  });
});

describe("a heat map", () => {
  const rows = [
    { x: 100, y: "b", z: 1e-6 },
    { x: 8, y: "b", z: 0.01 },
    { x: 8, y: "a", z: 0 },
    { x: 20, y: "a", z: null },
  ];

  test("puts each row in its cell, and leaves the others empty", () => {
    expect(heatMap(rows, { ...xy, z: "z" }).data[0]).toMatchObject({
      x: ["8", "20", "100"],
      y: ["b", "a"],
      z: [
        [0.01, null, 1e-6],
        [0, null, null],
      ],
    });
  });

  test("on a log scale labels its colours with the true values, and 0 below them all", () => {
    const { data, layout } = heatMap(rows, { ...xy, z: "z", logZ: true });
    const { tickvals, ticktext } = layout.coloraxis.colorbar;
    const labelOf = (shade) => ticktext[tickvals.indexOf(shade)];
    expect([data[0].z[0][0], data[0].z[0][2], data[0].z[1][0]].map(labelOf)).toEqual([
      "10<sup>−2</sup>",
      "10<sup>−6</sup>",
      "0",
    ]);
    expect(data[0].z[1][0]).toBe(layout.coloraxis.cmin);
  });
});

describe("a slider", () => {
  const rows = gridRows.filter((row) => row.snrDb === 0);
  const figure = lineChart(rows, { ...errors, slider: "reportCost" });

  test("shows one step's curves at a time", () => {
    const shown = (visible) => figure.data.filter((_, index) => visible[index]).map(({ y }) => y);
    const [first, second] = figure.layout.sliders[0].steps.map(({ args }) => shown(args[0].visible));
    expect(second).toEqual([curve(0, 0, 0.01), curve(1, 0, 0.01)]);
    expect(shown(figure.data.map(({ visible }) => visible))).toEqual(first);
  });

  test("exports as the chosen frame, which the title names", async () => {
    const folder = temporaryFolder();
    for (const name of ["f.svg", "f.tex"]) await exportFigure(figure, join(folder, name), { frame: 0.01 });
    const [svg, csv] = ["f.svg", "f.plot.csv"].map((name) => readFileSync(join(folder, name), "utf8"));
    expect(select(svg, ".gtitle")[0].textContent).toMatch(/^c\s=\s0.01$/);
    expect(select(svg, ".scatterlayer .trace, .slider-group")).toHaveLength(2);
    expect(csv).toContain(String(gridError(1, 0, 0.01, 20)));
    expect(csv).not.toContain(String(gridError(1, 0, 0.001, 20)));
  });

  test("keeps the axes of a panel that is empty at the chosen frame", async () => {
    const sparse = lineChart(
      [1, 2].map((x) => ({ x, y: x, part: x })),
      { ...xy, panels: "part", slider: "x" },
    );
    expect(select(await renderSvg(sparse), ".cartesianlayer .subplot")).toHaveLength(2);
  });

  test("refuses a frame that it lacks", async () => {
    const path = join(temporaryFolder(), "f.svg");
    await expectRefusal(
      () => exportFigure(figure, path, { frame: 5 }),
      /frame must be one of .* 0.001, 0.01/,
    );
    await expectRefusal(
      () => exportFigure(lineChart([{ x: 1, y: 1 }], xy), path, { frame: 5 }),
      /with a slider/,
    );
  });
});

const map = { x: "sensors", y: "snrDb", z: "meanReports" };
const many = Array.from({ length: 101 }, (_, x) => ({ x, y: 1 }));

test.each([
  [() => lineChart(cheap, { ...errors, panels: "snrdb" }), /panels must be a column.*"snrDb"/],
  [() => lineChart(cheap, { ...errors, panels: [{ logy: true }] }), /unknown key "logy" in panels\[0\]/],
  [() => lineChart(cheap, { ...errors, panels: "snrDb", panelColumns: 0 }), /panelColumns must be/],
  [() => lineChart(many, { ...xy, panels: "x" }), /from 1 to 12 \(got 101\)/],
  [() => lineChart(many, { ...xy, slider: "x" }), /from 1 to 100 \(got 101\)/],
  [() => barChart(cheap, errors), /tell the bars apart.*"snrDb"/],
  [() => barChart(many, { ...xy, stacked: true, logY: true }), /logY must be false/],
  [() => heatMap(cheap, map), /a cell must have one value.*"label" as panels or slider/],
  [() => heatMap(cheap, { ...map, z: "label" }), /z column "label" must be numbers/],
  [() => heatMap([], map), /at least one row/],
])("a chart that would mislead is refused (%#)", (action, message) => expectRefusal(action, message));
