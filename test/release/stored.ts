/** The files that the released versions wrote. */
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { repository } from "../support/cli.js";
import { temporaryFolder } from "../support/folders.js";

const STORED = join(repository, "test/release/stored");

export const storedText = (name: string): string => readFileSync(join(STORED, name), "utf8");

/** A copy of them all, for a command to run in. */
export function storedCopy(): string {
  const folder = temporaryFolder();
  cpSync(STORED, folder, { recursive: true });
  return folder;
}

/** For `toMatchObject`: the same fields, with numbers within 0.5%, which allows for a finer method. */
export function nearly(value: unknown): unknown {
  if (typeof value === "number") {
    return expect.toSatisfy(
      (got) => Math.abs(got - value) <= 0.005 * Math.abs(value) + 1e-9,
      `near ${value}`,
    );
  }
  if (Array.isArray(value)) return value.map(nearly);
  if (typeof value !== "object" || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, nearly(inner)]));
}
