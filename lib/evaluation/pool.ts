/** One pool of worker threads, started when first needed. Idle workers do not keep the process alive. */
import type { Piscina } from "piscina";
import { InputError } from "../input/input-error.js";
import { Cache } from "../numerics/cache.js";

/** Errors lose their class between threads, so bad input travels as a message. */
export type Reply = { output: unknown } | { badInput: string };

export interface Task {
  readonly moduleUrl: string;
  readonly exportName: string;
  readonly input: unknown;
}

const pools = new Cache<number, Promise<Piscina<Task, Reply>>>(Infinity);

async function startPool(threads: number): Promise<Piscina<Task, Reply>> {
  const { Piscina } = await import("piscina");
  return new Piscina({
    filename: new URL("./worker.js", import.meta.url).href,
    minThreads: 0,
    maxThreads: threads,
    idleTimeout: 20_000,
    // The parent's flags, such as --input-type or a debugger's port, would stop a worker from starting.
    execArgv: [],
  });
}

/** Calls a module's export in a worker thread. Aborting ends that thread at once. */
export async function inWorker<Output>(
  moduleUrl: URL,
  exportName: string,
  input: unknown,
  { threads, signal }: { threads: number; signal?: AbortSignal },
): Promise<Output> {
  const pool = await pools.get(threads, () => startPool(threads));
  const reply = await pool
    .run({ moduleUrl: moduleUrl.href, exportName, input }, { signal })
    .catch((error) => {
      signal?.throwIfAborted();
      throw error;
    });
  if ("badInput" in reply) throw new InputError(reply.badInput);
  return reply.output as Output;
}
