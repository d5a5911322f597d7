// What a reader can make out on paper: long names, zeros, greys, and the legend's place.
import fc from "fast-check";
import { afterEach, expect, test, vi } from "vitest";
import { barChart, heatMap, lineChart, plainText } from "../../dist/index.js";
import { visibleText } from "../../dist/report/chart/markup.js";
import { widthOf, wrapped } from "../../dist/report/layout/text.js";
import { renderSvg } from "../../dist/report/render/svg.js";
import { barRows, errorChart, expectRefusal, longNames, select } from "./samples.js";

const xy = { x: "x", y: "y" };
const errors = { x: "sensors", y: "errorProbability", logY: true };
const numbers = (element, name) =>
  element
    .getAttribute(name)
    .match(/-?[\d.]+/g)
    .map(Number);
const letters = (text) => text.replace(/\s/g, "");
afterEach(() => vi.restoreAllMocks());

/** The box of the plot in an SVG. */
function plotOf(svg) {
  const [left, top] = numbers(select(svg, ".overplot .xy, .subplot .plot")[0], "transform");
  const [width, height] = ["width", "height"].map(
    (side) => numbers(select(svg, ".plotclip rect")[0], side)[0],
  );
  return { left, top, width, height };
}

test("a column's heat map with 12 long names on each axis shows them whole, beside cells over 2.5 mm wide", async () => {
  const warn = vi.spyOn(console, "warn");
  const rows = longNames.flatMap((y, z) => longNames.map((x) => ({ x, y, z })));
  const svg = await renderSvg(heatMap(rows, { ...xy, z: "z" }), "column");
  for (const axis of [".xtick", ".ytick"]) {
    expect(select(svg, `${axis} text`).map((text) => letters(text.textContent))).toEqual(
      longNames.map(letters),
    );
  }
  const millimetresPerPixel = (3.5 * 25.4) / 504;
  expect((plotOf(svg).width / 12) * millimetresPerPixel).toBeGreaterThan(2.5);
  expect(warn).not.toHaveBeenCalled();
});

test("names that cannot fit, along an axis or in a legend, bring a warning", async () => {
  const warn = vi.spyOn(console, "warn").mockImplementation(() => undefined);
  const names = longNames.flatMap((name) => [1, 2, 3].map((copy) => `${name}.${copy}`));
  await renderSvg(
    heatMap(
      names.map((y, z) => ({ x: 1, y, z })),
      { ...xy, z: "z" },
    ),
    "column",
  );
  await renderSvg(
    lineChart(
      names.map((label, y) => ({ x: 1, y, label })),
      xy,
    ),
    "slide",
  );
  expect(warn.mock.calls.flat()).toEqual([
    expect.stringMatching(/names along the y axis are cut short/),
    expect.stringMatching(/the legend is too long/),
  ]);
});

test("any text wraps to its room, and loses no letter", () => {
  const unit = fc.constantFrom(..."aW_-.<>&$; é中".split(""), "γ̄", "&lt;");
  fc.assert(
    fc.property(
      fc.string({ unit, maxLength: 80, size: "max" }),
      fc.integer({ min: 70, max: 300 }),
      (text, room) => {
        const lines = wrapped(plainText(text), room, 10);
        expect(widthOf(lines, 10)).toBeLessThanOrEqual(room);
        expect(letters(visibleText(lines))).toBe(letters(text));
      },
    ),
    { seed: 3, numRuns: 100 },
  );
});

test("bars at 5, 10, 20 and 40 are evenly spaced, and a simulated zero is a triangle where its bar would be", async () => {
  const svg = await renderSvg(barChart(barRows, errors));
  const { width, height } = plotOf(svg);
  const places = select(svg, ".scatterlayer .point").map((point) => numbers(point, "transform"));
  expect(places.map(([x]) => Number(((4 * x) / width).toFixed(2)))).toEqual([3.3, 2.7, 3.7]);
  const [low, high] = barChart(barRows, errors).layout.yaxis.range;
  for (const [, y] of places) expect(high - (y / height) * (high - low)).toBeCloseTo(Math.log10(3e-5), 2);
  expect(select(svg, ".legendtext").at(-1).textContent).toBe("Upper limit (0 seen)");
});

test("a histogram keeps its true scale across empty bins", () => {
  const bins = Array.from({ length: 20 }, (_, bin) => ({ x: bin < 10 ? bin / 2 : bin / 2 + 4, y: 1 }));
  expect(barChart(bins, xy).layout.xaxis.type).toBe("linear");
});

test("curves without markers differ in their dashes where they would not in grey", () => {
  const dashes = (labels, options) => {
    const rows = labels.map((label) => ({ label, x: 1, y: 1, z: 2 }));
    const { data } = lineChart(rows, { ...xy, ...options });
    return new Set(data.flatMap(({ line }) => line?.dash ?? [])).size;
  };
  expect(dashes(["a", "b"], { y: ["y", "z"], markers: false })).toBe(4);
  expect(dashes(["a", "b"], { y: ["y", "z"], points: [{ label: "a", x: 1, y: 1 }] })).toBe(4);
  expect(dashes(["Tight MAP", "Majority"], { markers: false })).toBe(2);
});

test.each([
  [{ x: 0.02, y: 0.02 }, [0, 1]],
  [{ x: 0.98, y: 0.98, xanchor: "right", yanchor: "top" }, [1, 0]],
])("a legend placed at %j lies in that corner of the plot", async (legend, [right, foot]) => {
  const figure = errorChart();
  figure.layout.legend = legend;
  const svg = await renderSvg(figure, "column");
  const plot = plotOf(svg);
  const [x, y] = numbers(select(svg, ".legend")[0], "transform");
  const [width, height] = ["width", "height"].map((side) => numbers(select(svg, ".legend .bg")[0], side)[0]);
  expect((x + right * width - plot.left) / plot.width).toBeCloseTo(legend.x, 1.9);
  expect(1 - (y + foot * height - plot.top) / plot.height).toBeCloseTo(legend.y, 1.9);
  expect(Math.max(width / plot.width, height / plot.height)).toBeLessThan(0.98);
});

test.each([
  [{ y: "miss" }, /did you mean "missProbability"\?$/],
  [{ y: "Pd" }, /did you mean "detectionProbability"\?$/],
  [{ y: "missRate" }, /did you mean "missProbability"\?$/],
  [{ y: "zzz" }, /the nearest of their 10 columns are "\w+", "\w+", "\w+"$/],
  [{ x: undefined }, /^x is missing/],
])("a wrong column gets a suggestion, not the whole list (%#)", (options, message) => {
  const metrics = ["missProbability", "detectionProbability", "meanReports"];
  const row = Object.fromEntries(
    ["x", ...metrics.flatMap((name) => [name, `${name}Low`, `${name}High`])].map((key) => [key, 1]),
  );
  return expectRefusal(() => lineChart([row], { x: "x", y: "meanReports", ...options }), message);
});
