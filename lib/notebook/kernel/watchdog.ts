// Ends the kernel when its runner has been killed. As a thread, it works while a cell spins in a loop.
import { rmSync } from "node:fs";
import { workerData } from "node:worker_threads";
import { killWithChildren } from "./kill.js";

const { runner, scratch } = workerData as { runner: number; scratch: string };

function runnerLives(): boolean {
  try {
    // An orphan gets a new parent on Unix, and keeps the dead one's id on Windows.
    return process.ppid === runner && process.kill(runner, 0);
  } catch {
    return false;
  }
}

setInterval(() => {
  if (runnerLives()) return;
  try {
    rmSync(scratch, { recursive: true, force: true });
  } finally {
    killWithChildren(process.pid);
  }
}, 200);
