import { existsSync } from "node:fs";
import { readdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import { writeAtomically } from "../report/atomic-write.js";
import { packageRoot } from "./package-root.js";

/** The files under `root/folder` that are not hidden, relative to `root`. The folder need not exist. */
export async function filesUnder(root: string, folder = ""): Promise<string[]> {
  if (!existsSync(join(root, folder))) return [];
  const files: string[] = [];
  for (const entry of await readdir(join(root, folder), { withFileTypes: true })) {
    const path = join(folder, entry.name);
    if (!entry.name.startsWith("."))
      files.push(...(entry.isDirectory() ? await filesUnder(root, path) : [path]));
  }
  return files.sort();
}

/** Copies one file, named relative to both roots. */
export async function copyAcross(from: string, to: string, file: string): Promise<void> {
  await writeAtomically(join(to, file), await readFile(join(from, file)));
}

/** Copies some of the package's own folders under `root`, and leaves alone any file that is there. */
export async function copyFromPackage(
  folders: string[],
  root: string,
): Promise<{ copied: string[]; kept: string[] }> {
  const files = (await Promise.all(folders.map((folder) => filesUnder(packageRoot, folder)))).flat();
  const kept = files.filter((file) => existsSync(join(root, file)));
  const copied = files.filter((file) => !kept.includes(file));
  for (const file of copied) await copyAcross(packageRoot, root, file);
  return { copied, kept };
}
