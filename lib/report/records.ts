// What publish and recordClaims leave in data/records/, for the gallery, the claims table and the report.
import { existsSync } from "node:fs";
import { readdir, readFile, stat } from "node:fs/promises";
import { join } from "node:path";
import { InputError, mustBe } from "../input/input-error.js";
import { checkName, ownName } from "./output.js";
import { isRecord } from "./rows.js";

/** The kinds of record. A record's file is `NAME.KIND.json`. */
export type RecordKind = "figure" | "claims";

const FORMAT_VERSION = 1;
const MAX_BYTES = 100_000_000;

/** The path and text of a record. */
export function recordFile(root: string, name: string, kind: RecordKind, content: object): [string, string] {
  const fields = Object.entries({ formatVersion: FORMAT_VERSION, ...content });
  // A field a line: short enough to read in a diff, where full indenting would give each number a line.
  const lines = fields.map(([key, value]) => `  "${key}": ${JSON.stringify(value)}`);
  return [join(root, "data", "records", `${name}.${kind}.json`), `{\n${lines.join(",\n")}\n}\n`];
}

/** A field that a record may lack, to spread into it. */
export function optionalText(field: string, key: string, value: unknown): Record<string, string> {
  if (value === undefined) return {};
  if (typeof value !== "string" || !value.trim()) throw mustBe(field, "some text", value);
  return { [key]: value };
}

/** Every record of a kind under a root, in order of name, each checked by `read`. */
export async function readRecords<Content>(
  root: string,
  kind: RecordKind,
  read: (record: Record<string, unknown>) => Content,
): Promise<(Content & { name: string })[]> {
  const folder = join(root, "data", "records");
  const names = await namesEndingIn(folder, `.${kind}.json`);
  const records = [];
  for (const name of names) {
    const path = join(folder, `${name}.${kind}.json`);
    try {
      checkName(name);
      records.push({ ...read(await readRecord(path)), name });
    } catch (error) {
      const cause = (error as Error).message.replace(/\s+/g, " ");
      throw new InputError(`cannot use ${path}: ${cause}; run its notebook again, or delete the file`);
    }
  }
  return records;
}

/** The notebook that a published name belongs to: the one with the longest name that starts it. */
export async function notebookFinder(root: string): Promise<(name: string) => string | undefined> {
  const notebooks = await namesEndingIn(join(root, "notebooks"), ".ipynb");
  return (name) =>
    notebooks.findLast((notebook) => [notebook, ownName(notebook)].some((stem) => name.startsWith(stem)));
}

async function namesEndingIn(folder: string, ending: string): Promise<string[]> {
  if (!existsSync(folder)) return [];
  const files = (await readdir(folder)).filter((file) => file.endsWith(ending) && !file.startsWith("."));
  return files.map((file) => file.slice(0, -ending.length)).sort();
}

async function readRecord(path: string): Promise<Record<string, unknown>> {
  const { size } = await stat(path);
  if (size > MAX_BYTES) throw mustBe("its size", `at most ${MAX_BYTES} bytes`, size);
  const record: unknown = JSON.parse(new TextDecoder("utf-8", { fatal: true }).decode(await readFile(path)));
  if (!isRecord(record)) throw mustBe("a record", "an object", record);
  if (record.formatVersion !== FORMAT_VERSION) {
    const newer = Number(record.formatVersion) > FORMAT_VERSION ? ", or ordered-sensing upgraded" : "";
    throw mustBe("formatVersion", `${FORMAT_VERSION}${newer}`, record.formatVersion);
  }
  return record;
}
