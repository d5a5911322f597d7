import jStat from "jstat";
import { expect, test } from "vitest";
import { calibrate, replay } from "../../../dist/index.js";
import { normals, pick, read, testbed } from "../testbed.js";

const noise = (options: object) =>
  pick(testbed({ snr: 0, floorsDb: [-90, -80, -70], ...options }), [2, 3, 4]);

test("with noise alone, the design is for a signal 8 of its deviations up, and the result is the occupancy", async () => {
  const options = { floorsDb: [-90, -80, -70], samples: 600, slots: 40 };
  const readings = await read(pick(testbed({ ...options, snr: 0.4, seed: 2 }), [2, 3, 4]));
  const { scenario, occupancy } = replay(readings, { calibrateOn: await read(noise(options)) });
  expect(scenario.snr / (8 * Math.sqrt(2 / (3 * scenario.samples)))).toBeCloseTo(1, 1);
  expect(occupancy).toBe(0.5);
});

test("free stretches calibrate a recording, by its own clock", async () => {
  const table = testbed({ slots: 120, snr: 9 });
  const quiet = table.slice(1).sort((a, b) => Number(a[1] === "busy") - Number(b[1] === "busy"));
  const rows = quiet.map((row, slot) => [1.7e9 + 2 * slot, ...row.slice(2)]);
  const timed = [["time", ...table[0].slice(2)], ...rows];
  const result = replay(
    await read(timed, {
      free: [
        [0, 30],
        [60, 100],
      ],
    }),
  );
  expect(result).toMatchObject({ freeSlots: 35, busySlots: 0, falseAlarms: 0, occupancy: 0.5 });
  await expect(read(timed, { free: [500, 600] })).rejects.toThrow("--free must hold a slot");
});

test.each([0.05, 1e-6])(
  "a target of %d puts the threshold at the chi-square quantile",
  async (falseAlarm) => {
    const calibrateOn = await read(noise({ slots: 20 }));
    const [samples, snr] = [20, 1];
    const tuned = (scheme: string) =>
      replay(calibrateOn, {
        calibrateOn: {
          ...calibrateOn,
          power: calibrateOn.power.map((column) => column.map((x) => 1.001 * x)),
        },
        scenario: { scheme, samples, snr, target: { falseAlarm } },
      }).scenario.busyBias;
    const energyAt = (llr: number, freedom: number) =>
      ((2 * llr + freedom * Math.log(1 + snr)) * (1 + snr)) / snr;
    const tail = (bias: number, freedom: number) =>
      1 - jStat.chisquare.cdf(energyAt(-bias, freedom), freedom);
    expect(Math.abs(tail(tuned("ordered-map"), 3 * samples) / falseAlarm - 1)).toBeLessThan(0.1);
    expect(Math.abs((1 - (1 - tail(tuned("or"), samples)) ** 3) / falseAlarm - 1)).toBeLessThan(0.1);
  },
);

test("with enough free slots a target holds on noise that is no chi-square", async () => {
  const spiky = (seed: number) => {
    const normal = normals(seed);
    return read([["a"], ...Array.from({ length: 5000 }, () => [-90 + normal() ** 3 / 4])]);
  };
  const scenario = { target: { falseAlarm: 0.05 } };
  const { occupancy } = replay(await spiky(1), { calibrateOn: await spiky(2), scenario });
  expect(Math.abs(occupancy - 0.05)).toBeLessThan(3 * Math.sqrt((2 * 0.05) / 5000));
});

test("a target that a replay cannot meet is refused", async () => {
  const readings = await read(testbed({ slots: 40 }));
  expect(() => replay(readings, { scenario: { target: { miss: 0.1 } } })).toThrow(
    "target must be { falseAlarm }",
  );
});

test.each<[RegExp, (reading: number, slot: number) => number, object?]>([
  [/often reads exactly -90.50 dB.*--missing/, (x, slot) => (slot % 3 ? x : -90.5)],
  [/rounded to a few levels/, Math.round],
  [/moves with time/, (x, slot) => x + (slot > 200 ? 4 : 0)],
  [/has bursts/, (x, slot) => x + (slot % 5 ? 0 : 3)],
  [/spread gives N = 1\d\d.*"samples"/, Number, { samples: 20 }],
])("a poor fit points at its cause: %s", async (cause, change, scenario = {}) => {
  const rows = testbed({ floorsDb: [-90], samples: 150, snr: 0 }).slice(1);
  const readings = await read([["a"], ...rows.map((row, slot) => [change(Number(row[2]), slot)])]);
  expect(calibrate(readings, scenario).warnings.find((each) => each.includes("poorly"))).toMatch(cause);
});

test("N complex samples are 2N real ones", async () => {
  const readings = await read(testbed({ slots: 60, snr: 0.4 }));
  const decisions = (scenario: object) => replay(readings, { scenario }).decisions;
  expect(decisions({ samples: 10, complex: true })).toEqual(decisions({ samples: 20 }));
  const { scenario, calibration } = replay(readings, { scenario: { complex: true } });
  expect(scenario.samples).toBe(Math.ceil(calibration.samples / 2));
});
