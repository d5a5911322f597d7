// `ordered-sensing/core`: the part of the package that also runs in a browser.
export { evaluate } from "./evaluation/evaluate.js";
export type { MetricName } from "./evaluation/metrics.js";
export type { EvaluateOptions } from "./evaluation/options.js";
export type { Result } from "./evaluation/result.js";
export { stopRegions, type Thresholds, thresholds } from "./evaluation/thresholds.js";
export { type Trace, traceSlot } from "./evaluation/trace.js";
export * from "./experiments/index.js";
export { InputError } from "./input/input-error.js";
export type { Row } from "./input/row.js";
export type { CustomScheme, FullScenario, Report, Scenario, SchemeName } from "./model/scenario.js";
export { type SensingModel, sensingModel } from "./model/sensing-model.js";
export type { CustomSignal } from "./model/signals/custom/custom-signal.js";
export type { Estimate } from "./numerics/intervals.js";
export * from "./report/chart/index.js";
export type { Figure, FigureInput } from "./report/figure.js";
