/** Sends work to the platform's threads. */
import { platform } from "#platform";
import { InputError } from "../input/input-error.js";
import type { ThreadOptions } from "../platform/platform.js";

/** Errors lose their class between threads, so bad input travels as a message. */
export type Reply = { output: unknown } | { badInput: string };

export interface Task {
  readonly module: string;
  readonly exportName: string;
  readonly input: unknown;
}

/**
 * Calls a module's export in a worker thread. The module is named by its path in lib/, as in
 * "experiments/sweep-worker.js". Take `threads` from resolved options, and call this only if the platform can start two.
 */
export async function inWorker<Output>(
  module: string,
  exportName: string,
  input: unknown,
  options: ThreadOptions,
): Promise<Output> {
  const task: Task = { module, exportName, input };
  const reply = (await platform.runInThread("evaluation/worker.js", task, options).catch((error) => {
    options.signal?.throwIfAborted();
    throw error;
  })) as Reply;
  if ("badInput" in reply) throw new InputError(reply.badInput);
  return reply.output as Output;
}
