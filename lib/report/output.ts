// Where published files go, and what they may be called.
import { existsSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { mustBe } from "../input/input-error.js";

const SAFE_NAME = /^[\p{L}\p{N}](?:[\p{L}\p{M}\p{N}._ -]*[\p{L}\p{M}\p{N}])?$/u;
const WINDOWS_DEVICE = /^(?:con|prn|aux|nul|com\d|lpt\d)(?:\.|$)/i;
const MAX_NAME_BYTES = 120;

/** The folder that holds `data/` and `figures/`. */
export function outputRoot(): string {
  const chosen = process.env.ORDERED_SENSING_OUT;
  return chosen ? resolve(chosen) : projectRoot();
}

/** The project's folder. A notebook runs in its `notebooks/`, or below that. */
export function projectRoot(): string {
  for (let folder = process.cwd(); folder !== dirname(folder); folder = dirname(folder)) {
    if (basename(folder) === "notebooks") return dirname(folder);
    // A whole project may itself be kept in a folder called notebooks.
    if (["package.json", "notebooks"].some((mark) => existsSync(join(folder, mark)))) break;
  }
  return process.cwd();
}

/** Refuses a name that could leave its folder, or that some system or LaTeX cannot take as a file name. */
export function checkName(name: unknown): asserts name is string {
  if (typeof name !== "string" || !SAFE_NAME.test(name) || name.includes("..")) {
    throw mustBe("name", "letters and digits, with - _ . or spaces between them, and no folder", name);
  }
  if (Buffer.byteLength(name) > MAX_NAME_BYTES) throw mustBe("name", `at most ${MAX_NAME_BYTES} bytes`, name);
  if (WINDOWS_DEVICE.test(name)) throw mustBe("name", "one that Windows does not reserve", name);
}

/** The name under which an edited lesson publishes, so that it replaces nothing of the shipped one's. */
export function ownName(name: string): string {
  return name.startsWith("my-") ? name : `my-${name}`;
}
