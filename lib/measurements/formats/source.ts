/** A file or some bytes, to read whole or in chunks. */
import { createReadStream } from "node:fs";
import { open, readFile, stat } from "node:fs/promises";
import { buffer } from "node:stream/consumers";
import { InputError } from "../../input/input-error.js";
import { TABLE_LIMITS } from "../readings.js";

export interface Source {
  /** Empty for bytes that were given in memory. */
  readonly path: string;
  readonly size: number;
  /** The first bytes, from which the format is told. */
  readonly head: Uint8Array;
  /** Every byte, or an InputError if there are too many. */
  whole(megabytes: number): Promise<Uint8Array>;
  /** A range of bytes in chunks of the given size. A chunk may be changed, and lasts until the next one. */
  chunks(from: number, to: number, size: number): AsyncIterable<Buffer>;
}

const HEAD_BYTES = 1 << 16;

const READ_FAULTS: Record<string, string> = {
  ENOENT: "there is no such file",
  ENOTDIR: "there is no such file",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  ENAMETOOLONG: "the name is too long",
};

function explained(error: unknown): unknown {
  const fault = READ_FAULTS[(error as NodeJS.ErrnoException).code ?? ""];
  return fault ? new InputError(fault) : error;
}

function checkFileSize(bytes: number, megabytes: number): void {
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
    throw explained(error);
  }
}

/** Two buffers take turns, so that the next chunk is read while the caller works on this one. */
async function* fileChunks(path: string, from: number, to: number, size: number): AsyncGenerator<Buffer> {
  const file = await open(path);
  const buffers = [0, 1].map(() => Buffer.allocUnsafeSlow(Math.min(size, to - from)));
  const fill = async (turn: number): Promise<Buffer> => {
    const start = from + turn * size;
    const chunk = buffers[turn % 2].subarray(0, Math.max(0, to - start));
    for (let filled = 0; filled < chunk.length; ) {
      const { bytesRead } = await file.read(chunk, filled, chunk.length - filled, start + filled);
      if (bytesRead === 0) throw new InputError("the file became shorter while it was read");
      filled += bytesRead;
    }
    return chunk;
  };
  let next = fill(0);
  try {
    for (let turn = 1, chunk = await next; chunk.length > 0; turn++, chunk = await next) {
      next = fill(turn);
      yield chunk;
    }
  } finally {
    await Promise.allSettled([next]);
    await file.close();
  }
}

export function sourceOfBytes(bytes: Uint8Array, path = ""): Source {
  return {
    path,
    size: bytes.length,
    head: bytes.subarray(0, HEAD_BYTES),
    async whole(megabytes) {
      checkFileSize(bytes.length, megabytes);
      return bytes;
    },
    async *chunks(from, to, size) {
      for (let start = from; start < to; start += size)
        yield Buffer.from(new Uint8Array(bytes.subarray(start, Math.min(to, start + size))).buffer);
    },
  };
}

/** A pipe can be read only once, so it is held in memory. */
export async function openSource(path: string): Promise<Source> {
  try {
    const file = await stat(path);
    if (!file.isFile()) return sourceOfBytes(await readBytes(path, TABLE_LIMITS.megabytes), path);
    return {
      path,
      size: file.size,
      head: await buffer(createReadStream(path, { end: HEAD_BYTES - 1 })),
      whole: (megabytes) => readBytes(path, megabytes),
      chunks: (from, to, size) => fileChunks(path, from, to, size),
    };
  } catch (error) {
    throw explained(error);
  }
}

/** Puts a place, such as a file or a line, before the message of an InputError. */
export function placed(place: string, error: unknown): unknown {
  return error instanceof InputError ? new InputError(`${place}: ${error.message}`) : error;
}
