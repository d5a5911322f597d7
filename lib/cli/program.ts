import { readFileSync } from "node:fs";
import { Command, CommanderError } from "commander";
import { InputError } from "../input/input-error.js";

const FAILURE = 1;
const BAD_INPUT = 2;

/** The version of this package. */
export function packageVersion(): string {
  return JSON.parse(readFileSync(new URL("../../package.json", import.meta.url), "utf8")).version;
}

/** The end of a command's `--help`: pass it to `addHelpText("after", …)`. */
export function examples(...commandLines: string[]): string {
  const heading = commandLines.length > 1 ? "Examples:" : "Example:";
  return ["", heading, ...commandLines.map((line) => `  ordered-sensing ${line}`)].join("\n");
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
export async function runProgram(program: Command): Promise<void> {
  process.stdout.on("error", stopWriting);
  try {
    await program.parseAsync();
  } catch (error) {
    if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : BAD_INPUT;
    else fail(error);
  }
}

function fail(error: unknown): void {
  console.error(`error: ${oneLine(error instanceof Error ? error.message : String(error))}`);
  process.exitCode = error instanceof InputError ? BAD_INPUT : FAILURE;
}

/** A reader such as `head` may close the pipe early, which is no failure. */
function stopWriting(error: NodeJS.ErrnoException): void {
  if (error.code !== "EPIPE") fail(error);
  process.exit();
}

function oneLine(text: string): string {
  return text.trim().replace(/\s*[\r\n]\s*/g, " ");
}
