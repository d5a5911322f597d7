// Values of each type of 0.1.0, written out by hand, and the less obvious uses that compiled then.
import assert from "node:assert/strict";
import {
  type Calibration,
  type Claim,
  type CustomScheme,
  type Estimate,
  type EvaluateOptions,
  type Experiment,
  evaluate,
  type Figure,
  type Fit,
  type FullScenario,
  type Guide,
  type Label,
  lineChart,
  type MetricName,
  type OperatingPoint,
  type Preset,
  type Publication,
  type Readings,
  type ReceiverCalibration,
  type Replay,
  type Result,
  type Row,
  type Scenario,
  type SchemeName,
  type SensingModel,
  type SlotDecision,
  sensingModel,
  sweep,
  type Thresholds,
  type Trace,
  type Verdict,
} from "ordered-sensing";

const link = { rate: 1, success: 1, successInCollision: 0 };
export const full: FullScenario = {
  sensors: 4,
  maxReports: 3,
  samples: 3,
  snr: 2,
  signal: "gaussian",
  priorFree: 0.5,
  slot: { duration: 1, sensing: 0.2, report: 0.1 },
  scheme: "n-of-m",
  objective: "error",
  reportCost: 0.0001,
  primaryWeight: 0.5,
  busyBias: 0,
  votes: 2,
  links: { primary: link, secondary: link },
  costs: { primaryEnergy: 0, secondaryEnergy: 0, collision: 0, silentWhenFree: 0, silentWhenBusy: 0 },
};

// A result's scenario is read as plain values, and is itself a scenario.
export let result = await evaluate(full);
export const echoed: FullScenario = result.scenario;
export const again: Scenario = { ...result.scenario, sensors: 5 };
export const votes: number | undefined = result.scenario.votes;
export const scheme: SchemeName | CustomScheme = result.scenario.scheme;
export const signal: "gaussian" | "mean-shift" = result.scenario.signal;
export const settings: Row = { signal: result.scenario.signal, priorFree: result.scenario.priorFree };
export const snr: number | readonly number[] = result.scenario.snr;
export const times: number[] = Object.values(result.scenario.slot);
export const method: "exact" | "monte-carlo" = result.method;
export const version: 1 = result.formatVersion;
assert.equal((result.scenario.votes ?? 0) + result.scenario.busyBias, 2);

// A table with a line for each metric.
export const symbols: Record<MetricName, string> = {
  errorProbability: "Pe",
  falseAlarmProbability: "Pf",
  missProbability: "Pm",
  meanReports: "k",
  meanSensingTime: "t",
  primaryThroughput: "Rp",
  secondaryThroughput: "Rs",
  weightedThroughput: "R",
  expectedCost: "J",
};
export const metrics: Record<MetricName, Estimate> = result.metrics;
for (const name of Object.keys(symbols) as MetricName[]) assert.ok(result.metrics[name].value >= 0);
for (const { low, high } of Object.values(result.metrics)) assert.ok(low <= high);
export const byName: Record<string, Estimate> = result.metrics;
export const names = Object.keys(result.metrics) as (keyof Result["metrics"])[];
export const values: number[] = names.map((name) => result.metrics[name].value);
export const listed: Row[] = Object.entries(result.metrics).map(([name, estimate]) => ({
  name,
  ...estimate,
}));
export const byHand: Result = {
  formatVersion: 1,
  method: "exact",
  scenario: full,
  metrics,
  reportDistribution: { free: [0, 1], busy: [0, 1] },
  slots: 2,
  seed: 1,
  predictedCost: 0.1,
};
export const results = [result];
results.push(byHand);
result = byHand;
export const stages: Thresholds = { declareFreeAbove: [0.9], declareBusyBelow: [0.1] };
export const point: OperatingPoint = {
  ...byHand,
  busyBias: 0,
  thresholds: stages,
  localThreshold: 0,
  blockThreshold: 0,
};

// A sweep's rows are plain rows: they take one's own, new columns, and casts.
export const experiment: Experiment = { base: { scheme: "or" }, vary: { sensors: [2, 3] } };
export const options: EvaluateOptions = { threads: 1 };
export let rows = await sweep(experiment, options);
export const own: Row = { sensors: 4, label: "By hand", errorProbability: 0.2, checked: true, note: null };
rows.push(own, { sensors: 5, label: "By hand", errorProbability: 0.1 });
rows = rows.concat([{ ...own, sensors: 6 }]);
rows[0].note = "first";
rows[0].meanReports = null;
const plain: Row[] = rows;
rows = plain;
export const cell: string | number | boolean | null = rows[0].errorProbability;
export const casts = [rows[0].errorProbability as number, Number(rows[0].sensors), rows[0].label as string];
export const picked = rows.filter((row) => row.scheme === "or" || row.sensors === 2 || row.checked === true);
assert.deepEqual([rows.length, picked.length], [5, 3]);

export const label: Label = { markup: "<i>M</i>" };
export const guide: Guide = { y: 0.1, label };
export const figure: Figure = lineChart(rows, { x: "sensors", y: "errorProbability", guides: [guide] });
figure.layout.showlegend = false;
figure.data.push({ x: [2], y: [0.3] });
export const widths: Record<Preset, number> = { column: 3.5, page: 7.16, slide: 13.3 };
export const publication: Publication = {
  figure,
  rows,
  caption: "Errors.",
  parameters: full,
  preset: "page",
  dpi: 96,
};
export const marks: Record<Verdict, string> = {
  holds: "+",
  "holds with conditions": "?",
  "does not hold": "-",
};
export const claim: Claim = { claim: "Few sensors report", computed: 1.4, verdict: "holds" };
export const statement: string = `${marks[claim.verdict]} ${claim.claim.trim()} ${publication.caption.trim()}`;

export const trace: Trace = {
  truth: "free",
  decision: "free",
  samples: [[0.1]],
  sensors: [{ sensor: 0, llr: -1, present: true }],
  steps: [{ stage: 1, time: 0.3, sensor: 0, llr: -1, sum: -1, freeBelow: 0, busyAbove: null }],
};
export const model: SensingModel = { ...sensingModel(full), participation: () => 0.5 };

export const readings: Readings = {
  receivers: ["a"],
  power: [Float64Array.of(1, 2)],
  truth: ["free", null],
  times: ["0", null],
  unit: "linear",
  missing: 0,
  warnings: [],
};
export const receiver: ReceiverCalibration = {
  receiver: "a",
  freeReadings: 9,
  outliers: 0,
  floorDb: 0,
  floorDbLow: -1,
  floorDbHigh: 1,
  samples: null,
  snrDb: null,
};
export const fit: Fit = {
  distance: 0.1,
  limit: 0.2,
  quantiles: [{ probability: 0.5, modelDb: 0, measuredDb: 0 }],
};
export const calibration: Calibration = {
  samples: 3,
  snrDb: null,
  receivers: [receiver],
  leftOut: [],
  fit,
  warnings: [],
};
export const decision: SlotDecision = {
  slot: 0,
  time: null,
  truth: "free",
  decision: "free",
  reports: 1,
  sensors: 1,
};
export const replayed: Replay = {
  slots: 1,
  freeSlots: 1,
  busySlots: 0,
  falseAlarms: 0,
  misses: 0,
  falseAlarmProbability: { value: 0, low: 0, high: 1 },
  missProbability: null,
  declaredBusy: 0,
  meanReports: 1,
  meanSensors: 1,
  missingReadings: 0,
  scenario: full,
  calibration,
  warnings: [],
  decisions: [decision],
};
export const asRows: Row[] = [...replayed.decisions, ...calibration.receivers];
