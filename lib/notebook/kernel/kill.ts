import { spawnSync } from "node:child_process";

/** Kills a kernel and whatever its cells started. On Unix the kernel leads its own process group. */
export function killWithChildren(pid: number): void {
  try {
    if (process.platform === "win32") spawnSync("taskkill", ["/pid", String(pid), "/t", "/f"]);
    else process.kill(-pid, "SIGKILL");
  } catch {
    // Nothing of the group is left.
  }
}
