import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { writeFailure } from "../../report/atomic-write.js";
import { firstSignal } from "../first-signal.js";
import { KernelClient } from "./client.js";
import { newConnection } from "./connection.js";
import { kernelScript } from "./kernelspec.js";
import { killWithChildren } from "./kill.js";

/**
 * Most of a kernel's code, in the compiler and in Plotly, runs only a few times, and kernels side by side leave no
 * core free to optimise it on. Node 20 is eager to, which costs a fifth of the time. Later ones lack the flag.
 */
const V8_FLAGS = [
  "--min-semi-space-size=64",
  "--max-semi-space-size=64",
  ...(process.versions.node.startsWith("20.") ? ["--interrupt-budget=600000"] : []),
];

export interface KernelSetting {
  /** The kernel's working folder. */
  folder: string;
  /** A private folder for the connection file. The kernel removes it if this process is killed. */
  scratch: string;
  variables: Record<string, string>;
}

export interface Kernel {
  client: KernelClient;
  /** Aborted, with the cause as its reason, when the kernel can run nothing more. */
  died: AbortSignal;
  /** Kills the kernel and waits until it has gone. */
  stop(): Promise<void>;
}

/** Starts tslab in a process of its own, and waits until it answers. */
export async function launchKernel(setting: KernelSetting, signal: AbortSignal): Promise<Kernel> {
  const { child, ...kernel } = await spawnKernel(setting);
  const ended = firstSignal([signal, kernel.died]);
  try {
    const [addresses] = await once(child, "message", { signal: ended });
    await kernel.client.connect(addresses, ended);
    return kernel;
  } catch (error) {
    const cause = ended.reason ?? error;
    await kernel.stop();
    throw cause;
  }
}

async function spawnKernel(setting: KernelSetting): Promise<Kernel & { child: ChildProcess }> {
  const { folder, scratch, variables } = setting;
  const connection = newConnection();
  const connectionFile = join(scratch, "connection.json");
  await writeFile(connectionFile, JSON.stringify(connection), { mode: 0o600 }).catch((error) => {
    throw writeFailure(connectionFile, error);
  });
  // Node's warnings carry the process id, and colours depend on the terminal: neither belongs in a notebook.
  const child = spawn(
    process.execPath,
    ["--no-warnings", ...V8_FLAGS, kernelScript, connectionFile, String(process.pid)],
    {
      cwd: folder,
      env: { ...process.env, FORCE_COLOR: "0", ...variables },
      stdio: ["ignore", "ignore", "pipe", "ipc"],
      detached: process.platform !== "win32",
      windowsHide: true,
    },
  );
  const death = new AbortController();
  let complaints = "";
  child.stderr?.setEncoding("utf8").on("data", (text: string) => {
    complaints = (complaints + text).slice(-10_000);
  });
  const gone = new Promise<void>((resolve) => {
    const end = (how: string) => {
      const complaint = complaints.match(/^(\w*Error|FATAL ERROR)\b.*/m)?.[0];
      death.abort(new Error(`the kernel died (${how})${complaint ? `: ${complaint}` : ""}`));
      resolve();
    };
    child.on("error", (error) => end(error.message));
    child.on("exit", (status, signal) => end(signal ?? `exit status ${status}`));
  });
  const client = new KernelClient(connection.key);
  const stop = async () => {
    client.close();
    if (child.pid) killWithChildren(child.pid);
    await gone;
    child.stderr?.destroy();
  };
  return { child, client, died: death.signal, stop };
}
