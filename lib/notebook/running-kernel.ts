import { createRequire } from "node:module";
import { join } from "node:path";

/** The part of tslab that talks to Jupyter, which its public API leaves out. */
interface Jupyter {
  lastWriteDisplayData(content: object, update: boolean): void;
  JupyterHandlerImpl: {
    prototype: { handleExecuteImpl(request: { code: string }, ...writers: unknown[]): Promise<unknown> };
  };
}

let found: Jupyter | undefined;

/** It is taken from whichever copy of tslab is running a cell, if any is. */
export function runningKernel(): Jupyter | undefined {
  if (!("__tslab__" in globalThis)) return undefined;
  const ending = join("tslab", "dist", "jupyter.js");
  found ??= Object.entries(createRequire(import.meta.url).cache).find(
    ([path, module]) => path.endsWith(ending) && module?.exports.lastWriteDisplayData,
  )?.[1]?.exports;
  return found;
}
