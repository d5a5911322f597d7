import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { InputError, readReadings, syntheticReadings } from "../../../dist/index.js";
import { temporaryFolder } from "../../support/folders.js";
import { csv, dB, pick, read, testbed } from "../testbed.js";

const CLEAN = "time,truth,café,roof\n1,free,-90.5,-80.25\n2,busy,,-70.125\n3,busy,-60,-1.5\n";
const DECIBELS = [
  [-90.5, null, -60],
  [-80.25, -70.125, -1.5],
];

const decibelsOf = ({ power }) =>
  power.map((column) =>
    Array.from(column, (each: number) => (Number.isNaN(each) ? null : Number(dB(each).toFixed(9)))),
  );
const european = (text: string) => text.replaceAll(",", ";").replaceAll(".", ",");
const withRow = (line: string) => CLEAN.replace("2,busy", `${line}\n2,busy`);

describe("a file gives the same readings as the clean one when it has", () => {
  test.each<[string, string | Buffer]>([
    ["nothing odd", CLEAN],
    ["a byte-order mark", `\uFEFF${CLEAN}`],
    [
      "UTF-16, tabs and CRLF",
      Buffer.from(`\uFEFF${CLEAN.replaceAll(",", "\t").replaceAll("\n", "\r\n")}`, "utf16le"),
    ],
    ["a Windows code page", Buffer.from(CLEAN, "latin1")],
    ["mixed line ends and Ctrl-Z", `${CLEAN.replace("\n", "\r").replace("\n", "\r\n")}\x1a`],
    ["semicolons and decimal commas", european(CLEAN)],
    ["tabs and decimal commas", european(CLEAN).replaceAll(";", "\t")],
    ["quoted decimal commas", CLEAN.replace(/(-\d+)\.(\d+)/g, '"$1,$2"')],
    ["Excel's sep line", `sep=;\n${european(CLEAN)}`],
    ["a title", `Roof survey, April, site 3, run B; draft\n\n${CLEAN}`],
    ["a padded title and settings", `Survey,,,\nFrequency,462.7,,\nDate,2022-04-25,,\n,,,\n${CLEAN}`],
    ["comments", `# logger 2.1\n${withRow("# restarted, twice")}`],
    ["a commented header", `# ${CLEAN}`],
    ["blank rows", withRow("\n,,,\n  ")],
    ["a repeated header", withRow("time,truth,café,roof")],
    ["a row of units", CLEAN.replace("\n", "\ns,,dBm,dBm\n")],
    ["a row of dashes", CLEAN.replace("\n", "\n,,-,-\n")],
    [
      "units in the headings",
      CLEAN.replace("café,roof", "café (dBm),roof [dBm]").replace("time", "Time (s)"),
    ],
    ["units in the cells", CLEAN.replace(/-[\d.]+/g, "$& dBm")],
    ["a total and a footer", `${CLEAN}Total,,-150.5,-151.875\nExported on 2022-04-25\n`],
    ["capitals", CLEAN.replace(/time|truth|free|busy/g, (word) => word.toUpperCase())],
    ["a Unicode minus", CLEAN.replaceAll("-", "−")],
    ["spaces and quotes", CLEAN.replace(/[^,\n]+/g, ' "$&" ')],
    ["trailing delimiters", CLEAN.replaceAll("\n", ",\n")],
    ["truth as 0 and 1", CLEAN.replace("free", "0").replaceAll("busy", "1.0")],
    [
      "truth as H0 and H1 under another heading",
      CLEAN.replace("truth", "Zustand").replace("free", "H0").replaceAll("busy", "h1"),
    ],
    ["an index column", CLEAN.replace(/^(?=\d)/gm, "7,").replace("time", ",time")],
    [
      "columns of notes and positions",
      CLEAN.replace(/(?<=\d)\n/g, ",windy,40.76\n").replace("roof", "roof,weather,lat"),
    ],
    [
      "a row for each reading",
      "Slot,Sensor,Power_dBm,Truth\n3,café,-60,1\n1,café,-90.5,0\n1,roof,-80.25,0\n2,ROOF,-70.125,1\n3,roof,-1.5,\n",
    ],
    [
      "a row for each reading, under headings of its own",
      "time,truth,Ort,Pegel\n1,0,café,-90.5\n1,0,roof,-80.25\n2,1,café,NaN\n2,1,roof,-70.125\n3,1,café,-60\n3,1,roof,-1.5\n",
    ],
    ...[
      "NaN",
      "-nan(ind)",
      "-inf",
      "−Infinity",
      "-1.#J",
      "-1.#INF00",
      "1.#QNAN",
      "n/a",
      "#N/A",
      "-",
      "-999",
    ].map((mark): [string, string] => [`${mark} for a missing reading`, CLEAN.replace(",,", `,${mark},`)]),
    ["-1,#J among decimal commas", european(CLEAN.replace(",,", ",-1.#J,"))],
  ])("%s", async (_, content) => {
    const readings = await readReadings(Buffer.from(content));
    expect(readings).toMatchObject({
      receivers: ["café", "roof"],
      truth: ["free", "busy", "busy"],
      times: ["1", "2", "3"],
      unit: "dB",
      missing: 1,
    });
    expect(decibelsOf(readings)).toEqual(DECIBELS);
  });
});

