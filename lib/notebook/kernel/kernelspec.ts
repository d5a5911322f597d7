import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { writeAtomically } from "../../report/atomic-write.js";
import { plotlySource } from "../../report/render/plotly-source.js";

/** How a notebook's metadata names our kernel. */
export const kernelspec = {
  display_name: "TypeScript (ordered-sensing)",
  language: "typescript",
  name: "ordered-sensing",
};

/** The script that Node runs to be the kernel. */
export const kernelScript: string = fileURLToPath(new URL("tslab-kernel.js", import.meta.url));

/** Where Jupyter serves plotly.js from the kernel's folder, under its base URL. */
export const PLOTLY_ADDRESS = `kernelspecs/${kernelspec.name}/plotly.js`;

let offered: Promise<void> | undefined;

/** Registers the kernel for this user, with no help from Python, and returns the path of its kernel.json. */
export async function registerKernel(): Promise<string> {
  const { name: _name, ...description } = kernelspec;
  const path = join(kernelFolder(), "kernel.json");
  const argv = [process.execPath, kernelScript, "{connection_file}"];
  await copyPlotly();
  await writeAtomically(path, `${JSON.stringify({ argv, ...description }, null, 2)}\n`);
  return path;
}

/**
 * In a kernel that Jupyter started, brings the registered plotly.js up to date: another version of this
 * package may have registered the kernel, or left it out. If it cannot be written, charts stay pictures.
 */
export async function offerPlotly(): Promise<void> {
  if (!process.env.JPY_PARENT_PID || !existsSync(join(kernelFolder(), "kernel.json"))) return;
  offered ??= copyPlotly().catch((error: Error) =>
    console.warn(`warning: charts may not be live: ${error.message}`),
  );
  await offered;
}

async function copyPlotly(): Promise<void> {
  await writeAtomically(join(kernelFolder(), "plotly.js"), await plotlySource());
}

function kernelFolder(): string {
  return join(jupyterDataFolder(), "kernels", kernelspec.name);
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
