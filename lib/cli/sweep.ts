import type { Command } from "commander";
import { mustBe } from "../input/input-error.js";
import { type EvaluationFlags, withEvaluationFlags } from "./evaluation-flags.js";
import { examples } from "./program.js";

interface Flags extends EvaluationFlags {
  out: string;
  shard: string;
}

/** `ordered-sensing sweep EXPERIMENT.json --out DIR` */
export function addSweepCommand(program: Command): void {
  const command = program
    .command("sweep")
    .description("run every point of an experiment into results.csv; the same command resumes")
    .argument("<experiment>", 'a JSON file: { "base": SCENARIO, "vary": { "sensors": [10, 20] } }')
    .requiredOption("--out <dir>", "the folder for results.csv and record.json")
    .option("--shard <i/n>", "run part i of n, counted from 1; the last to end merges them", "1/1");
  withEvaluationFlags(command)
    .addHelpText(
      "after",
      examples(
        "sweep data/examples/sensors-sweep.json --out results",
        "sweep data/examples/sensors-sweep.json --out results --shard 2/4",
      ),
    )
    .action(runSweep);
}

/** Which points belong to a shard. Each round of dealing starts one shard on, so none gets one scheme alone. */
function shardFilter(text: string): (index: number) => boolean {
  const [part, parts] = /^(\d{1,9})\/(\d{1,9})$/.exec(text)?.slice(1).map(Number) ?? [];
  if (!(part >= 1 && part <= parts)) throw mustBe("--shard", "i/n with i from 1 to n, such as 2/4", text);
  return (index) => (index + Math.floor(index / parts)) % parts === part - 1;
}

async function runSweep(path: string, { out, shard, ...options }: Flags): Promise<void> {
  const inShard = shardFilter(shard);
  if (out === "") throw mustBe("--out", "the path of a folder", out);
  const { planSweep } = await import("../experiments/sweep-plan.js");
  const { runPoints } = await import("../experiments/sweep-runner.js");
  const { readJsonFile } = await import("./json-file.js");
  const { commandProgress } = await import("./progress.js");
  const { SweepFolder } = await import("./sweep-folder.js");

  const experiment = await readJsonFile(path);
  const points = planSweep(experiment, options);
  const folder = new SweepFolder(out, experiment, points, options);
  for (const folderOfAnother of folder.journal.others()) {
    console.error(
      `warning: ${folderOfAnother} holds an unfinished sweep by another version of ordered-sensing, or of another ` +
        "experiment or options. Its points cannot be reused, and it is left intact.",
    );
  }
  if (!folder.isFinished()) {
    const note = await folder.makeWay();
    if (note) console.error(`warning: ${note}`);
    const done = folder.journal.read();
    if (done.size > 0) console.error(`${done.size} of ${points.length} points are already done.`);
    const left = points.filter(({ index }) => inShard(index) && !done.has(index));
    if (left.length > 0) {
      const save = await folder.journal.open();
      await runPoints(left, { ...options, onProgress: commandProgress("Sweeping") }, save);
    }
  }
  console.log(await folder.merge());
}
