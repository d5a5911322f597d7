import { type Command, Option } from "commander";
import { InputError } from "../input/input-error.js";
import { type EvaluationFlags, withEvaluationFlags } from "./evaluation-flags.js";
import { examples } from "./program.js";
import type { Format } from "./run-output.js";

/** `ordered-sensing run SCENARIO.json` */
export function addRunCommand(program: Command): void {
  const format = new Option("--format <name>", "how to print the result").choices(["table", "json", "csv"]);
  withEvaluationFlags(program.command("run"))
    .description("evaluate one scenario, and print its metrics")
    .argument("<scenario>", "a JSON file; {} stands for the paper's defaults")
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
  const { readJsonFile } = await import("./json-file.js");
  const { commandProgress } = await import("./progress.js");
  const { FORMATS } = await import("./run-output.js");
  const scenario = await readJsonFile(path);
  if (["base", "cases", "vary"].some((key) => key in scenario)) {
    throw new InputError(`${JSON.stringify(path)} is an experiment, not a scenario: use the sweep command`);
  }
  const result = await evaluate(scenario, { ...flags, onProgress: commandProgress("Evaluating") });
  process.stdout.write(FORMATS[format](result, resolveRequest(scenario).goal));
}
