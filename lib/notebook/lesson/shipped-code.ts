// Tells a lesson that runs as shipped from one that the reader has edited, by watching the cells that run.
import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { z } from "zod";
import { packageRoot } from "../package-root.js";
import { readNotebook } from "../runner/notebook-file.js";
import { runningKernel } from "../running-kernel.js";

/** A short digest of a cell's code, which ignores its spacing. */
export function fingerprint(code: string): string {
  return createHash("sha256").update(code.trim().replace(/\s+/g, " ")).digest("hex").slice(0, 12);
}

const sealSchema = z.object({ shippedCells: z.array(z.string()) });

/**
 * The fingerprints of a shipped lesson's code cells, or none for another name. They are kept in the notebook's
 * metadata, which an edit leaves alone: in a checkout the reader edits the very file that was shipped.
 */
export async function shippedCells(name: string): Promise<string[]> {
  const path = join(packageRoot, "notebooks", `${name}.ipynb`);
  if (!existsSync(path)) return [];
  return sealSchema.safeParse((await readNotebook(path)).metadata).data?.shippedCells ?? [];
}

/** How far a run has followed a lesson's cells. The first cell opens the lesson, and so has been run. */
export class RunOrder {
  /** How many cells have succeeded, in order, with no other code among them. */
  private done = 1;
  /** Whether the running cell, and all that it may depend on, is as shipped. */
  asShipped: boolean;

  constructor(private readonly cells: readonly string[]) {
    this.asShipped = cells.length > 0;
  }

  /** Notes that a cell starts, and returns what to call if it succeeds. */
  start(code: string): () => void {
    const index = this.cells.lastIndexOf(fingerprint(code), this.done);
    this.asShipped = index >= 0;
    // Other code may have changed any variable, so every cell must then be run again.
    if (index < 0) this.done = 1;
    return () => {
      this.done = Math.max(this.done, index + 1);
    };
  }
}

/** Told of a cell as it starts. It returns what to do if the cell succeeds. */
type CellListener = (code: string) => () => Promise<void>;

let listener: CellListener | undefined;

/** Calls a listener, in place of any earlier one, as each later cell starts. False if there is no kernel. */
export function watchCells(next: CellListener): boolean {
  const handler = runningKernel()?.JupyterHandlerImpl.prototype;
  if (!handler) return false;
  if (!listener) {
    const run = handler.handleExecuteImpl;
    handler.handleExecuteImpl = async function (request, ...writers) {
      const onSuccess = request.code.trim() ? listener?.(request.code) : undefined;
      const count = await run.call(this, request, ...writers);
      await onSuccess?.();
      return count;
    };
  }
  listener = next;
  return true;
}
