/** Tables whose headings say little, so that the data must decide. */
import { describe, expect, test } from "vitest";
import { describeReadings, replay } from "../../../dist/index.js";
import { type Cell, csv, dB, normals, pick, read, testbed } from "../testbed.js";

const SEEDS = Array.from({ length: Number(process.env.HABIT_SEEDS ?? 1) }, (_, i) => i + 1);
const WRITERS = {
  dB: (decibels: number) => Number(decibels.toFixed(2)),
  RSSI: Math.round,
  linear: (decibels: number) => Number((10 ** ((decibels + 120) / 10)).toFixed(2)),
};
const scene = (seed: number, write = WRITERS.dB, slots = 80) =>
  testbed({ slots, floorsDb: [-95, -89, -92], samples: 40, seed, write });
const NAMES = ["rx1", "rx2", "rx3"];
const withColumns = (table: Cell[][], columns: Record<string, (slot: number) => Cell>) =>
  table.map((row, i) => [...row, ...Object.entries(columns).map(([name, at]) => (i ? at(i - 1) : name))]);
const marked = (table: Cell[][], mark: (slot: number, receiver: number) => Cell | false) =>
  table.map((row, i) =>
    row.map((cell, j) => (i > 0 && j > 1 && mark(i - 1, j - 2) !== false ? mark(i - 1, j - 2) : cell)),
  );
const longOf = (table: Cell[][], row: (slot: number, receiver: number, reading: Cell) => Cell[]) =>
  table
    .slice(1)
    .flatMap((cells, slot) => cells.slice(2).map((reading, receiver) => row(slot, receiver, reading)));

describe("a column with a meaningless heading is skipped by name when it holds", () => {
  const walk = (normal: () => number, start: number, step: number) => {
    let place = start;
    return () => {
      place += step * normal();
      return place.toFixed(5);
    };
  };
  test.each<[string, (normal: () => number) => (slot: number) => Cell]>([
    ["a latitude", (normal) => () => (40.76 + 0.002 * normal()).toFixed(5)],
    ["a longitude among the readings' values", (normal) => walk(normal, -93.2, 0.0003)],
    [
      "a latitude, with −1 for none",
      (normal) => (slot) => (slot % 7 < 3 ? -1 : (40.76 + 0.002 * normal()).toFixed(5)),
    ],
    ["metres along a path", () => (slot) => (300 + 250 * Math.sin(slot / 9)).toFixed(1)],
    ["a setting", (normal) => () => 5 * Math.round(Math.tanh(normal()) * 2)],
    ["a constant", () => () => 462.7],
    ["a second clock", () => (slot) => 1.7e9 + 0.5 * slot],
    ["shuffled row numbers", () => (slot) => (slot * 37) % 80],
    ["a temperature", (normal) => walk(normal, 21, 0.01)],
  ])("%s", async (_, column) => {
    for (const seed of SEEDS) {
      for (const [kind, write] of Object.entries(WRITERS)) {
        const table = withColumns(scene(seed, write), { q: column(normals(seed + 99)) });
        for (const columns of [
          [0, 1, 5, 2, 3, 4],
          [0, 2, 3, 4, 5],
        ]) {
          const { receivers, warnings, unit } = await read(pick(table, columns));
          expect({ receivers, unit }, `${kind} ${columns} ${seed}`).toEqual({
            receivers: NAMES,
            unit: kind === "linear" ? kind : "dB",
          });
          expect(warnings[0]).toMatch(/--receivers.*"q"$/);
        }
      }
    }
  });
});

test("positions are skipped even when they outnumber the readings, and --receivers has the last word", async () => {
  const normal = normals(5);
  const places = NAMES.flatMap((name) => [
    [`${name}_a`, () => (40.76 + 0.002 * normal()).toFixed(5)],
    [`${name}_b`, () => (-111.84 + 0.002 * normal()).toFixed(5)],
  ]);
  const table = pick(withColumns(scene(1), Object.fromEntries(places)), [0, 5, 6, 2, 7, 8, 3, 9, 10, 4]);
  expect((await read(table)).receivers).toEqual(NAMES);
  expect((await read(table, { receivers: ["*1_?", "rx3"], unit: "dB" })).receivers).toEqual([
    "rx1_a",
    "rx1_b",
    "rx3",
  ]);
  expect((await read(table, { ignore: "rx2*" })).receivers).toEqual(["rx1", "rx3"]);
});

