/** Node's pool of worker threads, started when first needed. Idle workers do not keep the process alive. */
import { setMaxListeners } from "node:events";
import type { Piscina } from "piscina";
import type { ThreadOptions } from "./platform.js";

const pools = new Map<number, Promise<Piscina>>();

export function usableThreads(wanted: number): number {
  return wanted;
}

async function startPool(threads: number): Promise<Piscina> {
  const { Piscina } = await import("piscina");
  return new Piscina({
    minThreads: 0,
    maxThreads: threads,
    idleTimeout: 20_000,
    // The parent's flags, such as --input-type or a debugger's port, would stop a worker from starting.
    execArgv: [],
  });
}

export async function runInThread(
  module: string,
  input: unknown,
  { threads, signal }: ThreadOptions,
): Promise<unknown> {
  const pool = pools.get(threads) ?? startPool(threads);
  pools.set(threads, pool);
  // Each task in flight listens to the signal.
  if (signal) setMaxListeners(0, signal);
  return (await pool).run(input, { filename: new URL(`../${module}`, import.meta.url).href, signal });
}
