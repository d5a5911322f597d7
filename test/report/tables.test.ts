import { readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import Papa from "papaparse";
import { describe, expect, test } from "vitest";
import { dataFrame, exportTable, toLatexTable, toMarkdownTable, toRows } from "../../dist/index.js";
import { writeAtomically } from "../../dist/report/atomic-write.js";
import { toCsv } from "../../dist/report/csv.js";
import { toTextTable } from "../../dist/report/text-table.js";
import { temporaryFolder } from "../support/folders.js";
import { expectRefusal } from "./samples.js";

const tiny = [
  { scheme: "a", p: 1e-7, n: 1 },
  { scheme: "a", p: 2e-9, n: 2 },
  { scheme: "b", p: 1e-300, n: 3 },
  { scheme: "b", p: 3e-60, n: 4 },
];

const parse = (csv) => Papa.parse(csv, { delimiter: ",", newline: "\n" }).data;

describe("CSV", () => {
  test("every number reads back exactly, negative ones included", () => {
    const check = (p: number) => Number(parse(toCsv([{ p }]))[1][0]) === p;
    fc.assert(fc.property(fc.double({ noNaN: true }), check), { seed: 1, numRuns: 500 });
  });

  test("any text reads back as written, behind an apostrophe only if a spreadsheet would run it", () => {
    const texts = fc.string({ unit: fc.constantFrom(...'ab1 =+-@,;"\n\r\tγ') });
    fc.assert(
      fc.property(texts, (text) => {
        const [, [cell]] = parse(toCsv([{ text, other: 1 }]));
        expect([text, `'${text}`]).toContain(cell);
        if (/^[a-z]/.test(text)) expect(cell).toBe(text);
        if (/^\s*[=+\-@]/.test(cell)) expect(Number(cell)).not.toBeNaN();
      }),
      { seed: 2, numRuns: 500 },
    );
  });

  test("formulas are guarded in cells and headers, and negative numbers are not", () => {
    expect(toCsv([{ "=a": "=1+1", b: -3, c: "-3.5e-2", d: "-1+1" }])).toBe(
      "'=a,b,c,d\n'=1+1,-3,-3.5e-2,'-1+1\n",
    );
  });

  test("rows with different columns share one header", () => {
    expect(toCsv([{ a: 1 }, { constructor: true, a: null }])).toBe("a,constructor\n1,\n,true\n");
  });

  test.each([
    [[{ p: Number.NaN }], /rows\[0\]\.p must be .* \(got NaN\)/],
    [[{ p: 1 }, { p: { value: 1 } }], /rows\[1\]\.p must be/],
    [[[1, 2]], /rows\[0\] must be an object/],
    [Promise.resolve([]), /awaited/],
  ])("what is not a list of flat rows is refused (%#)", (rows, message) =>
    expectRefusal(() => toCsv(rows), message),
  );
});

describe("dataframes", () => {
  test("tiny probabilities survive the round trip, sorting, grouping and casting", async () => {
    const frame = await dataFrame(tiny);
    expect(toRows(frame)).toEqual(tiny);
    expect(frame.sortValues("p").column("p").values).toEqual([1e-300, 3e-60, 2e-9, 1e-7]);
    const largest = frame.groupby(["scheme"]).col(["p"]).max();
    expect(largest.column("p_max").values).toEqual([1e-7, 3e-60]);
    // A derived frame guesses its types again, and a cast to a guessed int32 would give zeros.
    expect(largest.asType("p_max", largest.dtypes[1]).column("p_max").values).toEqual([1e-7, 3e-60]);
    expect(frame.dtypes).toEqual(["string", "float32", "int32"]);
    expect(frame.toString()).toContain("1e-300");
  });

  test("groups stay apart whose values would read the same when joined", async () => {
    const keys = [
      ["dp", "optimal-x"],
      ["dp-optimal", "x"],
      ["dp", "optimal-x"],
    ];
    const frame = await dataFrame(keys.map(([a, b], index) => ({ a, b, n: 10 ** index })));
    expect(toRows(frame.groupby(["a", "b"]).col(["n"]).sum())).toEqual([
      { a: "dp", b: "optimal-x", n_sum: 101 },
      { a: "dp-optimal", b: "x", n_sum: 10 },
    ]);
    expect(toRows(frame.groupby(["a", "b"]).getGroup(keys[1]))).toEqual([{ a: "dp-optimal", b: "x", n: 10 }]);
  });

  test("what danfo leaves to other libraries works, though they load late", async () => {
    const column = (await dataFrame([1, 2, 3].map((n) => ({ n })))).column("n");
    expect([column.std(), column.tensor.arraySync()]).toEqual([1, [1, 2, 3]]);
  });

  test("values stay under their own column when rows list their keys in different orders", async () => {
    const frame = await dataFrame([{ a: 1, b: 2 }, { b: 4, a: 3 }, { b: 6 }]);
    expect(frame.column("a").values).toEqual([1, 3, null]);
  });

  test("an index of names becomes a column", async () => {
    expect(toRows((await dataFrame(tiny)).describe())).toContainEqual({ index: "min", p: 1e-300, n: 1 });
  });

  test("a dataframe exports as the same CSV as its rows", async () => {
    const path = join(temporaryFolder(), "new", "t.CSV");
    await exportTable(await dataFrame(tiny), path);
    expect(readFileSync(path, "utf8")).toBe("scheme,p,n\na,1e-7,1\na,2e-9,2\nb,1e-300,3\nb,3e-60,4\n");
  });
});

describe("tables for people", () => {
  const rows = [
    { name: "50%_a&b", p: 2.81234e-7 },
    { name: "<i>|*x*", p: -12 },
  ];

  test("Markdown escapes text and aligns numbers right", () => {
    expect(toMarkdownTable(rows).split("\n")).toEqual([
      "| name | p |",
      "| --- | ---: |",
      "| 50%\\_a&b | 2.812e-7 |",
      "| &lt;i&gt;\\|\\*x\\* | -12 |",
      "",
    ]);
  });

  test("LaTeX escapes text and writes powers of ten", () => {
    expect(toLatexTable(rows, { digits: 2 })).toContain("50\\%\\_a\\&b & $2.8\\times10^{-7}$ \\\\");
  });

  test("plain text lines up, and passes no escape code to the terminal", () => {
    expect(toTextTable([{ a: "\u001b[2J", p: 1e-15 }, { p: 0.5 }])).toBe(
      "a         p\n----  -----\n [2J  1e-15\n        0.5\n",
    );
  });

  test("a wrong extension or option is refused", async () => {
    await expectRefusal(() => exportTable(rows, "t.xlsx"), /path must be .*\.csv/);
    await expectRefusal(() => toLatexTable(rows, { digits: 0 }), /digits must be/);
    await expectRefusal(() => toLatexTable(rows, { digit: 3 }), /did you mean "digits"/);
  });
});

describe("writing a file", () => {
  test("replaces it through a link, leaves no draft, and does not touch equal content", async () => {
    const folder = temporaryFolder({ real: "old" });
    symlinkSync("real", join(folder, "link"));
    await writeAtomically(join(folder, "link"), "new");
    expect(readFileSync(join(folder, "real"), "utf8")).toBe("new");
    const { ino } = statSync(join(folder, "real"));
    await writeAtomically(join(folder, "real"), "new");
    expect(statSync(join(folder, "real")).ino).toBe(ino);
    expect(readdirSync(folder)).toEqual(["link", "real"]);
  });

  test("says what is wrong with a path", async () => {
    const folder = temporaryFolder({ file: "" });
    await expectRefusal(() => writeAtomically(folder, "x"), /it is a folder/);
    await expectRefusal(() => writeAtomically(join(folder, "file", "x"), "x"), /is a file, not a folder/);
  });
});
