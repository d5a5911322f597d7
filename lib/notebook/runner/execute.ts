import type { Display } from "../display.js";
import { firstSignal } from "../first-signal.js";
import { kernelspec } from "../kernel/kernelspec.js";
import { type Kernel, type KernelSetting, launchKernel } from "../kernel/launch.js";
import type { Message } from "../kernel/wire.js";
import { type Notebook, sourceOf } from "./notebook-file.js";
import { CellOutputs } from "./outputs.js";

/** A kernel may take this long to start, or as long as a cell may take if that is more. */
const START_SECONDS = 600;

/** What tslab's kernel_info reply says, less a version number that it gets wrong. */
const languageInfo = {
  codemirror_mode: { mode: "typescript", name: "javascript", typescript: true },
  file_extension: ".ts",
  mimetype: "text/typescript",
  name: "typescript",
};

export interface Execution extends KernelSetting {
  /** The time allowed for each cell. */
  timeoutSeconds: number;
  signal: AbortSignal;
  /** Applied to all the text that cells print. */
  editOutput: (text: string) => string;
}

/** Runs every code cell in a new kernel and returns the notebook with its outputs. An error names the cell. */
export async function execute(notebook: Notebook, execution: Execution): Promise<Notebook> {
  const { timeoutSeconds, signal } = execution;
  const kernel = await step("before cell 1", Math.max(START_SECONDS, timeoutSeconds), [signal], (stop) =>
    launchKernel(execution, stop),
  );
  const updatable = new Map<string, Display>();
  const executed = new Map<number, { count: number; outputs: CellOutputs }>();
  try {
    for (const [index, cell] of notebook.cells.entries()) {
      const code = sourceOf(cell);
      if (cell.cell_type !== "code" || code.trim() === "") continue;
      const outputs = new CellOutputs(updatable);
      const place = `cell ${index + 1} (${opening(code)})`;
      await step(place, timeoutSeconds, [signal, kernel.died], (stop) =>
        runCell(kernel, code, outputs, stop),
      );
      executed.set(index, { count: executed.size + 1, outputs });
    }
  } finally {
    await kernel.stop();
  }
  const cells = notebook.cells.map((cell, index) => {
    if (cell.cell_type !== "code") return cell;
    const { execution: _timings, ...metadata } = cell.metadata;
    const run = executed.get(index);
    const outputs = run?.outputs.toNbformat(execution.editOutput) ?? [];
    return { ...cell, metadata, execution_count: run?.count ?? null, outputs };
  });
  return { ...notebook, cells, metadata: { ...notebook.metadata, kernelspec, language_info: languageInfo } };
}

/** Does some work under a time limit. Its error gives the place and the first cause. */
async function step<T>(
  place: string,
  seconds: number,
  signals: AbortSignal[],
  work: (stop: AbortSignal) => Promise<T>,
): Promise<T> {
  const clock = new AbortController();
  const timer = setTimeout(() => clock.abort(new Error(`timed out after ${seconds} s`)), 1000 * seconds);
  const stop = firstSignal([...signals, clock.signal]);
  try {
    stop.throwIfAborted();
    return await work(stop);
  } catch (error) {
    throw new Error(`${place}: ${(stop.reason ?? error).message}`);
  } finally {
    clearTimeout(timer);
  }
}

async function runCell(kernel: Kernel, code: string, outputs: CellOutputs, stop: AbortSignal): Promise<void> {
  // The kernel prints the error last, or a line for each fault that the compiler found.
  const complaints: string[] = [];
  const onMessage = (message: Message) => {
    outputs.add(message);
    if (message.type !== "stream" || message.content.name !== "stderr") return;
    const text = String(message.content.text);
    // It also carries on after an error that nothing caught, such as that of a call with no await.
    if (/^(UnhandledPromiseRejection|UncaughtException): /.test(text)) throw new Error(withoutStack(text));
    complaints.push(text);
  };
  if (await kernel.client.execute(code, onMessage, stop)) return;
  const compilerFault = complaints.find((text) => /^(\S+ )?\d+:\d+ - /.test(text));
  throw new Error(withoutStack(compilerFault ?? complaints.at(-1) ?? "it failed"));
}

function withoutStack(text: string): string {
  const [message] = text.split(/\n\s+at /);
  return message.trim().replace(/\s+/g, " ").slice(0, 500);
}

function opening(code: string): string {
  const line = code.trim().replace(/\s+/g, " ");
  return line.length > 40 ? `${line.slice(0, 39)}…` : line;
}
