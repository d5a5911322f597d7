import { spawn } from "node:child_process";
import { once } from "node:events";
import { accessSync, constants } from "node:fs";
import { homedir } from "node:os";
import { delimiter, join } from "node:path";

/** In order of preference. Each is a script that names its own Python. */
const INTERFACES = ["jupyter-lab", "jupyter-notebook", "jupyter-nbclassic"];

/** The path of JupyterLab, or else of Jupyter Notebook. If there is neither, the error says how to get one. */
export function findJupyter(): string {
  // pip and pipx install into ~/.local/bin, which is often not on the PATH.
  const folders = [...(process.env.PATH ?? "").split(delimiter), join(homedir(), ".local", "bin")];
  const extension = process.platform === "win32" ? ".exe" : "";
  const candidates = INTERFACES.flatMap((name) => folders.map((folder) => join(folder, name + extension)));
  const found = candidates.find(isExecutable);
  if (found) return found;
  throw new Error(
    'neither JupyterLab nor Jupyter Notebook is installed: get one with "pipx install jupyterlab", ' +
      '"conda install jupyterlab" or "apt install jupyter-notebook", or open the notebooks in VS Code',
  );
}

/** Runs Jupyter in a folder until it ends. */
export async function runJupyter(program: string, folder: string, args: string[]): Promise<void> {
  const child = spawn(program, args, { cwd: folder, stdio: "inherit" });
  // A terminal sends Ctrl-C to Jupyter as well, and Jupyter asks before it stops.
  process.on("SIGINT", () => process.stdin.isTTY || child.kill("SIGTERM"));
  process.on("SIGTERM", () => child.kill("SIGTERM"));
  const [status] = await once(child, "exit");
  if (status) throw new Error(`${program} ended with exit status ${status}`);
}

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}
