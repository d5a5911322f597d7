import { platform } from "#platform";
import type { Work } from "../numerics/work.js";

/**
 * Runs work under the caller's signal and, inside a tslab kernel, under Jupyter's interrupt too.
 * The kernel itself only abandons the cell, and would leave the work running.
 */
export async function interruptible<Value>(
  signal: AbortSignal | undefined,
  work: (signal: AbortSignal) => Promise<Value>,
): Promise<Value> {
  // Node undoes a SIGINT handler that a cell sets before its first await, and the next interrupt kills the kernel.
  await Promise.resolve();
  signal?.throwIfAborted();
  const controller = new AbortController();
  const abort = (): void => controller.abort(signal?.reason);
  signal?.addEventListener("abort", abort);
  const stopListening = platform.onInterrupt(abort);
  try {
    return await work(controller.signal);
  } finally {
    signal?.removeEventListener("abort", abort);
    stopListening();
  }
}

/** Await it often in a long computation: every few hundredths of a second it lets events, and aborts, through. */
export type Checkpoint = () => Promise<void>;

export function checkpoints(signal: AbortSignal): Checkpoint {
  let last = performance.now();
  return async () => {
    if (performance.now() - last > 25) {
      await platform.letEventsThrough();
      last = performance.now();
    }
    signal.throwIfAborted();
  };
}

/** Does some work, with a checkpoint after each of its steps. */
export async function inSteps<Value>(
  work: Work<Value>,
  checkpoint: Checkpoint,
  onProgress?: (fraction: number) => void,
): Promise<Value> {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
    onProgress?.(step.value);
    await checkpoint();
  }
}
