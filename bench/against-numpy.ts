/** One thread of this library against baseline.py, which must first be seen to compute the same thing. */
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { evaluate, type Scenario } from "ordered-sensing";
import { type Finding, medianPair, ROOT, rounded, secondsFor } from "./measure.js";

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

async function slotRate(name: string, snr: number[], slots: number, least: number): Promise<Finding> {
  const theirSlots = 2 * Math.round(2e7 / (snr.length + 30) / 2);
  const [ours, theirs] = await medianPair(
    9,
    secondsASlot({ snr }, slots),
    () => baseline(theirSlots, snr).seconds / theirSlots,
  );
  const detail = `${rounded(1 / ours)} against ${rounded(1 / theirs)} slots a second`;
  return { measure: `slots a second over NumPy's, ${name}`, value: theirs / ours, target: { least }, detail };
}

async function exactTime(scheme: "dp" | "dp-optimal", slots: number): Promise<Finding> {
  // A new SNR each time, so that no table is reused.
  let snr = scheme === "dp" ? 2 : 2.001;
  const exact = (): Promise<number> => {
    snr += 1e-6;
    return secondsFor(() => evaluate({ scheme, snr }, { method: "exact" }));
  };
  const [ours, theirs] = await medianPair(15, exact, () => baseline(slots, equal(10)).seconds);
  const measure = `design + exact ${scheme}, over NumPy's time for ${rounded(slots)} slots`;
  return {
    measure,
    value: ours / theirs,
    target: { most: 1 },
    detail: `${rounded(ours)} s against ${rounded(theirs)} s`,
  };
}

export async function* againstNumpy(): AsyncGenerator<Finding> {
  if (!python) {
    console.error(
      "Skipping the comparisons with NumPy, which no Python on the PATH has. Set PYTHON to one that does.",
    );
    return;
  }
  await checkBaseline();
  yield await slotRate("M = 10", equal(10), 1e7, 5);
  yield await slotRate("M = 100", equal(100), 1e7, 30);
  yield await slotRate("M = 1,000", equal(1000), 1e7, 250);
  yield await slotRate("100 unequal sensors", unequal(100), 2e6, 2);
  yield await exactTime("dp", 1e5);
  yield await exactTime("dp-optimal", 5e5);
}
