/** The flags that `run` and `sweep` share: the options of `evaluate`. */
import type { Command } from "commander";
import type { EvaluateOptions } from "../evaluation/options.js";

/** Text that is no number is left as it is, for the library's validation to quote. */
function numeric(text: string): number | string {
  return text.trim() === "" || Number.isNaN(Number(text)) ? text : Number(text);
}

export function withEvaluationFlags(command: Command): Command {
  return command
    .option("--method <name>", '"auto", "exact" or "monte-carlo" (default: auto)')
    .option("--slots <count>", "slots to simulate, both hypotheses together (default: 1e6)", numeric)
    .option("--relative-error <share>", "simulate until the error probability is this precise", numeric)
    .option("--sampling <name>", 'how slots are drawn: "fast", "literal" or "importance" (default: fast)')
    .option("--seed <number>", "the seed of the simulation (default: 1)", numeric)
    .option(
      "--threads <count>",
      "worker threads; results do not depend on it (default: one a core)",
      numeric,
    );
}

export type EvaluationFlags = Omit<EvaluateOptions, "onProgress" | "signal">;
