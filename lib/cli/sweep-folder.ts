/** A sweep's folder: results.csv and record.json once it is finished, and progress/ until then. */
import { randomUUID } from "node:crypto";
import { readFileSync, statSync } from "node:fs";
import { rm, rmdir } from "node:fs/promises";
import { dirname, join } from "node:path";
import { parse } from "jsonc-parser";
import { resolveOptions } from "../evaluation/options.js";
import type { SweepPoint } from "../experiments/sweep-plan.js";
import { InputError, mustBe } from "../input/input-error.js";
import type { Row } from "../input/row.js";
import { renameOver, writeAtomically } from "../report/atomic-write.js";
import { toCsv } from "../report/csv.js";
import type { EvaluationFlags } from "./evaluation-flags.js";
import { packageVersion } from "./program.js";
import { digest, ifPresent, Journal } from "./sweep-journal.js";

const FORMAT_VERSION = 1;

function bytesOf(path: string): Buffer | undefined {
  if (ifPresent(() => statSync(path))?.isDirectory()) {
    throw new InputError(`cannot write ${JSON.stringify(path)}: it is a folder`);
  }
  return ifPresent(() => readFileSync(path));
}

/** What record.json says. One that was edited may lack any of it. */
interface StoredRecord extends Record<string, unknown> {
  packageVersion?: string;
}

function isOfAnotherVersion(stored: StoredRecord): boolean {
  return stored.packageVersion !== undefined && stored.packageVersion !== packageVersion();
}

export class SweepFolder {
  readonly journal: Journal;
  private readonly resultsPath: string;
  private readonly recordPath: string;
  /** What the user asked for, which is the same in every version. */
  private readonly request: Record<string, unknown>;
  private readonly record: { fingerprint: string; points: number };

  constructor(
    private readonly out: string,
    experiment: object,
    points: readonly SweepPoint[],
    flags: EvaluationFlags,
  ) {
    const { method, slots, relativeError, seed, sampling } = resolveOptions(flags);
    const versions = { formatVersion: FORMAT_VERSION, packageVersion: packageVersion() };
    // A record names its sampling only if that is not the default, so the records of 0.1.0 still match.
    const chosenSampling = sampling === "fast" ? undefined : sampling;
    this.request = { experiment, method, slots, relativeError, seed, sampling: chosenSampling };
    const description = { ...versions, ...this.request, points: points.length };
    // The points enter with their defaults filled in, in case a default ever changes.
    const identities = points.map(({ seconds: _guess, ...identity }) => identity);
    const parts = [description, ...identities].map((part) => digest(JSON.stringify(part)));
    this.record = { ...description, fingerprint: digest(parts.join()) };
    this.journal = new Journal(join(out, "progress"), this.record.fingerprint);
    this.resultsPath = join(out, "results.csv");
    this.recordPath = join(out, "record.json");
  }

  /** Whether the folder already holds this very sweep's results, unedited, from any version. */
  isFinished(): boolean {
    const stored = this.storedRecord();
    if (stored.resultsSha256 !== digest(bytesOf(this.resultsPath) ?? "")) return false;
    if (!isOfAnotherVersion(stored)) return stored.fingerprint === this.record.fingerprint;
    return Object.entries(this.request).every(
      ([key, value]) => JSON.stringify(stored[key]) === JSON.stringify(value),
    );
  }

  /**
   * Says what becomes of the results that are in the way, if there are any. Those of another version are
   * copied first, since this one could not make them again.
   */
  async makeWay(): Promise<string | undefined> {
    const results = bytesOf(this.resultsPath);
    if (!results) return undefined;
    const note = `${this.resultsPath} is from another sweep, or was edited, and is replaced when this one ends.`;
    const stored = this.storedRecord();
    if (!isOfAnotherVersion(stored)) return note;
    const copy = join(this.out, "replaced", digest(results).slice(0, 8));
    await writeAtomically(join(copy, "results.csv"), results);
    await writeAtomically(join(copy, "record.json"), `${JSON.stringify(stored, null, 2)}\n`);
    return `${note} Version ${stored.packageVersion} computed it, so a copy is kept in ${copy}.`;
  }

  /** Writes the results if all shards have done their points, and says how the sweep stands. */
  async merge(): Promise<string> {
    const done = this.journal.read();
    const { points } = this.record;
    if (!this.isFinished()) {
      if (done.size < points) {
        return `${done.size} of ${points} points are done. The last shard to end writes ${this.resultsPath}.`;
      }
      await this.write(Array.from({ length: points }, (_, index) => done.get(index)));
    }
    const holds = `${this.resultsPath} holds ${points} point${points === 1 ? "" : "s"}.`;
    const stored = this.storedRecord();
    if (isOfAnotherVersion(stored)) {
      const advice = `For the numbers and columns of ${packageVersion()}, choose another --out.`;
      return `${holds} Version ${stored.packageVersion} computed them, and they are kept as they are. ${advice}`;
    }
    await this.tidy();
    return holds;
  }

  private storedRecord(): StoredRecord {
    const stored = parse(bytesOf(this.recordPath)?.toString() ?? "") ?? {};
    if (stored.formatVersion > FORMAT_VERSION) {
      const rule = `${FORMAT_VERSION}: upgrade ordered-sensing, or choose another folder`;
      throw mustBe(`formatVersion in ${JSON.stringify(this.recordPath)}`, rule, stored.formatVersion);
    }
    return stored;
  }

  /**
   * The results are safe by now, so a folder that stays is no failure. Another shard may be reading the
   * journal, and tidies in its turn; and progress/ must stay if another sweep has unfinished work there.
   */
  private async tidy(): Promise<void> {
    await rm(this.journal.folder, { recursive: true, force: true, maxRetries: 3 })
      .then(() => rmdir(dirname(this.journal.folder)))
      .catch(() => undefined);
  }

  private async write(rows: (Row | undefined)[]): Promise<void> {
    const results = toCsv(rows as Row[]);
    const record = { ...this.record, resultsSha256: digest(results) };
    try {
      await this.place(this.resultsPath, results);
      await this.place(this.recordPath, `${JSON.stringify(record, null, 2)}\n`);
    } catch (error) {
      // Two shards may end together, and the quicker one tidies away the other's draft.
      if (!this.isFinished()) throw error;
    }
  }

  /** Drafts are kept with the journal, so that one left by a killed process goes when the journal does. */
  private async place(path: string, text: string): Promise<void> {
    const draft = join(this.journal.folder, `${randomUUID()}.draft`);
    await writeAtomically(draft, text);
    await renameOver(draft, path);
  }
}
