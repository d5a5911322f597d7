// Runs a notebook's cells. As in Python, a name keeps its value until a new one is assigned, and what a cell
// assigned before it failed or was stopped stays.
import { format } from "node:util";
import type { Compiler } from "./compiler.js";
import { declarationsOf } from "./declarations.js";
import { errorText } from "./error-text.js";
import type { Converted } from "./helper-files.js";
import { showLastValue } from "./last-value.js";
import { tslabRequire } from "./tslab.js";

const STOPPED = "Interrupted: the cell was stopped, and what it had assigned is kept.";

/** tslab's runner of compiled cells. `execute` says whether the cell succeeded. */
interface Executor {
  execute(code: string): Promise<boolean>;
  interrupt(): void;
  locals: Record<string, unknown>;
}

/** What is known of the cell that is running, or ran last. */
interface Run {
  complaints: string[];
  converted?: Converted;
  lastValue?: unknown;
  stopped?: boolean;
  /** Ends the wait for a promise that is the last value. */
  stopWaiting?: () => void;
}

export class Cells {
  /** The types of the notebook's names, as the text of a declaration file. */
  declarations = "";
  private readonly executor: Executor;
  /** The code of each cell that has run. Jupyter counts them from 1. */
  private readonly history: string[] = [];
  private readonly stoppedCells = new Set<number>();
  private run: Run = { complaints: [] };

  constructor(
    folder: string,
    readonly compiler: Compiler,
  ) {
    // tslab's own record of declarations leaves out every cell that failed.
    const convert = (_earlier: string, code: string): Converted => {
      this.run.converted = compiler.convert(this.declarations, code, this.history.length);
      return this.run.converted;
    };
    const converter = { ...compiler.converter, convert };
    // tslab logs nothing but a cell's last value, and gives a format with each of the compiler's faults.
    const log = (value: unknown): void => {
      this.run.lastValue = value;
    };
    const error = (...parts: unknown[]): void =>
      parts.length > 1 ? this.print(format(...parts)) : this.complain(parts[0]);
    const { createExecutor } = tslabRequire("./executor.js");
    this.executor = createExecutor(folder, { node: converter, browser: converter }, { log, error });
    // Compiled cells call this after each await, so a stopped one goes no further.
    Reflect.get(globalThis, "__tslab__").resume = (count: number, awaited: unknown): unknown => {
      if (this.stoppedCells.has(count)) throw new Error(STOPPED);
      return awaited;
    };
  }

  /** The values of the notebook's names. */
  get variables(): Record<string, unknown> {
    return this.executor.locals;
  }

  /** What was printed about the last cell's failure. */
  get complaints(): readonly string[] {
    return this.run.complaints;
  }

  /** Runs a cell, and says whether it succeeded. A promise that ends it is awaited, as if the cell had said so. */
  async execute(code: string): Promise<boolean> {
    this.run = { complaints: [] };
    this.history.push(code);
    const before = { ...this.variables };
    const succeeded = await this.executor.execute(code);
    const declared = this.run.converted?.declOutput;
    if (declared !== undefined)
      this.declarations = succeeded ? declared : this.declaredSoFar(declared, before);
    if (!succeeded) return false;
    const stopped = new Promise<never>((_, reject) => {
      this.run.stopWaiting = reject;
    });
    try {
      await showLastValue(await Promise.race([this.run.lastValue, stopped]));
      return true;
    } catch (cause) {
      this.complain(cause);
      return false;
    }
  }

  interrupt(): void {
    this.run.stopped = true;
    this.stoppedCells.add(this.history.length);
    this.executor.interrupt();
    this.run.stopWaiting?.();
  }

  /** Prints why the running cell failed. */
  complain(cause: unknown): void {
    const brokeLoop =
      (cause as NodeJS.ErrnoException | undefined)?.code === "ERR_SCRIPT_EXECUTION_INTERRUPTED";
    this.print(this.run.stopped || brokeLoop ? STOPPED : this.describe(cause));
  }

  /** An error, with the lines of the notebook that led to it. */
  describe(cause: unknown): string {
    return errorText(cause, this.compiler.scripts, this.history);
  }

  private print(complaint: string): void {
    this.run.complaints.push(complaint);
    console.error("%s", complaint);
  }

  /** After a failure, a name whose value has not changed keeps its earlier type, or stays unknown. */
  private declaredSoFar(declared: string, before: Record<string, unknown>): string {
    const { ts, scripts } = this.compiler;
    const now = this.variables;
    const unassigned = (name: string): boolean =>
      scripts.namesOfLastCell.includes(name) &&
      Object.hasOwn(now, name) === Object.hasOwn(before, name) &&
      Object.is(now[name], before[name]);
    return (
      declarationsOf(ts, declared, (name) => !unassigned(name)) +
      declarationsOf(ts, this.declarations, unassigned)
    );
  }
}