describe("a file is refused, with the line and the cause, when it has", () => {
  test.each([
    [
      "a word for a reading",
      `Title\n\n${withRow("9,busy,-80,oops")}`,
      /^line 5: "roof" must be a number.*"oops"/,
    ],
    ["an unknown label", withRow("9,maybe,-80,-80"), /^line 3: "truth" must be free or busy.*"maybe"/],
    [
      "a fault below a cell of two lines",
      'time,note,a\n1,"x\ny",-1\n2,z,-2\n3,z,-3\n4,z,bad\n',
      /^line 6: "a"/,
    ],
    [
      "unquoted decimal commas",
      CLEAN.replaceAll(".", ","),
      /^line 2: a row must have at most 4 cells.*decimal commas/,
    ],
    ["an open quote", withRow('9,busy,"-80,-80'), /^line 3: a quoted cell must end/],
    ["numbers in brackets", "time,a,b\n1,(90.5),-3\n2,(91.5),-4\n", /^line 2: "a" must be a number/],
    [
      "a mark that could group thousands",
      "time;a\n1;987,5\n2;1.234\n",
      /^line 3: "1.234" could hold a decimal mark/,
    ],
    ["no numbers", "Dear reader\nNothing here\n", /^line 1: a table must have rows of numbers/],
    [
      "a gap among spaces",
      "t a b\n1 -90 -80\n2 -70\n3 -90 -80\n4 -91 -81\n",
      /^line 3: a row must have every cell/,
    ],
    ["no rows", "time,truth,a\n", /^line 1: the header must have readings/],
    ["nothing", "\n\n", /the file is empty/],
    ["no reading", "time,a\n1,NaN\n2,\n", /every reading is missing/],
    ["a name twice", CLEAN.replace("café", "ROOF"), /^line 1: two columns are called "roof"/],
    [
      "two units",
      CLEAN.replace("café,roof", "café (mW),roof (dBm)"),
      /^line 1: .*all be in dB or all be linear/,
    ],
    [
      "a reading twice",
      "slot,receiver,power\n1,a,-3\n1,A,-4\n",
      /^line 3: "A" has a second reading in slot "1"/,
    ],
    [
      "two truths for a slot",
      "slot,receiver,power,truth\n1,a,-3,0\n1,b,-4,1\n",
      /^line 3: slot "1" is busy here/,
    ],
    ["readings but no slots", "receiver,power\na,-3\nb,-4\n", /^line 1: .*"time" or "slot" column/],
    [
      "−1 among linear powers",
      "time,a\n1,2e-9\n2,-1\n3,3e-9\n",
      /^line 3: .*must not be negative \(got -1\)/,
    ],
    [
      "values that fit either unit",
      "time,a\n1,10.5\n2,11\n",
      /10.5 \(line 2\) to 11 \(line 3\) could be dB or linear/,
    ],
    ["binary content", "PK\x03\x04\0a spreadsheet's zipped bytes", /not text/],
    [
      "too many receivers",
      csv([0, 1].map((row) => Array.from({ length: 1001 }, (_, i) => (row ? -2 - i : `r${i}`)))),
      /at most 1,000 receivers/,
    ],
  ])("%s", async (_, content, message) => {
    const error = await read(content).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(message);
  });
});

