import { vi } from "vitest";
import { programWithCommands } from "../../dist/cli/commands.js";
import { runProgram } from "../../dist/cli/program.js";
import type { Outcome } from "./cli.js";

/**
 * Runs a command in this process, which saves the half second that a new one spends in loading and warming up.
 * Calls must not overlap. `runCli` is for those that do, and for signals, pipes and kernels.
 */
export async function callCli(args: string[], cwd = process.cwd()): Promise<Omit<Outcome, "signal">> {
  const output = { stdout: "", stderr: "" };
  const into = (stream: keyof typeof output, ending: string) => (text: string) => {
    output[stream] += text + ending;
    return true;
  };
  const spies = [
    vi.spyOn(process.stdout, "write").mockImplementation(into("stdout", "")),
    vi.spyOn(process.stderr, "write").mockImplementation(into("stderr", "")),
    vi.spyOn(console, "log").mockImplementation(into("stdout", "\n")),
    vi.spyOn(console, "error").mockImplementation(into("stderr", "\n")),
  ];
  const home = process.cwd();
  try {
    process.chdir(cwd);
    await runProgram(programWithCommands(), args);
    return { status: Number(process.exitCode ?? 0), ...output };
  } finally {
    process.exitCode = undefined;
    process.chdir(home);
    for (const spy of spies) spy.mockRestore();
  }
}
