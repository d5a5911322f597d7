import { format } from "node:util";
import { vi } from "vitest";

/**
 * Runs work in a folder, and returns what it printed and its exit status, as if it were a program. A real one would
 * spend up to several seconds in loading the library and warming it up. Calls must not overlap.
 */
export async function asProgram(cwd: string, work: () => Promise<unknown>) {
  const output = { stdout: "", stderr: "" };
  const writeTo = (stream: keyof typeof output) => (text: string) => {
    output[stream] += text;
    return true;
  };
  const printTo =
    (stream: keyof typeof output) =>
    (...values: unknown[]) =>
      writeTo(stream)(`${format(...values)}\n`);
  const spies = [
    vi.spyOn(process.stdout, "write").mockImplementation(writeTo("stdout")),
    vi.spyOn(process.stderr, "write").mockImplementation(writeTo("stderr")),
    vi.spyOn(console, "log").mockImplementation(printTo("stdout")),
    vi.spyOn(console, "warn").mockImplementation(printTo("stderr")),
    vi.spyOn(console, "error").mockImplementation(printTo("stderr")),
  ];
  const home = process.cwd();
  try {
    process.chdir(cwd);
    await work();
    return { status: Number(process.exitCode ?? 0), ...output };
  } finally {
    process.exitCode = undefined;
    process.chdir(home);
    for (const spy of spies) spy.mockRestore();
  }
}
