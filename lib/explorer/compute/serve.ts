/** A worker's side: it does one job at a time, and drops it when told to. */
import type { EvaluateOptions } from "../../core.js";
import { type Answer, type FromWorker, JOBS, type Job, type ToWorker } from "./jobs.js";

const MILLISECONDS_A_REPORT = 100;

const send = (message: FromWorker): void => postMessage(message);

async function serve({ kind, input }: Job, signal: AbortSignal): Promise<void> {
  send(0);
  let reported = performance.now();
  const onProgress = (fraction: number): void => {
    if (performance.now() - reported < MILLISECONDS_A_REPORT) return;
    reported = performance.now();
    send(fraction);
  };
  const run = JOBS[kind] as (input: unknown, options: EvaluateOptions) => Promise<Answer["value"]>;
  try {
    send({ value: await run(input, { signal, onProgress }) });
  } catch (error) {
    send(signal.aborted ? "stopped" : { fault: (error as Error).message });
  }
}

export function serveJobs(): void {
  let current = new AbortController();
  addEventListener("message", ({ data }: MessageEvent<ToWorker>) => {
    if (data === "stop") return current.abort();
    current = new AbortController();
    void serve(data, current.signal);
  });
}