test("a column that may be a receiver is read, and named with the options that settle it", async () => {
  const normal = normals(2);
  const { receivers, warnings } = await read(
    pick(withColumns(scene(1), { q: () => (20 + normal()).toFixed(2) }), [0, 2, 3, 4, 5]),
  );
  expect(receivers).toEqual([...NAMES, "q"]);
  expect(warnings).toEqual([expect.stringMatching(/^"q" is read as a receiver, though.*--ignore/)]);
});

test("real receivers keep every reading, with no warning: deaf or not, whole numbers or not", async () => {
  for (const seed of SEEDS) {
    for (const [samples, snr] of [
      [1, 3],
      [6, 1000],
      [40, 0.5],
      [150, 30],
    ]) {
      for (const write of [WRITERS.dB, WRITERS.RSSI, (decibels: number) => Math.round(2 * decibels) / 2]) {
        const options = { slots: 100, floorsDb: [-97, -80, -91], samples, seed, write };
        const deaf = testbed({ ...options, floorsDb: [-94], snr: 0, seed: seed + 50 });
        const table = withColumns(testbed({ ...options, snr }), { rx4: (slot) => deaf[slot + 1][2] });
        for (const columns of [
          [0, 1, 2, 3, 4, 5],
          [2, 3, 4, 5],
        ]) {
          const { receivers, missing, warnings } = await read(pick(table, columns));
          expect([receivers.length, missing, warnings], `${seed} ${samples} ${write}`).toEqual([4, 0, []]);
        }
      }
    }
  }
});

test.each<[number, keyof typeof WRITERS, number]>([
  [-200, "RSSI", 9],
  [100, "RSSI", 9],
  [-110, "RSSI", 3],
  [0, "RSSI", 2],
  [127, "RSSI", 1],
  [-101, "dB", 5],
  [-120.5, "dB", 1],
  [-1, "dB", 1],
  [-1, "linear", 1],
  [9999, "linear", 1],
])("%d among %s readings, in %d cells of ten, is not heard", async (mark, kind, tenths) => {
  for (const seed of SEEDS) {
    const table = marked(
      scene(seed, WRITERS[kind], 110),
      (slot, receiver) => (7 * (slot >> 1) + receiver) % 10 < tenths && mark,
    );
    const count = table
      .slice(1)
      .flatMap((row) => row.slice(2))
      .filter((cell) => cell === mark).length;
    for (const columns of [
      [0, 1, 2, 3, 4],
      [2, 3, 4],
    ]) {
      const { missing, receivers, summary } = await read(pick(table, columns));
      expect([receivers, missing, summary.missingValues], `${seed} ${columns}`).toEqual([
        NAMES,
        count,
        [{ value: mark, count }],
      ]);
    }
  }
});

test("two marks are both found, and --missing adds marks or keeps them", async () => {
  const table = marked(scene(1), (slot) => [-200, -120, "ERR", -90.5][slot % 16] ?? false);
  await expect(read(table)).rejects.toThrow(/line 4: "rx1" must be a number.*--missing.*"ERR"/);
  const found = await read(table, { missing: "ERR" });
  expect(found.missing).toBe(45);
  expect((await read(table, { missing: ["ERR", -90.5] })).missing).toBeGreaterThanOrEqual(60);
  expect(await read(table, { missing: ["ERR", "none"] })).toMatchObject({ missing: 15, warnings: [] });
});

test.each<[string, (slot: number) => Cell | false, string, number]>([
  ["a signal that clips", (slot) => slot % 2 === 1 && -40, "RSSI", -40],
  ["a floor that never varies", (slot) => slot % 2 === 0 && -100, "RSSI", -100],
  ["a value that recurs among the readings", (slot) => slot % 3 === 0 && -90, "dB", -90],
  ["one impossible value", (slot) => slot === 8 && 100, "dB", 100],
])("%s is kept, and named with the option", async (_, at, kind, value) => {
  const { missing, warnings } = await read(pick(marked(scene(1, WRITERS[kind]), at), [0, 1, 3]));
  expect(missing).toBe(0);
  expect(warnings).toEqual([expect.stringContaining(`give --missing ${value},`)]);
});

