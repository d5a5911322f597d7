// Shows the chart, table or result that ends a cell, where tslab would print its fields.
import { InputError } from "../../input/input-error.js";
import { isMeantToBeShown, show } from "../show.js";
import { tslabRequire } from "./tslab.js";

/** tslab's runner of cells. `execute` says whether the cell succeeded. */
interface Executor {
  execute(code: string): Promise<boolean>;
  interrupt(): void;
}

/** Call it before the kernel starts. A promise that ends a cell is awaited, as if the cell had said so. */
export function showLastValues(): void {
  const executors = tslabRequire("./executor.js");
  const { createExecutor } = executors;
  executors.createExecutor = (folder: string, converters: object, { error }: Console): Executor => {
    let last: unknown;
    let stopWaiting = (_reason: string): void => {};
    // tslab logs nothing but a cell's last value.
    const log = (value: unknown): void => {
      last = value;
    };
    const executor: Executor = createExecutor(folder, converters, { log, error });
    return {
      ...executor,
      async execute(code) {
        last = undefined;
        if (!(await executor.execute(code))) return false;
        const interrupted = new Promise((_, reject) => {
          stopWaiting = reject;
        });
        try {
          await present(await Promise.race([last, interrupted]));
          return true;
        } catch (cause) {
          error(cause);
          return false;
        }
      },
      interrupt() {
        executor.interrupt();
        stopWaiting("Interrupted");
      },
    };
  };
}

async function present(value: unknown): Promise<void> {
  try {
    if (isMeantToBeShown(value)) return await show(value);
  } catch (error) {
    // It only looked like a table or a chart, as a list of nested objects does.
    if (!(error instanceof InputError)) throw error;
  }
  if (value !== undefined && value !== null) console.log(value);
}
