import { createReadStream } from "node:fs";
import { readFile, stat } from "node:fs/promises";
import { buffer } from "node:stream/consumers";
import { InputError } from "../../input/input-error.js";

const READ_FAULTS: Record<string, string> = {
  ENOENT: "there is no such file",
  ENOTDIR: "there is no such file",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  ENAMETOOLONG: "the name is too long",
};

export function checkFileSize(bytes: number, megabytes: number): void {
  if (bytes > megabytes * 1e6) throw new InputError(`the file must be at most ${megabytes} MB`);
}

/** A file's bytes. A huge file is refused unread, and an endless pipe as soon as it passes the limit. */
export async function readBytes(path: string, megabytes: number): Promise<Uint8Array> {
  try {
    const file = await stat(path);
    checkFileSize(file.size, megabytes);
    const bytes = await (file.isFile()
      ? readFile(path)
      : buffer(createReadStream(path, { end: megabytes * 1e6 })));
    checkFileSize(bytes.length, megabytes);
    return bytes;
  } catch (error) {
    const fault = READ_FAULTS[(error as NodeJS.ErrnoException).code ?? ""];
    throw fault ? new InputError(fault) : error;
  }
}
