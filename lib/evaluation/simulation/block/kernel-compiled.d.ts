import type { CompiledCode } from "../../../platform/webassembly.js";

/** `kernel.as.ts`, as the build compiles it. */
export declare const kernel: CompiledCode;
