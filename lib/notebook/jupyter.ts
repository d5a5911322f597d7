import { type SpawnOptions, spawn } from "node:child_process";
import { once } from "node:events";
import { accessSync, constants, existsSync, statSync } from "node:fs";
import { mkdtemp, rm } from "node:fs/promises";
import { homedir, tmpdir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { writeJupyterSettings } from "./jupyter-settings.js";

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

/** Runs Jupyter on a project until it ends. It starts in notebooks/, and can reach figures/ and data/ too. */
export async function runJupyter(program: string, project: string, args: string[]): Promise<void> {
  const folder = join(project, "notebooks");
  const settings = await mkdtemp(join(tmpdir(), "ordered-sensing-"));
  try {
    await writeJupyterSettings(settings, namesRoot(args, folder) ? undefined : project);
    const JUPYTER_CONFIG_PATH = [process.env.JUPYTER_CONFIG_PATH, settings].filter(Boolean).join(delimiter);
    await runToEnd(program, args, { cwd: folder, env: { ...process.env, JUPYTER_CONFIG_PATH } });
  } finally {
    await rm(settings, { recursive: true, force: true });
  }
}

/** Whether the user's arguments tell Jupyter what to serve, by an option or by naming a folder. */
function namesRoot(args: string[], folder: string): boolean {
  return args.some((arg, index) => {
    if (arg.startsWith("-")) return /^--[\w.]*(notebook.dir|root_dir)/.test(arg);
    const isValueOfOption = /^--\w+\.\w+$/.test(args[index - 1] ?? "");
    const path = resolve(folder, arg);
    return !isValueOfOption && existsSync(path) && statSync(path).isDirectory();
  });
}

async function runToEnd(program: string, args: string[], options: SpawnOptions): Promise<void> {
  const child = spawn(program, args, { ...options, stdio: "inherit" });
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
