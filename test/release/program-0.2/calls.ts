// The exports, types and options that 0.2.1 added, beyond what its notebooks use.
import assert from "node:assert/strict";
import {
  type BarChartOptions,
  barChart,
  type Claim,
  type Curve,
  curves,
  describeReadings,
  digits,
  type ExportOptions,
  evaluate,
  type HeatMapOptions,
  heatMap,
  type LeastNeeded,
  type Lesson,
  leastNeeded,
  lineChart,
  openLesson,
  type Publication,
  type ReadOptions,
  type Requirement,
  range,
  readReadings,
  replay,
  syntheticReadings,
  timeline,
  traceSlot,
} from "ordered-sensing";

const requirement: Requirement = { falseAlarm: 0.1, detection: 0.9 };
const fewest: LeastNeeded = await leastNeeded("sensors", { scheme: "soft-combining" }, requirement);
assert.ok(fewest.value === 4 && fewest.metrics.detectionProbability.value >= 0.9);
const shortest = await leastNeeded(
  "samples",
  { scheme: "or" },
  { falseAlarm: 0.1, miss: 0.01 },
  { threads: 1 },
);
assert.ok(shortest.metrics.missProbability.value <= 0.01);

const contended = { scheme: "ordered-map", sensors: 4, access: { protocol: "splitting" } };
const { metrics, importanceSampling } = await evaluate(contended, { slots: 2000 });
assert.ok(!importanceSampling && Number(metrics.meanTicks?.value) > 0 && metrics.meanCollisions?.value === 0);
assert.ok(Number((await traceSlot(contended, { seed: 3 })).ticks?.length) > 0);

const rows = range(1, 3).flatMap((x) => [0, 1].map((level) => ({ x, level, y: x + level, label: "Mine" })));
const curve: Curve = curves(rows, "x", "y")({ level: 1 });
assert.deepEqual(curve.minus(1).times(2).over(curve.at(1, 3)).first.y, [1]);
assert.deepEqual([`${curve}`, curve.where(curve.above(2)), digits(0.018357, 2)], ["2 to 4", "2, 3", "0.018"]);

const bars: BarChartOptions = { x: "x", y: "y", series: "level", stacked: true, yRange: [0, 8] };
assert.equal(barChart(rows, { ...bars, guides: [{ y: 2 }], logY: false }).data[0].type, "bar");
const map: HeatMapOptions = {
  x: "x",
  y: "level",
  z: "y",
  zTitle: { tex: "$y$" },
  logZ: true,
  zRange: [1, 4],
};
assert.equal(heatMap(rows, map).data[0].type, "heatmap");
assert.equal(lineChart(rows, { x: "x", y: "y", panels: "level", panelColumns: 1 }).data.length, 2);
const figure = lineChart(rows, { x: "x", panels: [{ y: "y" }], slider: { column: "level", start: 1 } });
assert.equal(figure.layout.sliders[0].active, 1);

export const frame: ExportOptions = { frame: 0 };
export const publication: Publication = { figure, rows, title: "Mine", caption: "Lines.", frame: 0 };
export const claim: Claim = { claim: "It rises", computed: 1, verdict: "holds", where: "§III" };
export const lesson: Lesson = await openLesson("mine");

export const forRadios: ReadOptions = { band: [1e6, 2e6], slotSamples: 256, sampleRate: 1e6, free: [[0, 1]] };
export const forLogs: ReadOptions = { slotWidth: 0.5, missing: [-200, "none"], truth: 2 };
const bytes = syntheticReadings({ slots: 90, receivers: 4, seed: 5 });
const readings = await readReadings(bytes, { receivers: "synthetic-*", missing: -200 });
const replayed = replay(readings);
assert.ok(describeReadings(readings).every(({ read, as }) => read.length > 0 && as.length > 0));
assert.ok(replayed.occupancy > 0 && replayed.floorsDb.length === 4);
for (const column of ["slot", "seconds", "powerDb", "declaredBusy", "labelledBusy"])
  assert.ok(column in timeline(readings, replayed)[0]);
