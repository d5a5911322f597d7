import { mkdir, open, readFile, realpath, rename, rm, stat, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { InputError } from "../input/input-error.js";

/** Failures that the user can mend by choosing another path. */
const pathFaults: Record<string, string> = {
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EROFS: "the file system is read-only",
  EISDIR: "it is a folder",
  ENOTDIR: "a part of the path is a file, not a folder",
  EEXIST: "a part of the path is a file, not a folder",
  ENAMETOOLONG: "the name is too long",
};

/**
 * Writes a file so that a reader, or a crash, sees either the old content or the new, never a part.
 * Makes missing folders, and does not touch a file that already holds these bytes.
 */
export async function writeAtomically(path: string, data: string | Uint8Array): Promise<void> {
  const bytes = typeof data === "string" ? Buffer.from(data) : data;
  try {
    const existing = await stat(path).catch(() => undefined);
    // A pipe or a device, such as standard output, must be written to rather than replaced.
    if (existing && !existing.isFile()) return await writeFile(path, bytes);
    if (existing?.size === bytes.length && (await readFile(path)).equals(bytes)) return;
    await replace(existing ? await realpath(path) : path, bytes, existing?.mode);
  } catch (error) {
    const fault = pathFaults[(error as NodeJS.ErrnoException).code ?? ""];
    throw fault ? new InputError(`cannot write ${JSON.stringify(path)}: ${fault}`) : error;
  }
}

async function replace(path: string, bytes: Uint8Array, mode: number | undefined): Promise<void> {
  await mkdir(dirname(path), { recursive: true });
  const draft = join(dirname(path), `.${crypto.randomUUID()}.tmp`);
  const file = await open(draft, "wx", mode);
  try {
    try {
      await file.writeFile(bytes);
      await file.datasync();
    } finally {
      await file.close();
    }
    await rename(draft, path);
  } catch (error) {
    await rm(draft, { force: true });
    throw error;
  }
}
