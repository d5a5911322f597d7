import { extname } from "node:path";
import { cFileOf } from "../deploy/c-file.js";
import { type ExportedRule, exportedRule } from "../deploy/exported-rule.js";
import { pythonFileOf } from "../deploy/python-file.js";
import { type Centre, fusionCentreOf } from "../evaluation/centre/centre.js";
import { interruptible } from "../evaluation/interrupt.js";
import { type EvaluateOptions, resolveOptions } from "../evaluation/options.js";
import { withDefaultProgress } from "../evaluation/with-default-progress.js";
import { mustBe } from "../input/input-error.js";
import { writeAtomically } from "./atomic-write.js";

const WRITERS = new Map<string, (rule: ExportedRule) => string>([
  [".c", cFileOf],
  [".py", pythonFileOf],
  [".json", (rule) => `${JSON.stringify(rule)}\n`],
]);

export function ruleWriterFor(path: unknown, field: string): (rule: ExportedRule) => string {
  const writer = typeof path === "string" && WRITERS.get(extname(path).toLowerCase());
  if (!writer) throw mustBe(field, "a file's name that ends in .c, .py or .json", path);
  return writer;
}

/**
 * Writes a designed rule so that it runs with no Node: as C99, as a Python module, or as JSON tables. The `options`
 * are those for evaluating the metrics that the file states.
 *
 * @example
 * await exportRule(await design({ scheme: "dp" }), "rule.c");
 */
export async function exportRule(centre: Centre, path: string, options: EvaluateOptions = {}): Promise<void> {
  const fusion = fusionCentreOf(centre);
  if (!fusion) throw mustBe("centre", "what await design(scenario) gives", centre);
  const write = ruleWriterFor(path, "path");
  const full = resolveOptions(withDefaultProgress(options));
  const rule = await interruptible(full.signal, (signal) =>
    exportedRule(fusion, centre.scenario, full, signal),
  );
  await writeAtomically(path, write(rule));
}
