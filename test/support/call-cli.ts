import { programWithCommands } from "../../dist/cli/commands.js";
import { runProgram } from "../../dist/cli/program.js";
import { asProgram } from "./as-program.js";

/** Runs a command in this process. `runCli` is for those that overlap, and for signals, pipes and kernels. */
export function callCli(args: string[], cwd = process.cwd()) {
  return asProgram(cwd, () => runProgram(programWithCommands(), args));
}
