import { mkdir, realpath } from "node:fs/promises";
import { dirname, join } from "node:path";
import { defaultThreads } from "../../evaluation/options.js";
import { InputError, quote } from "../../input/input-error.js";
import { causeOf } from "../../report/atomic-write.js";
import { writeSummaries } from "../../report/summaries.js";
import { copyFromPackage } from "../files.js";
import { packageRoot } from "../package-root.js";
import { type FoundNotebook, findNotebooks, notebookNames } from "./find.js";
import { runOne } from "./run-one.js";

export interface RunRequest {
  /** The notebooks to run: all of them if empty. */
  names: string[];
  /** The folder whose notebooks/ holds the user's own notebooks, if they have any. */
  project: string;
  out: string;
  /** How many kernels run side by side. */
  jobs: number;
  timeoutSeconds: number;
  signal: AbortSignal;
  onFinished: (outcome: Outcome, total: number) => void;
}

export interface Outcome {
  name: string;
  seconds: number;
  /** The cell that failed and why, if one did. */
  failure?: string;
}

/**
 * Runs notebooks side by side. One that fails does not stop the others, and an abort starts no more.
 * The user's copy of a notebook, in the project or else under `out`, is preferred to the package's.
 */
export async function runAll(request: RunRequest): Promise<Outcome[]> {
  const { project, timeoutSeconds, signal } = request;
  const folders = [project, request.out, packageRoot].map((root) => join(root, "notebooks"));
  const found = await findNotebooks(folders, request.names);
  const out = await prepareOutput(request.out, found);
  const kernels = Math.min(request.jobs, found.length);
  const threads = Math.ceil(defaultThreads() / kernels);
  const waiting = [...found];
  const outcomes: Outcome[] = [];
  const work = async () => {
    for (let next = waiting.shift(); next && !signal.aborted; next = waiting.shift()) {
      // The package's own notebooks run from `out`, so that nothing is written in node_modules.
      const home = dirname(next.path) === folders[0] ? project : out;
      const started = performance.now();
      const failure = await runOne(next, { home, out, threads, timeoutSeconds, signal }).then(
        () => undefined,
        (error: Error) => error.message,
      );
      const outcome = { name: next.name, seconds: (performance.now() - started) / 1000, failure };
      outcomes.push(outcome);
      request.onFinished(outcome, found.length);
    }
  };
  await Promise.all(Array.from({ length: kernels }, work));
  if (outcomes.some(({ failure }) => !failure)) await writeSummaries(out);
  return outcomes;
}

/** Makes the output folder, with the examples that the package's notebooks read, and returns its real path. */
async function prepareOutput(out: string, found: FoundNotebook[]): Promise<string> {
  await mkdir(join(out, "notebooks"), { recursive: true }).catch((error: NodeJS.ErrnoException) => {
    throw new InputError(`--out must be a folder that can be written (got ${quote(out)}: ${causeOf(error)})`);
  });
  const ours = await notebookNames(join(packageRoot, "notebooks"));
  if (found.some(({ name }) => ours.includes(name)))
    await copyFromPackage(["data/examples", "data/schema"], out);
  return realpath(out);
}
