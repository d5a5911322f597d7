import type { CompiledCode } from "../../../platform/webassembly.js";

/** `bins.as.ts`, as the build compiles it. */
export declare const bins: CompiledCode;
