import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { resolveOptions } from "../../dist/evaluation/options.js";
import { planSweep } from "../../dist/experiments/sweep-plan.js";
import { dealToLanes, divide } from "../../dist/experiments/sweep-schedule.js";
import { evaluate, sweep } from "../../dist/index.js";
import { start } from "../support/cli.js";
import { temporaryFolder } from "../support/folders.js";

const scenariosOf = (experiment) => planSweep(experiment, {}).map((point) => point.scenario);
const columnsOf = (experiment) => planSweep(experiment, {}).map((point) => point.columns);
const simulated = { method: "monte-carlo", slots: 20_000, seed: 5 };

describe("the points", () => {
  test("go case by case, with the first varied key slowest", () => {
    const experiment = {
      cases: [{ scheme: "or" }, { scheme: "and" }],
      vary: { sensors: [2, 3], snr: [4, 5] },
    };
    expect(scenariosOf(experiment).map(({ scheme, sensors, snr }) => `${scheme}${sensors}${snr}`)).toEqual(
      "or24 or25 or34 or35 and24 and25 and34 and35".split(" "),
    );
  });

  test.each([[{ "slot.report": [0.05] }], [{ slot: [{ report: 0.05 }] }], [{ slot: { report: [0.05] } }]])(
    "keep the base's other inner keys when varied as %j",
    (vary) => {
      const [point] = planSweep({ base: { sensors: 50, slot: { sensing: 0.5 } }, vary }, {});
      expect(point.scenario).toMatchObject({ maxReports: 10, slot: { sensing: 0.5, report: 0.05 } });
      expect(point.columns["slot.report"]).toBe(0.05);
    },
  );

  test("drop the base's way of giving a quantity when they use another", () => {
    expect(scenariosOf({ base: { snr: 2 }, vary: { snrDb: [10] } })[0].snr).toBe(10);
    expect(scenariosOf({ base: { snrDb: 2 }, cases: [{ snr: 7 }] })[0].snr).toBe(7);
    const base = { actual: { snr: 2 }, fading: { bits: 4 } };
    const [scenario] = scenariosOf({ base, vary: { "actual.snrDb": [20], "fading.participation": [0.5] } });
    expect([scenario.actual, scenario.fading]).toEqual([{ snr: 100 }, { participation: 0.5 }]);
  });

  test("leave out a key whose value is null, and a group that it leaves empty", () => {
    const base = { fading: { participation: 0.5 } };
    expect(scenariosOf({ base, vary: { fading: [null] } })[0].fading).toBeUndefined();
    expect(scenariosOf({ base, vary: { "fading.participation": [null] } })[0].fading).toBeUndefined();
    const bits = scenariosOf({ vary: { "actual.llrBits": [null, 3] } });
    expect(bits.map((scenario) => scenario.actual)).toEqual([undefined, { llrBits: 3 }]);
  });

  test("carry every key that any case sets, at the value that applies", () => {
    expect(columnsOf({ cases: [{ label: "Mine" }, { objective: "throughput", snr: [1, 2] }] })).toEqual([
      { objective: "error", snr: 2, label: "Mine" },
      { objective: "throughput", snr: "[1,2]", label: "DP (throughput)" },
    ]);
  });

  test("are each dealt to exactly one lane, in whatever order the lanes ask", () => {
    const all = planSweep({ vary: { sensors: [2, 3, 4, 5, 6], fading: [null, {}], snr: [1, 2] } }, {});
    fc.assert(
      fc.property(
        fc.nat(20),
        fc.integer({ min: 1, max: 7 }),
        fc.infiniteStream(fc.nat()),
        (count, lanes, asks) => {
          const next = dealToLanes(all.slice(0, count), lanes);
          const dealt = Array.from({ length: count }, () => next(asks.next().value % lanes));
          expect(dealt.sort((a, b) => a.index - b.index)).toEqual(all.slice(0, count));
          expect(next(0)).toBeUndefined();
        },
      ),
      { seed: 1 },
    );
  });
});

const many = Array.from({ length: 1000 }, (_, index) => index + 1);

