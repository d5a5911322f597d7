export * from "./core.js";
export * from "./measurements/index.js";
export * from "./notebook/index.js";
export { exportRule } from "./report/export-rule.js";
export * from "./report/index.js";
