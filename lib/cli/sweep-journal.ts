/**
 * The rows that a sweep has finished so far. Each process appends to a file of its own, so shards need no
 * lock. Each line starts with a checksum, so one that a crash cut short is simply computed again.
 */
import { createHash, randomUUID } from "node:crypto";
import { openSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Row } from "../input/row.js";
import { writeAtomically } from "../report/atomic-write.js";

const CHECKSUM_LENGTH = 16;

/** SHA-256, in hexadecimal. */
export function digest(text: string): string {
  return createHash("sha256").update(text).digest("hex");
}

/** What `read` gives, or nothing if the path is not there: another shard may tidy it away at any moment. */
export function ifPresent<Content>(read: () => Content): Content | undefined {
  try {
    return read();
  } catch (error) {
    if (["ENOENT", "ENOTDIR"].includes((error as NodeJS.ErrnoException).code ?? "")) return undefined;
    throw error;
  }
}

export class Journal {
  readonly folder: string;

  /** The fingerprint names the folder and enters each checksum, so no other sweep's row is ever read. */
  constructor(
    parent: string,
    private readonly fingerprint: string,
  ) {
    this.folder = join(parent, fingerprint.slice(0, CHECKSUM_LENGTH));
  }

  /** The rows saved by every process, by index. */
  read(): Map<number, Row> {
    const names = ifPresent(() => readdirSync(this.folder))?.filter((name) => name.endsWith(".log")) ?? [];
    const entries = names
      .flatMap((name) => ifPresent(() => readFileSync(join(this.folder, name), "utf8"))?.split("\n") ?? [])
      .filter((line) => line === this.signed(line.slice(CHECKSUM_LENGTH + 1)))
      .map((line): [number, Row] => JSON.parse(line.slice(CHECKSUM_LENGTH + 1)));
    return new Map(entries);
  }

  /** Starts this process's file, and returns the function that saves a row in it. */
  async open(): Promise<(index: number, row: Row) => void> {
    const path = join(this.folder, `${randomUUID()}.log`);
    await writeAtomically(path, "");
    const file = openSync(path, "a");
    return (index, row) => writeFileSync(file, `${this.signed(JSON.stringify([index, row]))}\n`);
  }

  private signed(entry: string): string {
    return `${digest(this.fingerprint + entry).slice(0, CHECKSUM_LENGTH)} ${entry}`;
  }
}
