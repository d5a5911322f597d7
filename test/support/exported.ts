import { join } from "node:path";
import { exportRule } from "../../dist/index.js";
import { start, succeed } from "./cli.js";
import { temporaryFolder } from "./folders.js";
import { requireProgram } from "./programs.js";

/** A centre as a compiled C program and as a Python script: each a function from its input to how it ended. */
export async function programsOf(context, centre) {
  const compiler = requireProgram(context, "cc", "gcc", "clang");
  const python = requireProgram(context, "python3");
  const cwd = temporaryFolder();
  for (const name of ["rule.c", "rule.py"]) await exportRule(centre, join(cwd, name), { slots: 1000 });
  const flags = ["-std=c99", "-Wall", "-Wextra", "-pedantic", "-Werror"];
  await succeed(compiler, [...flags, "-c", "rule.c"], { cwd });
  await succeed(compiler, [...flags, "-DORDERED_SENSING_MAIN", "rule.c", "-o", "rule", "-lm"], { cwd });
  return [[join(cwd, "rule")], [python, "-I", "rule.py"]].map(([program, ...args]) => (input: string) => {
    const { child, finished } = start(program, args, { cwd });
    child.stdin.on("error", () => {}).end(input);
    return finished;
  });
}
