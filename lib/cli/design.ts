import type { Command } from "commander";
import { type EvaluationFlags, withEvaluationFlags } from "./evaluation-flags.js";
import { examples } from "./program.js";

/** `ordered-sensing design SCENARIO.json --out rule.c` */
export function addDesignCommand(program: Command): void {
  const command = program
    .command("design")
    .description("design a scenario's rule, and write it as C, Python or JSON tables")
    .argument("<scenario>", "a JSON file, or - for standard input")
    .option("--out <file>", "a .c, .py or .json file; without it, what the design chose is printed");
  withEvaluationFlags(command)
    .addHelpText("after", examples("design data/examples/paper.json --out rule.c"))
    .action(runDesign);
}

async function runDesign(path: string, { out, ...flags }: EvaluationFlags & { out?: string }): Promise<void> {
  const { design } = await import("../evaluation/centre/centre.js");
  const { exportRule, ruleWriterFor } = await import("../report/export-rule.js");
  const { readScenarioFile } = await import("./json-file.js");
  const { commandProgress } = await import("./progress.js");
  if (out !== undefined) ruleWriterFor(out, "--out");
  const centre = await design(await readScenarioFile(path), {
    ...flags,
    onProgress: commandProgress("Designing"),
  });
  if (out === undefined) {
    console.log(JSON.stringify({ label: centre.label, ...centre.chosen }, null, 2));
    return;
  }
  await exportRule(centre, out, { ...flags, onProgress: commandProgress("Exporting") });
  console.log(`${out} holds the rule of ${centre.label}.`);
}
