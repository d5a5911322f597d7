import fc from "fast-check";
import { expect, test } from "vitest";
import { lineChart, themed } from "../../dist/index.js";
import { errorChart, errorRows, expectRefusal } from "./samples.js";

const SCHEMES = `Block MAP;Modified B&S;Tight MAP;DP (error);DP (throughput);Optimal DP (error);Optimal DP (throughput);OR;AND;Majority;n-of-M;Soft combining;Unordered (error);Unordered (throughput);DP (error, exact posterior);DP (throughput, exact posterior);Equal gain;Chair-Varshney;Censoring`;

const curves = (labels: string[]) => labels.flatMap((label, y) => [1, 2].map((x) => ({ label, x, y })));
const lookOf = ({ line, marker }) => [line.color, line.dash, marker.symbol];
const xy = { x: "x", y: "y" };

test("a ceiling that the curve rises towards has its label above it, inside the frame", () => {
  const rows = [0, 0.9, 0.95, 0.99].map((y, x) => ({ x, y }));
  const { layout } = lineChart(rows, {
    x: "x",
    y: "y",
    guides: [{ y: 1, label: "One perfect sensor, as a limit" }],
  });
  expect(layout.shapes[0].label.yanchor).toBe("bottom");
  expect(layout.yaxis.range[1]).toBeGreaterThan(1.08);
});

test("a scheme looks the same in every figure, hand-made ones included", () => {
  const all = lineChart(curves(SCHEMES.split(";")), xy).data;
  for (const trace of all) {
    const among = lineChart(curves(["mine", trace.name]), xy).data.find(({ name }) => name === trace.name);
    expect(lookOf(among)).toEqual(lookOf(trace));
    expect(lookOf(themed({ data: [{ name: trace.name, y: [1] }] }).data[0])).toEqual(lookOf(trace));
  }
});

test("curves differ without their colour, whatever their names", () => {
  const labels = fc.uniqueArray(fc.oneof(fc.constantFrom(...SCHEMES.split(";")), fc.string()), {
    minLength: 1,
    maxLength: 8,
  });
  fc.assert(
    fc.property(labels, (names) => {
      const greys = lineChart(curves(names), xy).data.map((trace) => [
        trace.line.width,
        lookOf(trace).slice(1),
      ]);
      expect(new Set(greys.map(String)).size).toBe(names.length);
    }),
    { seed: 3, numRuns: 300 },
  );
});

test("of coinciding curves the broad one is beneath and the dashed one on top, in any order of rows", () => {
  const { data } = lineChart(curves(["Tight MAP", "Modified B&S", "Block MAP"]), xy);
  expect(data.map(({ name, legendrank }) => [name, legendrank])).toEqual([
    ["Block MAP", 3],
    ["Modified B&S", 2],
    ["Tight MAP", 1],
  ]);
  expect(data[0].line.width).toBeGreaterThan(2 * data[1].line.width);
});

test("numeric series are named by their symbol, with enough digits to tell them apart", () => {
  const names = (column: string, values: number[]) =>
    lineChart(
      values.map((value) => ({ [column]: value, x: 1, y: 1 })),
      { ...xy, series: column },
    ).data.map(({ name }) => name);
  expect(names("reportCost", [0, 0.01, 1e-5])).toEqual([
    "<i>c</i> = 0",
    "<i>c</i> = 0.01",
    "<i>c</i> = 10<sup>−5</sup>",
  ]);
  expect(names("snrDb", [-3])).toEqual(["<i>γ</i> = −3 dB"]);
  expect(names("gain", [1.00001, 1.00002])).toEqual(["gain = 1.00001", "gain = 1.00002"]);
});

test("with several columns, colour follows the scheme and the dash follows the column", () => {
  const rows = curves(["DP (error)", "OR"]).map((row) => ({ ...row, z: 5 }));
  const traces = lineChart(rows, { x: "x", y: { y: "first", z: "second" } }).data;
  const line = (name: string) => traces.find((trace) => trace.name === name).line;
  expect(line("OR, first").color).toBe(line("OR, second").color);
  expect(line("OR, first").dash).toBe(line("DP (error), first").dash);
  expect(line("OR, first").dash).not.toBe(line("OR, second").dash);
});

test("a log axis reaches 1e-15, with ticks at powers of ten and a title with the symbol", () => {
  const { yaxis } = errorChart().layout;
  expect(yaxis.range[0]).toBeLessThan(-15);
  expect(yaxis.tickvals).toEqual([1e-14, 1e-12, 1e-10, 1e-8, 1e-6, 1e-4, 1e-2, 1]);
  expect(yaxis.ticktext[0]).toBe("10<sup>−14</sup>");
  expect(yaxis.title.text).toBe("Error probability, <i>P</i><sub>e</sub>");
  expect(errorChart({ yRange: [1e-6, 1] }).layout.yaxis.range).toEqual([-6, 0]);
});

