import { existsSync } from "node:fs";
import { mkdir, mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join, sep } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { writeAtomically, writeFailure } from "../../report/atomic-write.js";
import { copyAcross, filesUnder } from "../files.js";
import { execute } from "./execute.js";
import type { FoundNotebook } from "./find.js";
import { formatNotebook, readNotebook } from "./notebook-file.js";

export interface RunSetting {
  /** The folder whose notebooks/ is the kernel's working folder. */
  home: string;
  /** The folder that gets notebooks/, data/ and figures/. */
  out: string;
  /** This kernel's share of the machine. */
  threads: number;
  timeoutSeconds: number;
  signal: AbortSignal;
}

/** Runs a notebook. What it publishes waits in a scratch folder, and reaches `out` only if every cell succeeds. */
export async function runOne({ name, path, notebook }: FoundNotebook, setting: RunSetting): Promise<void> {
  const { home, out, threads, timeoutSeconds, signal } = setting;
  const scratch = await mkdtemp(join(tmpdir(), "ordered-sensing-")).catch((error) => {
    throw writeFailure(tmpdir(), error);
  });
  const stage = join(scratch, "out");
  try {
    await mkdir(stage);
    const executed = await execute(notebook, {
      folder: join(home, "notebooks"),
      scratch,
      variables: { ORDERED_SENSING_OUT: stage, ORDERED_SENSING_THREADS: String(threads) },
      timeoutSeconds,
      signal,
      editOutput: (text) => relativeToNotebooks(relativeToNotebooks(text, stage), home),
    });
    if (!existsSync(path) || !isDeepStrictEqual(await readNotebook(path), notebook)) {
      throw new Error("after its last cell: the file changed during the run, so it was left as it is");
    }
    for (const file of await filesUnder(stage)) await copyAcross(stage, out, file);
    await writeAtomically(join(out, "notebooks", `${name}.ipynb`), formatNotebook(executed));
  } finally {
    await rm(scratch, { recursive: true, force: true, maxRetries: 3 });
  }
}

/** Rewrites the paths under a root as a notebook would spell them, the same on every machine. */
function relativeToNotebooks(text: string, root: string): string {
  const literal = root.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
  return root.endsWith(sep) ? text : text.replace(new RegExp(`(?<![\\w.-])${literal}(?![\\w.-])`, "g"), "..");
}
