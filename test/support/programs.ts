import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import type { TestContext } from "vitest";

/**
 * The path of the first of these programs on the PATH. Without one the test is skipped with a message,
 * except under .ci/run, where it fails unless that script had no way to install the program.
 *
 * @example test("…", (context) => { requireProgram(context, "pdflatex") })
 */
export function requireProgram(context: TestContext, ...names: string[]): string {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const found = names
    .flatMap((name) => folders.flatMap((folder) => [join(folder, name), join(folder, `${name}.exe`)]))
    .find((path) => existsSync(path));
  if (found) return found;
  const message = `${names[0]} is not installed`;
  const isExcused = process.env.MAY_BE_MISSING?.split(" ").includes(names[0]);
  if (process.env.CI === "ordered-sensing" && !isExcused) throw new Error(message);
  return context.skip(message);
}