describe("a row for each reading gives the wide table's readings, with", () => {
  const table = scene(3);
  const jitter = normals(4);
  const late = (slot: number) => 1.7e9 + 5 * slot + 0.1 * jitter();
  const mac = (receiver: number) => `10:22:31:00:5e:0${receiver}`;
  test.each<[string, Cell[], (slot: number, receiver: number, reading: Cell) => Cell[]]>([
    ["headings of its own", ["runde", "gerät", "pegel", "an"], (s, r, x) => [s, 11 + r, x, s % 2]],
    ["ids under id", ["slot", "id", "p", "label"], (s, r, x) => [s, r, x, s % 2]],
    [
      "addresses and own clocks",
      ["time", "addr", "p", "on"],
      (s, r, x) => [new Date(1e3 * late(s)).toISOString(), mac(r), x, s % 2],
    ],
    [
      "numbers, and milliseconds since 1970",
      ["timestamp", "su", "p", "y"],
      (s, r, x) => [Math.round(1e3 * late(s)), r, x, s % 2],
    ],
    ["positions", ["slot", "su", "e", "n", "p", "truth"], (s, r, x) => [s, r, 10.5 * r, 3 + r, x, s % 2]],
    ["no header", [], (s, r, x) => [s, `"Big" ${r}" dish`, x, s % 2]],
    ["names that all start with #", ["who", "slot", "p", "truth"], (s, r, x) => [`#${r}`, s, x, s % 2]],
  ])("%s", async (_, header, row) => {
    const [wide, rows] = [await read(table), longOf(table, row)];
    const byReceiver = [0, 1, 2].flatMap((receiver) => rows.filter((_, i) => i % 3 === receiver));
    for (const order of [rows, byReceiver]) {
      const { power, truth } = await read([header, ...order]);
      expect({ power, truth }).toEqual({ power: wide.power, truth: wide.truth });
    }
  });
});

test("--slot-width averages the linear power of a receiver's readings in a slot", async () => {
  const text = "time,node,power_mW\n0.1,a,1\n0.4,b,5\n0.6,a,3\n1.2,a,7\n1.3,b,2\n1.9,b,4\n";
  const { power } = await read(text, { slotWidth: 1 });
  expect(power.map((column) => [...column])).toEqual([
    [2, 7],
    [5, 3],
  ]);
});

