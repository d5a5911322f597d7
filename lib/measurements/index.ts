export { type Calibration, calibrate, type ReceiverCalibration } from "./calibration/calibrate.js";
export type { Fit } from "./calibration/goodness-of-fit.js";
export { describeReadings } from "./describe-readings.js";
export type { ReadOptions } from "./read-options.js";
export { readReadings } from "./read-readings.js";
export type { PowerUnit, Readings } from "./readings.js";
export { type Replay, type ReplayOptions, replay, type SlotDecision } from "./replay.js";
export { type SyntheticOptions, syntheticReadings } from "./synthetic.js";
export { timeline } from "./timeline.js";
