import { homedir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { writeAtomically } from "../../report/atomic-write.js";

/** How a notebook's metadata names our kernel. */
export const kernelspec = {
  display_name: "TypeScript (ordered-sensing)",
  language: "typescript",
  name: "ordered-sensing",
};

/** The script that Node runs to be the kernel. */
export const kernelScript: string = fileURLToPath(new URL("tslab-kernel.js", import.meta.url));

/** Registers the kernel for this user, with no help from Python, and returns the file written. */
export async function registerKernel(): Promise<string> {
  const { name, ...description } = kernelspec;
  const path = join(jupyterDataFolder(), "kernels", name, "kernel.json");
  const argv = [process.execPath, kernelScript, "{connection_file}"];
  await writeAtomically(path, `${JSON.stringify({ argv, ...description }, null, 2)}\n`);
  return path;
}

/** The folder that `jupyter --data-dir` prints, which every Jupyter and VS Code search. */
function jupyterDataFolder(): string {
  const { JUPYTER_DATA_DIR, APPDATA, XDG_DATA_HOME } = process.env;
  if (JUPYTER_DATA_DIR) return JUPYTER_DATA_DIR;
  if (process.platform === "darwin") return join(homedir(), "Library", "Jupyter");
  if (process.platform === "win32")
    return APPDATA ? join(APPDATA, "jupyter") : join(homedir(), ".jupyter", "data");
  return join(XDG_DATA_HOME || join(homedir(), ".local", "share"), "jupyter");
}
