/** The exact method's real errors, and how often its own estimate of them falls short. */
import { type Estimate, evaluate, type Scenario } from "ordered-sensing";
import { type Finding, rounded } from "./measure.js";

const RATES = ["falseAlarmProbability", "missProbability"] as const;

interface Comparison {
  readonly estimate: Estimate;
  readonly truth: number;
}

/** K = M, where block MAP is one test on the sum of all LLRs, as soft combining computes in closed form. */
async function againstClosedForms(): Promise<Comparison[]> {
  const comparisons: Comparison[] = [];
  for (const signal of ["gaussian", "mean-shift"] as const) {
    for (const [sensors, samples] of [
      [2, 1],
      [8, 1],
      [3, 3],
      [8, 3],
      [20, 3],
      [5, 100],
      [8, 3000],
      [4, 100_000],
    ]) {
      for (let snrDb = -54; snrDb <= 60; snrDb += 3) {
        const scenario = { signal, sensors, samples, snrDb, slot: { report: 0.01 } };
        const truth = (await evaluate({ ...scenario, scheme: "soft-combining" })).metrics;
        if (truth.errorProbability.value > 0.1 || truth.errorProbability.value < 1e-15) continue;
        const { metrics } = await evaluate({ ...scenario, scheme: "block-map" }, { method: "exact" });
        comparisons.push(...RATES.map((rate) => ({ estimate: metrics[rate], truth: truth[rate].value })));
      }
    }
  }
  return comparisons;
}

/** The LLRs of a known waveform add up to a normal variable, so unequal sensors are as good as one with all their SNR. */
async function unequalSums(): Promise<Comparison[]> {
  const comparisons: Comparison[] = [];
  for (const sensors of [2, 3, 5, 10, 30]) {
    for (const spread of [2, 100]) {
      for (const total of [1, 4, 16, 64]) {
        const shares = Array.from({ length: sensors }, (_, i) => spread ** (i / (sensors - 1)));
        const sum = shares.reduce((a, b) => a + b);
        const scenario = { scheme: "soft-combining", signal: "mean-shift", priorFree: 0.8 } as const;
        const truth = (await evaluate({ ...scenario, sensors: 1, snr: total })).metrics;
        const snr = shares.map((share) => (total * share) / sum);
        const { metrics } = await evaluate({ ...scenario, snr }, { method: "exact" });
        comparisons.push(...RATES.map((rate) => ({ estimate: metrics[rate], truth: truth[rate].value })));
      }
    }
  }
  return comparisons;
}

async function againstFinerRuns(): Promise<{ rates: Comparison[]; reports: Comparison[] }> {
  let state = 2024;
  const pick = <Value>(...values: Value[]): Value => {
    state = (state * 16807) % 2147483647;
    return values[state % values.length];
  };
  const [rates, reports]: Comparison[][] = [[], []];
  for (let trial = 0; trial < 150; trial++) {
    const [sensors, samples] = [pick(3, 5, 10, 20, 100, 1000), pick(1, 2, 3, 10, 3000)];
    const scenario: Scenario = {
      sensors,
      samples,
      maxReports: Math.min(sensors, pick(2, 3, 4, 8)),
      snrDb: pick(-6, -3, 0, 3, 6) - 5 * Math.log10(samples),
      priorFree: pick(0.5, 0.3),
      objective: pick("error", "throughput"),
      scheme: pick("ordered-map", "ordered-map-tight", "dp", "dp-optimal", "unordered"),
    };
    const [usual, finer] = [await evaluate(scenario), await evaluate(scenario, { relativeError: 4e-5 })];
    for (const name of [...RATES, "meanReports"] as const) {
      const comparison = { estimate: usual.metrics[name], truth: finer.metrics[name].value };
      if (comparison.truth > 1e-15) (name === "meanReports" ? reports : rates).push(comparison);
    }
  }
  return { rates, reports };
}

function worst(
  measure: string,
  comparisons: Comparison[],
  most: number,
  scale: (truth: number) => number,
): Finding {
  const value = Math.max(
    ...comparisons.map(({ estimate, truth }) => Math.abs(estimate.value - truth) / scale(truth)),
  );
  const inside = comparisons.filter(({ estimate, truth }) => estimate.low <= truth && truth <= estimate.high);
  return {
    measure,
    value,
    target: { most },
    detail: `${rounded(inside.length)} of ${comparisons.length} within low and high`,
  };
}

export async function* accuracy(): AsyncGenerator<Finding> {
  const percent = (truth: number): number => truth / 100;
  yield worst(
    "worst % error of a probability, against closed forms",
    await againstClosedForms(),
    0.5,
    percent,
  );
  yield worst(
    "worst % error of a probability, for sums of unequal sensors",
    await unequalSums(),
    0.5,
    percent,
  );
  const { rates, reports } = await againstFinerRuns();
  yield worst("worst % error of a probability, against finer runs", rates, 0.5, percent);
  yield worst("worst error of mean reports, against finer runs", reports, 0.005, () => 1);
}
