/** One thread of this library against baseline.py, which must first be seen to compute the same thing. */
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { design, drawSlots, evaluate, type Scenario } from "ordered-sensing";
import { type Finding, fresh, medianPair, ROOT, ratio, rounded, secondsFor } from "./measure.js";

interface BaselineRun {
  seconds: number;
  errorProbability: number;
  meanReports: number;
}

const python = [process.env.PYTHON ?? "python3", "python", "/usr/bin/python3"].find(
  (command) => spawnSync(command, ["-c", "import numpy"]).status === 0,
);

function baseline(slots: number, snrs: readonly number[]): BaselineRun {
  const args = [join(ROOT, "bench", "baseline.py"), slots, ...snrs].map(String);
  const { stdout, stderr, status } = spawnSync(python as string, args, { encoding: "utf8" });
  if (status !== 0) throw new Error(`baseline.py failed: ${stderr}`);
  return JSON.parse(stdout);
}

const equal = (sensors: number): number[] => Array<number>(sensors).fill(2);

/** SNRs spread evenly from 0.5 to 4. */
export const unequal = (sensors: number): number[] => equal(sensors).map((_, i) => 0.5 + (3.5 * i) / sensors);

export function secondsASlot(scenario: Scenario, slots: number): () => Promise<number> {
  const options = { method: "monte-carlo", slots, threads: 1 } as const;
  return async () =>
    (await secondsFor(() => evaluate({ scheme: "ordered-map", ...scenario }, options))) / slots;
}

async function checkBaseline(): Promise<void> {
  const theirs = baseline(1e6, equal(10));
  const ours = (await evaluate({ scheme: "ordered-map" }, { method: "exact" })).metrics;
  const differences = [
    theirs.errorProbability - ours.errorProbability.value,
    (theirs.meanReports - ours.meanReports.value) / 10,
  ];
  if (differences.some((difference) => Math.abs(difference) > 0.001)) {
    throw new Error(`baseline.py disagrees with the exact result: ${JSON.stringify(theirs)}`);
  }
}

/** NumPy's time for so many slots, from a run of about a third of a second. */
function secondsInNumpy(slots: number, snrs: readonly number[]): number {
  const run = 2 * Math.round(6e6 / (snrs.length + 30));
  return (baseline(run, snrs).seconds * slots) / run;
}

async function rateOver(
  name: string,
  secondsOfOurs: () => Promise<number>,
  snrs: number[],
  least: number,
): Promise<Finding> {
  const [ours, theirs] = await medianPair(5, secondsOfOurs, () => secondsInNumpy(1, snrs));
  const detail = `${rounded(1 / ours)} against ${rounded(1 / theirs)} slots a second`;
  return { measure: `slots a second over NumPy's, ${name}`, value: theirs / ours, target: { least }, detail };
}

function slotRate(
  name: string,
  scenario: Scenario & { snr: number[] },
  slots: number,
  least: number,
): Promise<Finding> {
  return rateOver(name, secondsASlot(scenario, slots), scenario.snr, least);
}

/** Each time the sensors have new SNRs, and so new designs. */
function secondsAPlacedSlot(): Promise<number> {
  const map = { area: { centre: [2, 0], radius: 1.5 }, placements: 200 };
  return secondsASlot({ sensors: 10, snr: fresh(20), map }, 1e6)();
}

async function secondsInOwnLoop(): Promise<number> {
  const scenario = { scheme: "ordered-map" } as const;
  const slots = 5e5;
  let errors = 0;
  const seconds = await secondsFor(async () => {
    const centre = await design(scenario);
    for (const { truth, llrs } of drawSlots(scenario, { slots }))
      if (centre.run(llrs).decision !== truth) errors++;
  });
  if (Math.abs(errors / slots - 0.018) > 0.002)
    throw new Error(`the centre erred in ${errors} of ${slots} slots`);
  return seconds / slots;
}

async function exactTime(name: string, scenario: Scenario, slots: number, most: number): Promise<Finding> {
  const exact = (): Promise<number> =>
    secondsFor(() => evaluate({ ...scenario, snr: fresh(2) }, { method: "exact" }));
  const times = await medianPair(15, exact, () => baseline(slots, equal(scenario.sensors ?? 10)).seconds);
  return ratio(`design + exact ${name}, over NumPy's time for ${rounded(slots)} slots`, times, { most });
}

/** SNRs from 0.5 to 8, evenly in decibels. test/reference has this network's error probability, 3.6e-10. */
async function rareError(): Promise<Finding> {
  const snr = equal(100).map((_, i) => 0.5 * 16 ** (i / 99));
  let reached = "";
  const estimate = async (): Promise<void> => {
    const scenario = { scheme: "ordered-map", snr: snr.map(fresh) } as const;
    const { value, low, high } = (await evaluate(scenario, { relativeError: 0.05, threads: 1 })).metrics
      .errorProbability;
    const share = Math.max(high - value, value - low) / value;
    if (!(share <= 0.05 && value < 1e-8))
      throw new Error(`the rare error came out as ${value}, from ${low} to ${high}`);
    reached = `${value.toExponential(2)} ± ${rounded(100 * share)}%`;
  };
  const times = await medianPair(
    3,
    () => secondsFor(estimate),
    () => secondsInNumpy(1e6, snr),
  );
  const finding = ratio(
    "a rare error of 100 unequal sensors to ±5%, over NumPy's time for a million slots",
    times,
    { most: 1 },
  );
  return { ...finding, detail: `${finding.detail}, for ${reached}` };
}

export async function* againstNumpy(): AsyncGenerator<Finding> {
  if (!python) {
    console.error(
      "Skipping the comparisons with NumPy, which no Python on the PATH has. Set PYTHON to one that does.",
    );
    return;
  }
  await checkBaseline();
  const shadowed = { actual: { shadowingDb: 6 } };
  yield await slotRate("M = 10", { snr: equal(10) }, 5e6, 5);
  yield await slotRate("M = 100", { snr: equal(100) }, 5e6, 30);
  yield await slotRate("M = 1,000", { snr: equal(1000) }, 5e6, 250);
  yield await slotRate("100 unequal sensors", { snr: unequal(100) }, 2e6, 20);
  const attack = { sensors: [0], kind: "flip" } as const;
  yield await slotRate("100 sensors with one attacker", { snr: equal(100), actual: { attack } }, 2e6, 10);
  const traffic = { meanFree: 50, meanBusy: 50 };
  yield await slotRate("100 sensors with traffic and memory", { snr: equal(100), traffic }, 2e6, 10);
  yield await rateOver(
    "10 sensors in 200 placements of 5,000 slots, with their designs",
    secondsAPlacedSlot,
    equal(10),
    1,
  );
  yield await rateOver("drawSlots and centre.run, 10 sensors", secondsInOwnLoop, equal(10), 0.5);
  yield await slotRate(
    "M = 100 with shadowing, which NumPy is spared",
    { snr: equal(100), ...shadowed },
    5e6,
    15,
  );
  yield await exactTime("dp", { scheme: "dp" }, 1e5, 0.2);
  yield await exactTime("dp-optimal", { scheme: "dp-optimal" }, 5e5, 1);
  yield await exactTime(
    "ordered-map, M = 100 with shadowing",
    { scheme: "ordered-map", sensors: 100, ...shadowed },
    1e5,
    1,
  );
  yield await rareError();
}