test.each([
  ["linear", "in watts", [-120, -110, -100], 20],
  ["linear", "near 1", [0, 0, 0], 3],
  ["linear", "near 1 with little spread", [0, 1, 2], 500],
  ["linear", "near 30", [13, 15, 16], 40],
  ["linear", "in the thousands", [30, 35, 40], 20],
  ["dB", "around 0", [0, 0, 0], 20],
  ["dB", "that are all positive", [25, 40, 55], 57],
  ["dB", "that are all positive, on one floor", [30, 30, 30], 5],
])("%s readings %s are recognised", async (unit, _, floorsDb, samples) => {
  const write = (decibels: number) => (unit === "dB" ? decibels : 10 ** (decibels / 10));
  expect((await read(testbed({ floorsDb, samples, write }))).unit).toBe(unit);
});

test("the option settles the unit before the headings, and those before the likely unit", async () => {
  const first = async (text: string, options: object) => (await read(text, options)).power[0][0];
  expect(await first("a (mW)\n20\n", { unit: "dB" })).toBeCloseTo(100, 9);
  expect(await first("a (mW)\n20\n", { likelyUnit: "dB" })).toBe(20);
  expect(await first("a\n20\n", { likelyUnit: "dB" })).toBeCloseTo(100, 9);
  expect(await first("a\n-20\n", { likelyUnit: "linear" })).toBeCloseTo(0.01, 9);
});

test("thousands separators are read where the file makes them plain, and zero power is a dropout", async () => {
  const { power, missing } = await read("time;a\n1;1.234,5\n2;1.234\n3;2 000,25\n4;0\n");
  expect([...power[0]]).toEqual([1234.5, 1234, 2000.25, Number.NaN]);
  expect(missing).toBe(1);
});

test("receivers may be numbered, or named after letters and points of the compass", async () => {
  expect((await read("time,1,2\n0,-3,-4\n")).receivers).toEqual(["1", "2"]);
  expect((await read("R,S,T,W,roof-nw\n-1,-2,-3,-4,-5\n")).receivers).toEqual([
    "R",
    "S",
    "T",
    "W",
    "roof-nw",
  ]);
});

test("a column is skipped on request, or with a warning if it only rises", async () => {
  const table = testbed({ slots: 20 });
  table[0][0] = "Zeit";
  const { receivers, warnings } = await read(table, { ignore: ["RX2"] });
  expect(receivers).toEqual(["rx1", "rx3", "rx4", "rx5", "rx6"]);
  expect(warnings).toEqual([expect.stringContaining('"Zeit" only rises')]);
  await expect(read(table, { ignore: ["rx22"] })).rejects.toThrow('did you mean "rx2"');
});

test("a row that is cut short keeps its slot, with a warning", async () => {
  const { missing, warnings } = await read(`${CLEAN}4,busy,-61`);
  expect(missing).toBe(2);
  expect(warnings).toEqual([expect.stringMatching(/^line 5: shorter than the header/)]);
});

test.each([
  ["plain", (text: string) => Buffer.from(text)],
  [
    "quoted, with CRLF",
    (text: string) => Buffer.from(text.replace(/[^,\n]+/g, '"$&"').replaceAll("\n", "\r\n")),
  ],
  ["UTF-16, with CRLF", (text: string) => Buffer.from(`\uFEFF${text.replaceAll("\n", "\r\n")}`, "utf16le")],
])("a %s file of many pieces is read whole, wherever they part", async (_, save) => {
  const rows = Array.from({ length: 36_000 }, (_, slot) => [`📡é${slot}`, -1 - (slot % 50)]);
  for (const shift of [0, 7]) {
    const text = `${"x".repeat(shift)}\ntime,a\n${csv(rows)}`;
    const { times, power } = await readReadings(save(text));
    expect(csv(times.map((time, slot) => [time, Math.round(dB(power[0][slot]))]))).toBe(csv(rows));
    await expect(readReadings(save(`${text}x,bad`))).rejects.toThrow(/^line 36003: /);
  }
});

