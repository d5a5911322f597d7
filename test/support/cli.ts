import { type SpawnOptions, spawn } from "node:child_process";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

/** The top folder of the checkout. */
export const repository = fileURLToPath(new URL("../..", import.meta.url));

export interface Outcome {
  status: number | null;
  signal: NodeJS.Signals | null;
  stdout: string;
  stderr: string;
}

/** Starts a program. `options.env` adds to this process's variables, and `output` fills as it runs. */
export function start(program: string, args: string[], options: SpawnOptions = {}) {
  const child = spawn(program, args, { ...options, env: { ...process.env, ...options.env } });
  const output = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"] as const) {
    child[stream]?.setEncoding("utf8").on("data", (text) => {
      output[stream] += text;
    });
  }
  const finished = new Promise<Outcome>((resolve, reject) => {
    child.on("error", reject).on("close", (status, signal) => resolve({ status, signal, ...output }));
  });
  return { child, output, finished };
}

/** Starts `ordered-sensing`, for tests that watch it or send it a signal. */
export function startCli(args: string[], options?: SpawnOptions) {
  return start(process.execPath, [join(repository, "dist/cli/main.js"), ...args], options);
}

/** Runs `ordered-sensing` to its end. */
export function runCli(args: string[], options?: SpawnOptions): Promise<Outcome> {
  return startCli(args, options).finished;
}

/** Variables that have every Node process run this CommonJS file first. */
export function preloading(path: string): NodeJS.ProcessEnv {
  return { NODE_OPTIONS: `--require ${JSON.stringify(path)}` };
}

/** Runs a program and returns what it printed. If it fails, so does the test, with all of its output. */
export async function succeed(program: string, args: string[], options?: SpawnOptions): Promise<string> {
  const { status, stdout, stderr } = await start(program, args, options).finished;
  if (status !== 0) throw new Error(`${program} ${args.join(" ")} ended with ${status}\n${stdout}${stderr}`);
  return stdout;
}
