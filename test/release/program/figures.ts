// The charts, tables and files of 0.1.0. It writes under ORDERED_SENSING_OUT.
import assert from "node:assert/strict";
import { join } from "node:path";
import {
  checkClaims,
  type DataFrame,
  dataFrame,
  type ExportOptions,
  exportFigure,
  exportTable,
  type FigureInput,
  type LineChartOptions,
  lineChart,
  plainText,
  publish,
  show,
  type Table,
  type TableOptions,
  themed,
  toLatexTable,
  toMarkdownTable,
  toRows,
} from "ordered-sensing";

const out = String(process.env.ORDERED_SENSING_OUT);
const rows = [2, 4].map((sensors) => ({
  sensors,
  label: "OR",
  error: 1 / sensors,
  errorLow: 0.1,
  errorHigh: 0.6,
  miss: 0.123456,
}));

const frame: DataFrame = await dataFrame(rows);
const table: Table = frame.sortValues("error");
assert.deepEqual([frame.shape, frame.columns[0], frame.values.length], [[2, 6], "sensors", 2]);
assert.deepEqual(toRows(table), [rows[1], rows[0]]);

const chart: LineChartOptions = {
  x: "sensors",
  y: "error",
  series: "label",
  points: rows,
  guides: [{ y: 0.3, label: "Limit" }, { x: 3 }, { from: [2, 0.2], to: [4, 0.4] }],
  title: "Errors",
  xTitle: { markup: "<i>M</i>" },
  yTitle: "Error",
  logX: true,
  logY: true,
  xRange: [1, 5],
  yRange: [0.05, 1],
  markers: false,
};
const figure = lineChart(frame, chart);
assert.equal(lineChart(rows, { x: "sensors", y: ["error", "miss"], series: ["label"] }).data.length, 2);
assert.equal(lineChart(rows, { x: "sensors", y: { error: "All", miss: "Misses" } }).data.length, 2);
const byHand: FigureInput = { data: [{ type: "bar", x: [1], y: [2], name: plainText("<b>") }] };
assert.equal(themed(byHand).data[0].name, "&lt;b&gt;");

const size: ExportOptions = { preset: "slide", dpi: 20 };
await exportFigure(byHand, join(out, "bars.html"), size);
await publish("mine", {
  figure,
  rows,
  caption: "Errors.",
  parameters: { snr: 2 },
  preset: "column",
  dpi: 50,
});

const digits: TableOptions = { digits: 2 };
assert.match(toLatexTable(rows, digits), /0\.12\b/);
assert.match(toMarkdownTable(frame, digits), /0\.12 /);
for (const format of ["csv", "tex", "md"]) await exportTable(rows, join(out, `table.${format}`), digits);

for (const content of [figure, byHand, frame, rows, "Text"]) await show(content);
await checkClaims("mine", [
  { claim: "Errors fall", computed: 0.25, verdict: "holds" },
  { claim: "They vanish", computed: "not by 4 sensors", verdict: "does not hold" },
]);