test("a quote left open in a long file is refused at its line", async () => {
  const rows = "3,-90\n".repeat(300_000);
  await expect(read(`time,a\n1,-80\n2,"-85\n${rows}`)).rejects.toThrow(/^line 3: a quoted cell must end/);
});

test("any table reads the same in the wide form and the long, with any delimiter", async () => {
  const cell = fc.option(fc.integer({ min: -120_000, max: -1 }).map((each) => each / 1000));
  const tables = fc.array(fc.tuple(cell, cell, cell), { minLength: 1, maxLength: 30 });
  const dialect = fc.constantFrom(String, european, (text: string) => text.replaceAll(",", "\t"));
  const property = fc.asyncProperty(tables, dialect, async (rows, write) => {
    fc.pre(rows.flat().some((each) => each !== null));
    const names = ["a", "b", "c"];
    const wide = [["slot", ...names], ...rows.map((row, slot) => [slot, ...row])];
    const long = [
      ["slot", "receiver", "power"],
      ...rows.flatMap((row, slot) => row.map((each, i) => [slot, names[i], each])),
    ];
    for (const table of [wide, long]) {
      expect(decibelsOf(await read(write(csv(table))))).toEqual(names.map((_, i) => pick(rows, [i]).flat()));
    }
  });
  await fc.assert(property, { seed: 1, numRuns: 150 });
});

test("a damaged file is read or refused, and never crashes the reader", async () => {
  const piece = fc.constantFrom(",", ";", "\n", '"', "\t", "#", "-", "e999", "time", "receiver", "free", "");
  const edits = fc.array(fc.tuple(fc.nat(CLEAN.length), fc.nat(6), piece), { maxLength: 6 });
  const property = fc.asyncProperty(edits, async (changes) => {
    const text = changes.reduce((so, [at, cut, put]) => so.slice(0, at) + put + so.slice(at + cut), CLEAN);
    const outcome = await read(text).catch((error) => error);
    if (outcome instanceof Error) expect(outcome).toBeInstanceOf(InputError);
    else
      for (const column of outcome.power)
        expect(column.some((each) => each <= 0 || each === Infinity)).toBe(false);
  });
  await fc.assert(property, { seed: 1, numRuns: 500 });
});

test("a fault in a file names the file", async () => {
  const folder = temporaryFolder({ "bad.csv": withRow("9,busy,-80,oops") });
  await expect(readReadings(join(folder, "bad.csv"))).rejects.toThrow(/bad\.csv": line 3: /);
  await expect(readReadings(join(folder, "none.csv"))).rejects.toThrow("there is no such file");
  await expect(readReadings(folder)).rejects.toThrow("it is a folder");
  await expect(readReadings(CLEAN)).rejects.toThrow("must be a file's path or its bytes");
});

test("a synthetic file says that it is one, repeats with its seed, and has gaps and dropouts", async () => {
  const text = (options = {}) => Buffer.from(syntheticReadings(options)).toString();
  expect(text()).toMatch(/^Synthetic readings[\s\S]*,,[\s\S]*-inf/);
  expect(text()).toBe(text());
  expect(text({ seed: 2 })).not.toBe(text());
  expect((await read(text())).missing).toBe(text().match(/,(?=,|\n|-inf)/g)?.length);
});

test("a decimal is read to its last digit", async () => {
  const decimal = fc
    .tuple(fc.double({ min: 1, max: 1e9, noNaN: true }), fc.nat(9))
    .map(([x, places]) => x.toFixed(places));
  const cells = fc.sample(decimal, { seed: 1, numRuns: 2000 });
  const { power } = await read(`a (mW)\n0.5\n${cells.join("\n")}\n`, { missing: "none" });
  expect([...power[0]].slice(1)).toEqual(cells.map(Number));
});
