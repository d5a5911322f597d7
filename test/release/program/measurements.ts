// The calls of 0.1.0 on recorded readings.
import assert from "node:assert/strict";
import {
  calibrate,
  type PowerUnit,
  type Readings,
  type ReadOptions,
  type ReplayOptions,
  readReadings,
  replay,
  type SyntheticOptions,
  syntheticReadings,
} from "ordered-sensing";

const testbed: SyntheticOptions = {
  slots: 180,
  receivers: 4,
  samples: 40,
  snrDb: 3,
  shadowingDb: 2,
  seed: 2,
};
const options: ReadOptions = { unit: "dB", likelyUnit: "dB", ignore: ["synthetic-4"] };
const readings = await readReadings(syntheticReadings(testbed), options);
const unit: PowerUnit = readings.unit;
assert.deepEqual([unit, readings.receivers.length, readings.power[0].length], ["dB", 3, 180]);

// Readings need not come from a file: these have only the fields of 0.1.0.
const { receivers, power, truth, times, missing, warnings } = readings;
const byHand: Readings = { receivers, power, truth, times, unit, missing, warnings };
assert.ok(Math.abs(calibrate(byHand).samples - 40) < 15);
assert.equal(calibrate(byHand, { samples: 40 }).receivers.length, 3);

const replayOptions: ReplayOptions = { scenario: { scheme: "ordered-map" }, calibrateOn: byHand };
const replayed = replay(byHand, replayOptions);
assert.deepEqual([replayed.freeSlots, replayed.busySlots, replayed.decisions.length], [60, 120, 180]);
assert.ok(replay(readings).misses < 12);
