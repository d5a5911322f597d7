/** Node's pool of worker threads, started when first needed. Idle workers do not keep the process alive. */
import { setMaxListeners } from "node:events";
import type { Piscina } from "piscina";
import { CODE_RANGE_MB, threadsThatFit } from "./node-addresses.js";
import type { ThreadOptions } from "./platform.js";

/** By their number of threads. */
const pools = new Map<number, Promise<Piscina>>();
/** How many workers all the pools together may have. It is settled when the first starts. */
let room: number | undefined;

export function usableThreads(wanted: number): number {
  return wanted === 1 ? 1 : Math.max(1, Math.min(wanted, room ?? threadsThatFit()));
}

async function startPool(threads: number): Promise<Piscina> {
  const { Piscina } = await import("piscina");
  return new Piscina({
    minThreads: 0,
    maxThreads: threads,
    idleTimeout: 20_000,
    // The parent's flags, such as --input-type or a debugger's port, would stop a worker from starting.
    execArgv: [],
    ...(room !== Infinity && { resourceLimits: { codeRangeSizeMb: CODE_RANGE_MB } }),
  });
}

/** The pool of so many threads, or the smallest that there is if another would not fit. */
function poolOf(threads: number): Promise<Piscina> {
  room ??= Math.max(1, threadsThatFit());
  const sizes = [...pools.keys()];
  const left = sizes.reduce((rest, size) => rest - size, room);
  const size = pools.has(threads) || threads <= left ? threads : Math.min(room, ...sizes);
  const pool = pools.get(size) ?? startPool(size);
  pools.set(size, pool);
  return pool;
}

export async function runInThread(
  module: string,
  input: unknown,
  { threads, signal }: ThreadOptions,
): Promise<unknown> {
  const pool = await poolOf(threads);
  // Each task in flight listens to the signal.
  if (signal) setMaxListeners(0, signal);
  return pool.run(input, { filename: new URL(`../${module}`, import.meta.url).href, signal });
}