test("points carry their interval in their curve's colour, and a simulated zero shows its upper limit", () => {
  const [curve, points, limit] = errorChart().data.filter(({ name }) => name === "DP (error)");
  expect(points.y).toEqual([0.16, null]);
  expect(points.error_y.array[0]).toBeCloseTo(0.09, 15);
  expect(points.error_y.arrayminus[0]).toBeCloseTo(0.06, 15);
  expect(points.error_y.color).toBe(curve.line.color);
  expect([limit.x, limit.y, limit.marker.symbol]).toEqual([[100], [3e-6], "triangle-down"]);
});

test("any other zero on a log axis has a tick of its own and no line to it", () => {
  const rows = [1e-2, 0, 1e-4].map((x) => ({ x, y: 1 - x }));
  const { data, layout } = lineChart(rows, { ...xy, logX: true, markers: false });
  expect([layout.xaxis.tickvals[0], layout.xaxis.ticktext[0]]).toEqual([1e-5, "0"]);
  expect(data[0].x).toEqual([1e-5, null, 1e-4, 1e-2]);
  expect(data[0].marker.opacity).toEqual([1, 0, 0, 0]);
});

test("every value is drawn inside the axes, on either scale", () => {
  const value = fc.oneof(fc.constant(0), fc.double({ min: 1e-300, max: 1e12, noNaN: true }));
  fc.assert(
    fc.property(fc.array(value, { minLength: 1 }), fc.boolean(), (values, logY) => {
      const rows = values.map((y, x) => ({ x, y }));
      const { data, layout } = lineChart(rows, { ...xy, logY });
      const drawn = data[0].y.filter((y) => y !== null).map((y) => (logY ? Math.log10(y) : y));
      expect(drawn).toHaveLength(values.length);
      expect(Math.min(...drawn)).toBeGreaterThan(layout.yaxis.range[0]);
      expect(Math.max(...drawn)).toBeLessThan(layout.yaxis.range[1]);
    }),
    { seed: 4, numRuns: 300 },
  );
});

test("a guide widens the axes, and its label avoids the curve", () => {
  const rows = [0, 0.9, 0.99].map((y, x) => ({ x, y }));
  const { layout } = lineChart(rows, { ...xy, guides: [{ y: 1, label: "limit" }, { x: 5 }] });
  expect(layout.xaxis.range[1]).toBeGreaterThan(5);
  expect(layout.shapes[0]).toMatchObject({ y0: 1, y1: 1 });
  const rising = lineChart(rows, { ...xy, yRange: [0, 1.02], guides: [{ y: 1, label: "limit" }] }).layout
    .shapes[0].label;
  expect([rising.textposition, rising.yanchor]).toEqual(["start", "top"]);
});

test("themed keeps what a figure sets, leaves its argument alone, and changes nothing the second time", () => {
  const figure = { data: [{ y: new Float64Array([1, 2]), line: { dash: "dot" } }], layout: { title: "T" } };
  const once = themed(figure);
  expect(once.data[0]).toMatchObject({ y: [1, 2], line: { dash: "dot" } });
  expect(figure.data[0].line).toEqual({ dash: "dot" });
  expect(JSON.stringify(themed(once))).toBe(JSON.stringify(once));
});

test.each([
  [{ y: "errorProbabilty" }, /y must be a column.*did you mean "errorProbability"/],
  [{ logy: true }, /did you mean "logY"/],
  [{ logY: "yes" }, /logY must be true or false/],
  [{ y: "label" }, /y column "label" must be numbers/],
  [{ yRange: [0, 1] }, /yRange must be above 0 on a log axis/],
  [{ xRange: [1] }, /xRange must be two different numbers/],
  [{ title: 3 }, /title must be text/],
  [{ guides: [{ x: 1, y: 2 }] }, /guides\[0\] must be/],
  [{ guides: [{ y: -1 }] }, /at least 0 on a log axis/],
  [{ series: [] }, /several values at sensors = 10: add "label" to series/],
])("%j is refused", (options, message) => expectRefusal(() => errorChart(options), message));

test("no rows, or too many curves, are refused", async () => {
  await expectRefusal(() => lineChart([], xy), /at least one row/);
  const many = Array.from({ length: 61 }, (_, label) => ({ ...errorRows[0], label }));
  await expectRefusal(() => lineChart(many, { x: "sensors", y: "errorProbability" }), /at most 60 curves/);
});
