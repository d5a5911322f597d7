import { resolve } from "node:path";
import type { Command } from "commander";
import { mustBe } from "../input/input-error.js";
import type { Outcome } from "../notebook/runner/run-all.js";
import { examples } from "./program.js";

const MAX_TIMEOUT_SECONDS = 1e6;

interface Options {
  out?: string;
  jobs?: string;
  timeout: string;
}

/** `ordered-sensing figures [NAME…] [--out DIR]` */
export function addFiguresCommand(program: Command): void {
  program
    .command("figures")
    .description("run the notebooks, and write notebooks/, data/ and figures/")
    .argument("[names...]", "the notebooks to run, such as 08 or 08-thresholds (default: all)")
    .option("--out <dir>", "write under this folder (default: the current one)")
    .option("--jobs <count>", "how many notebooks run side by side (default: one a core)")
    .option("--timeout <seconds>", "the time allowed for each cell", "600")
    .addHelpText("after", examples("figures", "figures 03 08-thresholds --out results"))
    .action(runFigures);
}

async function runFigures(names: string[], options: Options): Promise<void> {
  const { defaultThreads } = await import("../evaluation/options.js");
  const jobs = Number(options.jobs ?? defaultThreads());
  if (!Number.isInteger(jobs) || jobs < 1)
    throw mustBe("--jobs", "a whole number of at least 1", options.jobs);
  const timeoutSeconds = Number(options.timeout);
  if (!(timeoutSeconds > 0 && timeoutSeconds <= MAX_TIMEOUT_SECONDS)) {
    throw mustBe("--timeout", `above 0 and at most ${MAX_TIMEOUT_SECONDS} seconds`, options.timeout);
  }
  if (options.out === "") throw mustBe("--out", "the path of a folder", options.out);

  const { outputRoot } = await import("../report/output.js");
  const { runAll } = await import("../notebook/runner/run-all.js");
  const project = outputRoot();
  const out = resolve(options.out ?? project);
  const signal = abortOnSignals();
  const outcomes = await runAll({
    names,
    project,
    out,
    jobs,
    timeoutSeconds,
    signal,
    onFinished: await reporter(),
  });

  signal.throwIfAborted();
  const failed = outcomes.filter((outcome) => outcome.failure).map((outcome) => outcome.name);
  if (failed.length > 0) throw new Error(`failed, with earlier outputs kept: ${failed.join(", ")}`);
  console.log(`Ran ${outcomes.length} notebook${outcomes.length === 1 ? "" : "s"} into ${out}`);
}

function abortOnSignals(): AbortSignal {
  const controller = new AbortController();
  for (const name of ["SIGINT", "SIGTERM", "SIGHUP"]) {
    process.on(name, () => controller.abort(new Error("interrupted")));
  }
  return controller.signal;
}

/** A line for each notebook as it ends, with the time that the rest will take. */
async function reporter(): Promise<(outcome: Outcome, total: number) => void> {
  const { paced } = await import("../notebook/progress.js");
  let finished = 0;
  let left = "";
  const advance = paced((_percent, remaining) => {
    left = remaining && `, ${remaining}`;
  });
  advance(0);
  return ({ name, seconds, failure }, total) => {
    advance(++finished / total);
    const ending = failure ? `, ${failure}` : ` (${seconds.toFixed(1)} s)${left}`;
    console.error(`[${finished}/${total}] ${name}${ending}`);
  };
}
