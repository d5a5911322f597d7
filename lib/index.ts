export { InputError } from "./model/input-error.js";
export * from "./notebook/index.js";
export * from "./report/index.js";