test("of several flags, the truth is the one that the readings follow, or else --truth must say", async () => {
  const base = pick(scene(1), [0, 2, 3, 4]);
  const one = await read(
    withColumns(base, { gps: (slot) => Number(slot % 5 > 1), tx: (slot) => (slot % 2 ? "on" : "off") }),
  );
  expect(replay(one)).toMatchObject({ busySlots: 40, misses: 0 });
  const two = withColumns(base, { guess: (slot) => (slot < 4 ? 0 : slot % 2), tx: (slot) => slot % 2 });
  const unsure = await read(two);
  expect(replay(unsure).warnings.join()).toMatch(/"guess", "tx.*--truth/);
  expect(replay(await read(two, { truth: "tx" })).busySlots).toBe(40);
  expect(replay(await read(two.slice(1), { truth: 6 })).busySlots).toBe(40);
});

describe("a plain table is read whole with", () => {
  const table = pick(scene(2), [1, 2, 3, 4]).map((row, i) => (i ? row.with(0, (i + 1) % 2) : row));
  const [text, bare] = [csv(table), csv(table.slice(1))];
  const spaced = (each: string) => each.replaceAll(",", " ");
  test.each([
    ["aligned columns", text.replace(/[^,\n]+,?/g, (cell) => cell.replace(",", "").padStart(12))],
    [
      "MATLAB's save -ascii",
      bare.replace(/[^,\n]+,?/g, (cell) => `  ${Number.parseFloat(cell).toExponential(7)}`),
    ],
    ["NumPy's header and spaces", `# ${spaced(text)}`],
    ["a comment and no header", `# made on the roof, last week\n${spaced(bare)}`],
    ["Excel's sep line, trailing commas and no header", `sep=,\n${bare.replaceAll("\n", ",\n")}`],
    ["a title and no header", `Roof survey\n${bare}`],
    ["no header and decimal commas", bare.replaceAll(",", ";").replaceAll(".", ",")],
    ["spaces and decimal commas", spaced(bare).replaceAll(".", ",")],
    ["pandas' numbered columns", `0,1,2,3\n${bare}`],
    ["frequencies for headings", `pu,433.1,433.2,433.3\n${bare}`],
    [
      "R's row names",
      spaced(`"truth","a b",c,d\n${csv(table.slice(1).map((row, i) => [`"${i + 1}"`, ...row]))}`),
    ],
    [
      "dates among spaces",
      spaced(
        `time,truth,a (dBm),b,c\n${csv(table.slice(1).map((row, i) => [`2026-01-05 09:${10 + (i >> 1)}:${i % 2}0`, ...row]))}`,
      ),
    ],
    ["quotes inside names", `truth,5" dish,"Big" mast,"the ""old"" one"\n${bare}`],
  ])("%s", async (_, content) => {
    const [{ power, truth }, plain] = [await read(content), await read(text)];
    expect({ power, truth }).toEqual({ power: plain.power, truth: plain.truth });
  });
});

test("names keep their quotes and their #, and one column needs no header", async () => {
  expect((await read('5" dish,"Big" mast,"the ""old"" one"\n-3,-4,-5\n')).receivers).toEqual([
    '5" dish',
    '"Big" mast',
    'the "old" one',
  ]);
  expect((await read("#1,#2\n-3,-4\n")).receivers).toEqual(["#1", "#2"]);
  expect([...(await read("-10\n-20\n")).power[0]].map(dB).map(Math.round)).toEqual([-10, -20]);
});

test("a cell of 900,000 characters is refused, whatever it repeats", async () => {
  for (const piece of ["1", "1 ", "1,", "(", '"', "\u0301", "0."]) {
    const long = `"-${piece.repeat(9e5 / piece.length).replaceAll('"', "'")}x"`;
    await expect(read(`a;${long}\n-1;-2\n-3;-4\n-5;${long}\n`)).rejects.toThrow(/^line 4: .{20,300}$/);
  }
});

test("what was read is put in words", async () => {
  const table = marked(
    withColumns(scene(1), { q: () => 7 }),
    (slot, receiver) => receiver === 0 && slot < 6 && -200,
  );
  expect(
    Object.fromEntries(describeReadings(await read(table, { ignore: "rx2" })).map(Object.values)),
  ).toEqual({
    format: "a table with commas",
    slots: "80: a row each",
    receivers: '2: "rx1", "rx3"',
    unit: "dB: there are negative readings",
    truth: '"truth": 40 free, 40 busy',
    skipped: '"q" (it never varies), "rx2" (by --ignore)',
    missing: "6 readings, with 6 written as -200",
  });
});

test("rows that may be of several receivers are named as such, and --receivers can say who is who", async () => {
  const polled = [
    ["time", "unit", "rssi"],
    ...longOf(scene(1), (slot, receiver, x) => [3 * slot + receiver, receiver + 1, x]),
  ];
  expect((await read(polled)).warnings.join()).toMatch(/if "unit" names receivers, give it to --receivers/);
  const { receivers, truth } = await read(polled, { receivers: "unit" });
  expect([receivers, truth.length]).toEqual([["1", "2", "3"], 80]);
  const bunched = [["time", "rssi"], ...longOf(scene(1), (slot, receiver, x) => [slot + receiver / 50, x])];
  expect((await read(bunched)).warnings).toEqual([expect.stringContaining("come in bunches")]);
});

test("a fault in the first row does not make it a header", async () => {
  await expect(read("0,oops,-88\n1,-95,-80\n0,-94,-89\n1,-93,-81\n")).rejects.toThrow(
    /^line 1: "column 2" must be a number/,
  );
});
