/** The one way in which this package writes or renames a file that users keep. */
import { mkdir, open, readFile, realpath, rename, rm, stat, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { InputError } from "../input/input-error.js";

const HELD_OPEN = "another program, such as Excel or a virus scanner, holds it open";

/** Windows refuses with any of these to rename over a file that is open. */
const REFUSALS = ["EPERM", "EACCES", "EBUSY"];
/** The waits between tries, in milliseconds. A scanner lets go within them, and a person's Excel does not. */
const WAITS = [10, 20, 50, 100, 200, 400, 800, 1600];

/** Failures that the user can mend, by making room or choosing another path. */
const pathFaults: Record<string, string> = {
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EBUSY: HELD_OPEN,
  EROFS: "the disk is read-only",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk is full, as far as your quota goes",
  // Node 20 has no name for EDQUOT, and gives its number on Linux.
  "Unknown system error -122": "the disk is full, as far as your quota goes",
  EFBIG: "the file would be larger than the disk or `ulimit -f` allows",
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
    if (existing?.size === bytes.length && (await holds(path, bytes))) return;
    await replace(existing ? await realpath(path) : path, bytes, existing?.mode);
  } catch (error) {
    throw writeFailure(path, error);
  }
}

/** The system's error from writing a file or a folder, in plain words and with the path if it is one that a user can mend. */
export function writeFailure(path: string, error: unknown): unknown {
  const fault = pathFaults[codeOf(error)];
  return fault ? cannotWrite(path, fault) : error;
}

/** Why the system would not write, in plain words if there are any. */
export function causeOf(error: unknown): string {
  return pathFaults[codeOf(error)] ?? codeOf(error);
}

/** Puts a finished, closed draft in a file's place, and waits some seconds for a program that holds either. */
export async function renameOver(draft: string, path: string): Promise<void> {
  for (const wait of [...WAITS, 0]) {
    try {
      return await rename(draft, path);
    } catch (error) {
      if (!REFUSALS.includes(codeOf(error))) throw writeFailure(path, error);
      await pause(wait);
    }
  }
  throw cannotWrite(path, `${HELD_OPEN}, or it is protected; close it and run again`);
}

function codeOf(error: unknown): string {
  return (error as NodeJS.ErrnoException).code ?? "";
}

function cannotWrite(path: string, cause: string): InputError {
  return new InputError(`cannot write ${JSON.stringify(path)}: ${cause}`);
}

/** A file that is locked against reading goes on to the rename, which waits for it. */
function holds(path: string, bytes: Uint8Array): Promise<boolean> {
  return readFile(path).then(
    (content) => content.equals(bytes),
    () => false,
  );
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
    await renameOver(draft, path);
  } catch (error) {
    await rm(draft, { force: true });
    throw error;
  }
}
