/**
 * What fits under a limit on the address space, such as `ulimit -v` sets on a cluster. V8 aborts the
 * process when it runs out of addresses, so this is worked out beforehand. Only Linux enforces such a limit.
 */
import { readFileSync } from "node:fs";

const MB = 2 ** 20;

/** A worker reserves this much for compiled code. V8's own choice is several times larger. */
export const CODE_RANGE_MB = 32;
/** A worker's code, stack, arena of the C library, and heap. */
const A_THREAD = 400 * MB;
/** Kept for the main thread to grow into. */
const RESERVE = 1000 * MB;

function numberIn(file: string, pattern: RegExp): number | undefined {
  try {
    const found = pattern.exec(readFileSync(file, "utf8"));
    return found ? Number(found[1]) : undefined;
  } catch {
    return undefined;
  }
}

const limit = numberIn("/proc/self/limits", /^Max address space +(\d+)/m);

/** How many more worker threads there is room for. */
export function threadsThatFit(): number {
  if (limit === undefined) return Infinity;
  const used = 1024 * (numberIn("/proc/self/status", /^VmSize:\s+(\d+)/m) ?? 0);
  return Math.max(0, Math.floor((limit - used - RESERVE) / A_THREAD));
}

/**
 * Each WebAssembly memory reserves 10 GB of addresses, unless Node is told not to. One that only just
 * fitted would leave none for V8, so under a limit none is tried.
 */
export function hasRoomForWebAssembly(): boolean {
  const flags = [process.env.NODE_OPTIONS, ...process.execArgv].join(" ");
  return limit === undefined || flags.includes("--disable-wasm-trap-handler");
}
