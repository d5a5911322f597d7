// Tables with chosen columns. The expected text was worked out from the rows, digit by digit.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { exportTable, toLatexTable, toMarkdownTable } from "../../dist/index.js";
import { temporaryFolder } from "../support/folders.js";
import { expectRefusal } from "./samples.js";

const raw = String.raw;
const rows = [
  { label: "a_1 & $b$", sensors: 10, p: 0.7394, pLow: 0.735, pHigh: 0.7421, cost: 2 },
  { label: "b", sensors: 10, p: 0.73, pLow: 0.728, pHigh: 0.732, cost: 1.5 },
  { label: "c", sensors: 20, p: 1.2e-7, pLow: 1.1e-7, pHigh: 1.35e-7, cost: null },
  { label: "d", sensors: 20, p: 0, pLow: 0, pHigh: 3e-6, cost: 1 },
];

/** The cells of each line of a LaTeX table. */
const cells = (table, options) =>
  [...toLatexTable(table, options).matchAll(/^ {2}(.*) \\\\$/gm)].map(([, line]) => line.split(" & "));
const column = (table, options) => cells(table, options).slice(1).flat();

test("columns are chosen, ordered and named, with TeX only where it is marked", () => {
  const dollar = raw`\ensuremath{\mathdollar}`;
  const columns = { cost: { tex: raw`Cost, $\lambda_k$` }, label: "$5 & up", sensors: {} };
  expect(cells(rows, { columns }).slice(0, 2)).toEqual([
    [raw`Cost, \ensuremath{\lambda _{k}}`, raw`${dollar}5 \& up`, raw`Number of sensors, \textit{M}`],
    ["$2.000$", raw`a\_1 \& ${dollar}b${dollar}`, "$10$"],
  ]);
  expect(column([{ a: "$P_d$" }], { columns: [{ column: "a", texCells: true }] })).toEqual([
    raw`\ensuremath{P_{d}}`,
  ]);
});

test("trailing zeros stay in a table with columns, and go as before in one without", () => {
  const table = [0.739, 0.73, 0.99999, 1e-5, 12345.6].map((p) => ({ p }));
  const kept = ["$0.739$", "$0.730$", "$1.00$", raw`$1.00\times10^{-5}$`, "$12300$"];
  expect(column(table, { digits: 3, columns: ["p"] })).toEqual(kept);
  expect(column(table, { digits: 3, trailingZeros: true })).toEqual(kept);
  expect(column(table, { digits: 3 })).toEqual([
    "$0.739$",
    "$0.73$",
    "$1$",
    raw`$1\times10^{-5}$`,
    "$12300$",
  ]);
  expect(column([{ p: -0.001 }, { p: 12.345678 }], { decimals: 2 })).toEqual(["$0.00$", "$12.35$"]);
});

test("an interval is its longer arm, rounded up, and a simulated zero is its upper limit", () => {
  const options = { digits: 3, columns: { p: { interval: true } } };
  expect(column(rows, options)).toEqual([
    raw`$0.739\pm0.005$`,
    raw`$0.730\pm0.002$`,
    raw`$(1.20\pm0.15)\times10^{-7}$`,
    raw`$${"{<}"}3.00\times10^{-6}$`,
  ]);
  expect(column([{ p: 0.5, pLow: 0.49999, pHigh: 0.50001, method: "exact" }], options)).toEqual(["$0.500$"]);
});

test("what a table shows covers the interval, to within the value's rounding", () => {
  const share = fc.double({ min: 1e-4, max: 0.9, noNaN: true });
  fc.assert(
    fc.property(
      share,
      fc.integer({ min: -12, max: 18 }),
      share,
      share,
      fc.integer({ min: 1, max: 8 }),
      (size, power, down, up, digits) => {
        const p = size * 10 ** power;
        const row = { p, pLow: p * (1 - down), pHigh: p * (1 + up) };
        const line = toMarkdownTable([row], { digits, columns: { p: { interval: true } } }).split("\n")[2];
        const [value, margin] = line.slice(2, -2).split(" ± ").map(Number);
        expect(Math.abs(value / p - 1)).toBeLessThanOrEqual(5.001 * 10 ** -digits);
        expect(margin * (1 + 1e-8)).toBeGreaterThanOrEqual(p * Math.max(down, up));
      },
    ),
    { seed: 7, numRuns: 500 },
  );
});

test("the best is bold: of a column, of each group, or of each row, and ties share it", () => {
  const bold = (table, options) => column(table, options).map((cell) => Number(cell.includes("mathbf")));
  expect(bold(rows, { columns: { cost: { best: "max" } } })).toEqual([1, 0, 0, 0]);
  expect(bold(rows, { columns: { cost: { best: "min" } }, bestBy: "sensors" })).toEqual([0, 1, 0, 1]);
  expect(bold(rows, { columns: { p: { best: "max", digits: 1 } } })).toEqual([1, 1, 0, 0]);
  const wide = [
    { a: 1, b: 2 },
    { a: 4, b: 3 },
  ];
  expect(bold(wide, { columns: { a: { best: "min" }, b: { best: "min" } }, bestInRow: true })).toEqual([
    1, 0, 0, 1,
  ]);
});

test("Markdown and CSV take the same columns", async () => {
  const options = { digits: 2, columns: { p: { title: { tex: "$P_e$ | x" }, interval: true, best: "max" } } };
  expect(toMarkdownTable(rows.slice(1, 2), options)).toBe(
    "| <i>P</i><sub><i>e</i></sub> \\| x |\n| ---: |\n| **0.73 ± 0.01** |\n",
  );
  const path = join(temporaryFolder(), "t.csv");
  await exportTable(rows.slice(0, 1), path, options);
  expect(readFileSync(path, "utf8")).toBe("p,pLow,pHigh\n0.7394,0.735,0.7421\n");
});

test.each([
  [{ columns: ["sensor"] }, /must be a column.*did you mean "sensors"/],
  [{ columns: [] }, /at least one column/],
  [{ columns: "p" }, /columns must be a list/],
  [{ columns: { p: { best: "least" } } }, /columns.p.best must be "min" or "max"/],
  [{ columns: { p: { intervals: true } } }, /did you mean "interval"/],
  [{ columns: { p: { decimals: -1 } } }, /columns.p.decimals must be a whole number/],
  [{ columns: { p: { tex: "$x" } } }, /columns.p.title must be TeX with its \$ signs in pairs/],
  [{ columns: { cost: { interval: true } } }, /without costLow and costHigh/],
  [{ columns: { label: { best: "min" } } }, /columns.label must be numbers/],
  [{ bestBy: "M" }, /bestBy must be a column.*"sensors"/],
])("a table's bad option is refused (%#)", (options, message) =>
  expectRefusal(() => toLatexTable(rows, options), message),
);
