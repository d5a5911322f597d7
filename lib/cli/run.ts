import { type Command, Option } from "commander";
import { type EvaluationFlags, withEvaluationFlags } from "./evaluation-flags.js";
import { examples } from "./program.js";
import type { Format } from "./run-output.js";

/** `ordered-sensing run SCENARIO.json` */
export function addRunCommand(program: Command): void {
  const format = new Option("--format <name>", "how to print the result").choices(["table", "json", "csv"]);
  withEvaluationFlags(program.command("run"))
    .description("evaluate one scenario, and print its metrics")
    .argument("<scenario>", "a JSON file, or - for standard input; {} stands for the paper's defaults")
    .option("--per-sensor", "also give how often each sensor reports")
    .addOption(format.default("table"))
    .addHelpText(
      "after",
      examples(
        "run data/examples/paper.json",
        "run data/examples/shadowed.json --slots 1e7 --seed 2 --format json",
      ),
    )
    .action(run);
}

async function run(path: string, { format, ...flags }: EvaluationFlags & { format: Format }): Promise<void> {
  const { evaluate } = await import("../evaluation/evaluate.js");
  const { resolveRequest } = await import("../model/resolve-scenario.js");
  const { readScenarioFile } = await import("./json-file.js");
  const { commandProgress } = await import("./progress.js");
  const { FORMATS } = await import("./run-output.js");
  const scenario = await readScenarioFile(path);
  const result = await evaluate(scenario, { ...flags, onProgress: commandProgress("Evaluating") });
  process.stdout.write(FORMATS[format](result, resolveRequest(scenario).goal));
}