test.each([
  [
    { vary: { sensors: [10, 4] }, base: { maxReports: 6 } },
    /^maxReports must be .*, at the point sensors = 4$/,
  ],
  [{ vary: { sensor: [4] } }, /did you mean "sensors"/],
  [{ vary: { "slot.reprot": [0.1] } }, /did you mean "report"/],
  [{ vary: { "actual.llrBitz": [null] } }, /did you mean "llrBits"/],
  [{ vary: { "__proto__.sensors": [4] } }, /unknown key/],
  [{ bas: {} }, /did you mean "base"/],
  [{ vary: { sensors: 4 } }, /vary\["sensors"\] must be a list/],
  [{ vary: { sensors: [] } }, /at least one value/],
  [{ cases: [] }, /cases must be a list of at least one/],
  [{ cases: [{ label: 3 }] }, /cases\[0\]\.label must be some text/],
  [{ vary: { snr: [1], snrDb: [1] } }, /not both/],
  [{ cases: [{ snr: 1 }], vary: { snr: [2] } }, /"snr" is set twice/],
  [{ vary: { slot: [{ report: 0.1 }], "slot.report": [0.2] } }, /"slot.report" is set twice/],
  [{ vary: { sensors: many, samples: many, snr: many } }, /points in a sweep must be at most 100,000/],
  [{ base: { snr: many }, vary: { samples: many, busyBias: many.slice(0, 21) } }, /at most 20,000,000/],
  [undefined, /the experiment must be an object/],
])("a bad experiment is refused before any point runs (%#)", async (experiment, message) => {
  const reported = [];
  const running = sweep(experiment, { onProgress: (fraction) => reported.push(fraction) });
  await expect(running).rejects.toMatchObject({
    name: "InputError",
    message: expect.stringMatching(message),
  });
  expect(reported).toEqual([]);
});

test("a row holds what evaluate gives for its point, with the same seed at each", async () => {
  const rows = await sweep({ base: { scheme: "ordered-map" }, vary: { sensors: [4, 12] } }, simulated);
  for (const row of rows) {
    const { metrics } = await evaluate({ scheme: "ordered-map", sensors: row.sensors }, simulated);
    expect(row).toMatchObject({ label: "Modified B&S", method: "monte-carlo" });
    for (const [name, { value, low, high }] of Object.entries(metrics)) {
      expect([row[name], row[`${name}Low`], row[`${name}High`]]).toEqual([value, low, high]);
    }
  }
});

test("schemes see the same slots, so those that decide alike make the very same errors", async () => {
  const rows = await sweep(
    { vary: { scheme: ["block-map", "ordered-map", "ordered-map-tight"] } },
    simulated,
  );
  expect(new Set(rows.map((row) => row.errorProbability)).size).toBe(1);
  expect(new Set(rows.map((row) => row.meanReports)).size).toBe(3);
});

test("rows are the same on any number of threads, with a rule of one's own among them", async () => {
  const own = { label: "First sign", decide: ({ llr }) => (llr < 0 ? "free" : "busy") };
  const experiment = {
    base: { sensors: 3 },
    cases: [{ scheme: own }, { scheme: "dp" }, { scheme: "dp", snr: [1, 2, 3] }],
    vary: { samples: many.slice(1, 14) },
  };
  const reported = [];
  const rows = await sweep(experiment, {
    slots: 2000,
    threads: 2,
    onProgress: (done) => reported.push(done),
  });
  expect(rows).toEqual(await sweep(experiment, { slots: 2000, threads: 1 }));
  expect(rows[0]).toMatchObject({ scheme: "First sign", label: "First sign", meanReports: 1 });
  expect(reported).toEqual(reported.toSorted((a, b) => a - b));
  expect(reported.length).toBeGreaterThanOrEqual(rows.length);
  expect(reported.indexOf(1)).toBe(reported.length - 1);
}, 60_000);

