export { designForMiss, type OperatingPoint } from "./design-for-miss.js";
export type { Experiment } from "./experiment.js";
export { type LeastNeeded, leastNeeded, type Requirement } from "./least-needed.js";
export { type RocOptions, rocCurve } from "./roc-curve.js";
export { sweep } from "./sweep.js";
