/**
 * The rows that a sweep has finished so far. Each process appends to a file of its own, so shards need no
 * lock. Each line starts with a checksum, so one that a crash cut short is simply computed again. No file is
 * left open between rows, since a network disk cannot remove the folder of an open file.
 */
import { createHash, randomUUID } from "node:crypto";
import { appendFileSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Row } from "../input/row.js";
import { writeAtomically, writeFailure } from "../report/atomic-write.js";

const CHECKSUM_LENGTH = 16;

/** SHA-256, in hexadecimal. */
export function digest(content: string | Uint8Array): string {
  return createHash("sha256").update(content).digest("hex");
}

/** What `use` gives, or nothing if the path is not there: another shard may tidy it away at any moment. */
export function ifPresent<Content>(use: () => Content): Content | undefined {
  try {
    return use();
  } catch (error) {
    if (["ENOENT", "ENOTDIR", "ESTALE"].includes((error as NodeJS.ErrnoException).code ?? ""))
      return undefined;
    throw error;
  }
}

function linesIn(folder: string): string[] {
  const names = ifPresent(() => readdirSync(folder))?.filter((name) => name.endsWith(".log")) ?? [];
  return names
    .flatMap((name) => ifPresent(() => readFileSync(join(folder, name), "utf8"))?.split("\n") ?? [])
    .filter((line) => line !== "");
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
    const entries = linesIn(this.folder)
      .filter((line) => line === this.signed(line.slice(CHECKSUM_LENGTH + 1)))
      .map((line): [number, Row] => JSON.parse(line.slice(CHECKSUM_LENGTH + 1)));
    return new Map(entries);
  }

  /** The folders beside this one in which other sweeps have saved rows. */
  others(): string[] {
    const parent = dirname(this.folder);
    const folders = ifPresent(() => readdirSync(parent))?.map((name) => join(parent, name)) ?? [];
    return folders.filter((folder) => folder !== this.folder && linesIn(folder).length > 0);
  }

  /** Starts this process's file, and returns the function that saves a row in it. */
  async open(): Promise<(index: number, row: Row) => void> {
    const path = join(this.folder, `${randomUUID()}.log`);
    await writeAtomically(path, "");
    return (index, row) => {
      try {
        ifPresent(() => appendFileSync(path, `${this.signed(JSON.stringify([index, row]))}\n`));
      } catch (error) {
        throw writeFailure(path, error);
      }
    };
  }

  private signed(entry: string): string {
    return `${digest(this.fingerprint + entry).slice(0, CHECKSUM_LENGTH)} ${entry}`;
  }
}
