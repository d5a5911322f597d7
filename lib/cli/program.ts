import { readFileSync } from "node:fs";
import { Command, CommanderError } from "commander";
import { InputError } from "../input/input-error.js";
import { writeFailure } from "../report/atomic-write.js";

const FAILURE = 1;
const BAD_INPUT = 2;

/** The version of this package. */
export function packageVersion(): string {
  return JSON.parse(readFileSync(new URL("../../package.json", import.meta.url), "utf8")).version;
}

/** The end of a command's `--help`: pass it to `addHelpText("after", …)`. */
export function examples(...commandLines: string[]): string {
  const heading = commandLines.length > 1 ? "Examples:" : "Example:";
  return ["", heading, ...commandLines.map((line) => `  npx ordered-sensing ${line}`)].join("\n");
}

/** The program with no commands yet. Those made by `program.command()` inherit its handling of errors. */
export function createProgram(): Command {
  return new Command("ordered-sensing")
    .description("Cooperative spectrum sensing with ordered, sequential reports")
    .version(packageVersion())
    .addHelpText("after", examples("figures --out results", "figures --help"))
    .configureOutput({ outputError: (text, write) => write(`${oneLine(text)}\n`) })
    .exitOverride();
}

/** Runs the command line. Bad input exits with status 2 and any other failure with 1, in one line. */
export async function runProgram(program: Command, args: string[]): Promise<void> {
  try {
    checkNode();
    await program.parseAsync(args, { from: "user" });
  } catch (error) {
    if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : BAD_INPUT;
    else fail(error);
  }
}

/** The notebooks' kernel loads this package with `require`, which Node 21 and 22.0 to 22.11 cannot do. */
function checkNode(): void {
  if (process.features.require_module) return;
  throw new Error(`Node must be 22.12 or later, or 20.19 or a later 20 (got ${process.versions.node})`);
}

function fail(error: unknown): void {
  console.error(`error: ${oneLine(error instanceof Error ? error.message : String(error))}`);
  process.exitCode = error instanceof InputError ? BAD_INPUT : FAILURE;
}

/** A reader such as `head` may close the pipe early, which is no failure. */
export function stopWriting(error: NodeJS.ErrnoException): void {
  if (error.code !== "EPIPE") fail(writeFailure("standard output", error));
  process.exit();
}

function oneLine(text: string): string {
  return text.trim().replace(/\s*[\r\n]\s*/g, " ");
}