test.each([
  ["short simulations go to workers whole", { vary: { sensors: [8, 9] } }, {}, 0],
  ["an odd one is shared among the threads", { vary: { sensors: [8, 9, 10] } }, {}, 1],
  ["long ones are all shared", { vary: { sensors: [8, 9] } }, { slots: 1e9 }, 2],
  ["so are those that draw many sensors", { vary: { sensors: [900, 901], scheme: ["or"] } }, {}, 2],
])("%s", (_, experiment, given, shared) => {
  const options = resolveOptions({ method: "monte-carlo", threads: 2, ...given });
  const points = planSweep(experiment, options);
  const { whole, inTurn } = divide(points, options);
  expect(inTurn).toHaveLength(shared);
  expect([...whole, ...inTurn]).toEqual(points);
});

test.each([1, 2])(
  "a signal stops a sweep on %i threads, and the next one runs",
  async (threads) => {
    const controller = new AbortController();
    const reason = new Error("enough");
    const options = { threads, signal: controller.signal, onProgress: () => controller.abort(reason) };
    await expect(sweep({ vary: { samples: many } }, options)).rejects.toBe(reason);
    expect(await sweep({ vary: { sensors: [2] } }, { threads })).toHaveLength(1);
  },
  30_000,
);

test("a small sweep starts no worker, and a large one does", async () => {
  const script = `
    const { sweep } = await import(${JSON.stringify(new URL("../../dist/index.js", import.meta.url).href)});
    let workers = 0;
    process.on("worker", () => workers++);
    await sweep({ base: { scheme: "or" }, vary: { sensors: [2, 3, 4] } }, { threads: 2 });
    console.log(workers);
    await sweep({ base: { sensors: 2 }, vary: { samples: ${JSON.stringify(many.slice(1, 30))} } }, { threads: 2 });
    console.log(workers > 0);`;
  const folder = temporaryFolder({ "script.mjs": script });
  const outcome = await start(process.execPath, ["script.mjs"], { cwd: folder }).finished;
  expect(outcome).toMatchObject({ stdout: "0\ntrue\n", stderr: "", status: 0 });
}, 30_000);

test("an impossible point can be left out, while a mistyped key is still an error", async () => {
  const experiment = { base: { scheme: "or" }, vary: { sensors: [2, 4], maxReports: [2, 3] } };
  await expect(sweep(experiment)).rejects.toThrow(/^maxReports must be at most 2/);
  const rows = await sweep({ ...experiment, skipImpossible: true });
  expect(rows.map(({ sensors, maxReports }) => `${sensors} ${maxReports}`)).toEqual(["2 2", "4 2", "4 3"]);
  await expect(sweep({ vary: { scheme: ["or", "orr"] }, skipImpossible: true })).rejects.toThrow(/"orr"/);
  await expect(sweep({ vary: { maxReports: [20] }, skipImpossible: true })).rejects.toThrow(/^maxReports/);
});

test("with a sample rate, the sensing time follows N, so throughput has a peak", async () => {
  const base = { scheme: "or", sensors: 1, snr: 0.5, slot: { sampleRate: 400 } };
  const rows = await sweep({ base, vary: { samples: [4, 40, 300] } });
  expect(rows.map((row) => row.meanSensingTime)).toEqual(
    [0.11, 0.2, 0.85].map((time) => expect.closeTo(time, 9)),
  );
  const [few, some, many] = rows.map((row) => row.secondaryThroughput);
  expect(some).toBeGreaterThan(Math.max(few, many));
});

test("a key can be varied inside a group that needs others, and a function is named in its column", async () => {
  const invert = (llr) => -llr;
  const base = {
    sensors: 2,
    scheme: "or",
    traffic: { meanFree: 2, meanBusy: 2 },
    map: { area: { radius: 1 }, placements: 2 },
    actual: { attack: { sensors: [0], kind: "flip" } },
  };
  const vary = {
    "traffic.memory": [false],
    "map.area.centre": [[1, 1]],
    "actual.attack.kind": [invert],
    "actual.attack.probability": [0.5],
  };
  const [row] = await sweep({ base, vary }, { slots: 100 });
  expect(row).toMatchObject({
    "traffic.memory": false,
    "map.area.centre": "[1,1]",
    "actual.attack.kind": "invert",
  });
});
