// Every scheme, scenario key and option of 0.1.0. The test compares `results` with what that version gave.
import {
  type CustomScheme,
  type EvaluateOptions,
  evaluate,
  type Report,
  type Result,
  type Scenario,
  type SchemeName,
} from "ordered-sensing";

const names: SchemeName[] = [
  "block-map",
  "ordered-map",
  "ordered-map-tight",
  "dp",
  "dp-optimal",
  "or",
  "and",
  "majority",
  "n-of-m",
  "soft-combining",
  "unordered",
];
const small: Scenario = { sensors: 4, maxReports: 3, scheme: "ordered-map" };

const twoAgree: CustomScheme = {
  label: "Two agree",
  order: "arbitrary",
  decide({ stage, llr, sensor, sum, llrs, sensors, maxReports }: Report) {
    if (sensor >= sensors) throw new Error("no such sensor");
    if (stage < maxReports && (stage === 1 || llr * llrs[stage - 2] < 0)) return "continue";
    return sum < 0 ? "free" : "busy";
  },
};

const scenarios: Record<string, Scenario> = {
  ...Object.fromEntries(names.map((scheme) => [scheme, { ...small, scheme, votes: 3 }])),
  "own scheme": { ...small, scheme: twoAgree },
  "own ranked scheme": {
    ...small,
    scheme: { label: "First", decide: ({ llr }) => (llr < 0 ? "free" : "busy") },
  },
  "mean shift": { ...small, signal: "mean-shift", samples: 2, snr: 0.7, priorFree: 0.7, busyBias: 0.5 },
  decibels: { ...small, signal: "gaussian", snrDb: -1, objective: "error" },
  unequal: { scheme: "ordered-map", snrDb: [-3, 0, 6], fading: { participation: [0.9, 0.5, 0.7] } },
  costs: {
    ...small,
    scheme: "dp",
    objective: "throughput",
    reportCost: 0.002,
    primaryWeight: 0.6,
    slot: { duration: 2, sensing: 0.5, report: 0.2 },
    links: {
      primary: { rate: 2, success: 0.9, successInCollision: 0.1 },
      secondary: { rate: 3, success: 0.8, successInCollision: 0.2 },
    },
    costs: {
      primaryEnergy: 0.05,
      secondaryEnergy: 0.1,
      collision: 0.3,
      silentWhenFree: 0.2,
      silentWhenBusy: 0.04,
    },
  },
  "link budget": {
    ...small,
    fading: { bits: 30, bandwidth: 4e4, duration: 6e-4, snrGap: 1.5, snr: 4, meanGain: 0.8 },
  },
  "true SNR": { ...small, actual: { snr: 0.5 } },
  "random gains": { ...small, actual: { snrDb: 6, rayleigh: true, shadowingDb: 4, noiseUncertaintyDb: 1 } },
  "rounded reports": { ...small, scheme: "soft-combining", actual: { llrBits: 2, llrRange: 3 } },
};

const options: Record<string, EvaluateOptions> = {
  exact: { method: "exact", relativeError: 0.01 },
  literal: { method: "monte-carlo", slots: 2e4, seed: 7, threads: 1, sampling: "literal" },
  precise: {
    method: "monte-carlo",
    relativeError: 0.05,
    sampling: "fast",
    signal: new AbortController().signal,
    onProgress: (fraction) => void fraction.toFixed(),
  },
};

export const results: Record<string, Result> = {};
for (const [name, scenario] of Object.entries(scenarios))
  results[name] = await evaluate(scenario, { method: "auto", slots: 4e4 });
for (const [name, each] of Object.entries(options)) results[name] = await evaluate(small, each);
