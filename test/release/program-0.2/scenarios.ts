// The schemes, scenario keys and options that 0.2.1 added. The test compares `results` with what that version gave.
import { type CustomScheme, type CustomSignal, evaluate, type Result, type Scenario } from "ordered-sensing";

const small: Scenario = { sensors: 4, maxReports: 3, scheme: "ordered-map" };

const laplace: CustomSignal = {
  label: "Laplacian noise",
  free: (x, { samples }) => -Math.abs(x) / samples - Math.log(2 * samples),
  busy: (x, { samples, snr }) => -Math.abs(x - snr) / samples - Math.log(2 * samples),
  range: [-Infinity, Infinity],
  log: true,
};

const patient: CustomScheme = {
  label: "Patient",
  decide: ({ stage, maxReports, sum }) => (stage < maxReports ? "continue" : sum < 0 ? "free" : "busy"),
  conclude: ({ sum }) => (sum < 0 ? "free" : "busy"),
};

const scenarios: Record<string, Scenario> = {
  "chair-varshney": { scheme: "chair-varshney", snrDb: [-3, 0, 6] },
  "equal-gain": { ...small, scheme: "equal-gain" },
  censoring: { ...small, scheme: "censoring", sendRate: 0.4 },
  "exact posterior": { ...small, scheme: "dp", posterior: "exact" },
  "best votes": { ...small, scheme: "n-of-m", votes: "best", target: { falseAlarm: 0.05 } },
  "miss target": { ...small, scheme: "soft-combining", target: { miss: 0.05 } },
  "least cost": { ...small, scheme: "or", target: "least-cost" },
  deterministic: { ...small, signal: "deterministic", complex: true, snrDb: -2 },
  "own signal": { ...small, signal: laplace, samples: 1 },
  rayleigh: { ...small, propagation: { rayleigh: true } },
  nakagami: { ...small, propagation: { nakagami: 2 } },
  rice: { ...small, propagation: { rice: 3, shadowingDb: 2 } },
  "true nakagami": { ...small, actual: { nakagami: 2 } },
  "true rice": { ...small, actual: { rice: 3, shadowingDb: 4, shadowingCorrelation: 0.5 } },
  timer: { ...small, access: { protocol: "timer", tick: 0.002, levels: 16 } },
  "own levels": { ...small, scheme: patient, access: { protocol: "timer", levels: [4, 2, 1, 0.5, 0] } },
  splitting: { ...small, access: { protocol: "splitting" } },
  channels: { ...small, channels: 2, slot: { switch: 0.02 } },
  "unequal channels": {
    ...small,
    scheme: "dp",
    objective: "throughput",
    lookAhead: false,
    channels: [
      { priorFree: 0.7, snr: 1 },
      { priorFree: 0.4, snrDb: 6 },
    ],
  },
};

export const results: Record<string, Result> = {};
for (const [name, scenario] of Object.entries(scenarios))
  results[name] = await evaluate(scenario, { slots: 2e4, threads: 1 });
results.importance = await evaluate(small, { sampling: "importance", slots: 2e4, threads: 1 });
