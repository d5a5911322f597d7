// The calls of 0.1.0 that look into a scenario or search over it.
import assert from "node:assert/strict";
import {
  designForMiss,
  evaluate,
  InputError,
  progressBar,
  type RocOptions,
  rocCurve,
  sensingModel,
  stopRegions,
  sweep,
  thresholds,
  traceSlot,
} from "ordered-sensing";

const small = { sensors: 4, maxReports: 3 };

const rows = await sweep(
  {
    base: small,
    cases: [{ scheme: "or", label: "Any" }, { scheme: "and" }],
    vary: { "slot.report": [0.05, 0.1], snrDb: [0] },
  },
  { onProgress: progressBar("Sweeping") },
);
assert.deepEqual(
  rows.map((row) => [row.scheme, row["slot.report"], row.method]),
  [
    ["or", 0.05, "exact"],
    ["or", 0.1, "exact"],
    ["and", 0.05, "exact"],
    ["and", 0.1, "exact"],
  ],
);
assert.equal(rows[0].label, "Any");
assert.ok(Number(rows[0].missProbabilityLow) <= Number(rows[0].missProbabilityHigh));

const { declareFreeAbove, declareBusyBelow } = await thresholds(small);
assert.ok(declareFreeAbove.length === 3 && declareFreeAbove[0] > declareBusyBelow[0]);
const regions = await stopRegions({ ...small, scheme: "ordered-map" }, [0.5, 1]);
assert.equal(regions.length, 6);
for (const column of ["stage", "magnitude", "declareFreeAbove", "declareBusyBelow"])
  assert.equal(typeof regions[0][column], "number");

const trace = await traceSlot({ ...small, scheme: "ordered-map" }, { truth: "busy", seed: 3 });
const sizes = trace.sensors.map(({ llr }) => Math.abs(llr));
assert.deepEqual(
  [trace.truth, trace.samples.length, Math.abs(trace.steps[0].llr)],
  ["busy", 4, Math.max(...sizes)],
);

const model = sensingModel(small);
assert.ok(Math.abs(model.llr(trace.samples[0], 0) - trace.sensors[0].llr) < 1e-12);
assert.ok(Math.abs(Math.log(model.density(1, "busy", 0) / model.density(1, "free")) - 1) < 1e-9);
const { below, above } = model.logTails(0, "free", 0);
assert.ok(Math.abs(Math.exp(below) + Math.exp(above) - 1) < 1e-9);
const joint = model.conditionalDensity(2, 1.5, 1, "busy") * model.rankedDensity(1, 1.5, "busy");
assert.ok(Math.abs(joint / model.jointDensity(2, 1.5, 1, "busy") - 1) < 1e-9);
assert.ok(model.silentEvidence(1, 0) < 0);
assert.deepEqual([model.participation(0), model.cost("free", "busy", 1), model.scenario.samples], [1, 1, 3]);

const rocOptions: RocOptions = { points: 4, threads: 1 };
const curve = await rocCurve({ ...small, scheme: "majority" }, rocOptions);
for (const column of ["busyBias", "falseAlarmProbability", "detectionProbability"])
  assert.equal(typeof curve[0][column], "number");

const vote = await designForMiss({ ...small, scheme: "majority" }, 0.1, { threads: 1 });
assert.ok(Math.abs(vote.metrics.missProbability.value - 0.1) < 1e-3);
assert.deepEqual([vote.scenario.busyBias, vote.localThreshold], [vote.busyBias, -vote.busyBias]);
const block = await designForMiss({ ...small, scheme: "soft-combining" }, 0.1);
assert.equal(block.blockThreshold, -block.busyBias);

await assert.rejects(evaluate({ priorFree: 2 }), InputError);
assert.equal(new InputError("mine").name, "InputError");
