/** A sweep's folder: results.csv and record.json once it is finished, and progress/ until then. */
import { randomUUID } from "node:crypto";
import { existsSync, readFileSync, statSync } from "node:fs";
import { rename, rm, rmdir } from "node:fs/promises";
import { dirname, join } from "node:path";
import { parse } from "jsonc-parser";
import { resolveOptions } from "../evaluation/options.js";
import type { SweepPoint } from "../experiments/sweep-plan.js";
import { InputError, mustBe } from "../input/input-error.js";
import type { Row } from "../input/row.js";
import { writeAtomically } from "../report/atomic-write.js";
import { toCsv } from "../report/csv.js";
import type { EvaluationFlags } from "./evaluation-flags.js";
import { packageVersion } from "./program.js";
import { digest, ifPresent, Journal } from "./sweep-journal.js";

const FORMAT_VERSION = 1;

function textOf(path: string): string | undefined {
  if (ifPresent(() => statSync(path))?.isDirectory()) {
    throw new InputError(`cannot write ${JSON.stringify(path)}: it is a folder`);
  }
  return ifPresent(() => readFileSync(path, "utf8"));
}

export class SweepFolder {
  readonly journal: Journal;
  private readonly resultsPath: string;
  private readonly recordPath: string;
  private readonly record: { fingerprint: string; points: number };

  constructor(out: string, experiment: object, points: readonly SweepPoint[], flags: EvaluationFlags) {
    const { method, slots, relativeError, seed } = resolveOptions(flags);
    const versions = { formatVersion: FORMAT_VERSION, packageVersion: packageVersion() };
    const description = {
      ...versions,
      experiment,
      method,
      slots,
      relativeError,
      seed,
      points: points.length,
    };
    // The points enter with their defaults filled in, in case a default ever changes.
    const identities = points.map(({ seconds: _guess, ...identity }) => identity);
    const parts = [description, ...identities].map((part) => digest(JSON.stringify(part)));
    this.record = { ...description, fingerprint: digest(parts.join()) };
    this.journal = new Journal(join(out, "progress"), this.record.fingerprint);
    this.resultsPath = join(out, "results.csv");
    this.recordPath = join(out, "record.json");
  }

  /** Whether the folder already holds this very sweep's results, unedited. */
  isFinished(): boolean {
    const record = parse(textOf(this.recordPath) ?? "");
    if (record?.formatVersion > FORMAT_VERSION) {
      const rule = `${FORMAT_VERSION}: upgrade ordered-sensing, or choose another folder`;
      throw mustBe(`formatVersion in ${JSON.stringify(this.recordPath)}`, rule, record.formatVersion);
    }
    const results = digest(textOf(this.resultsPath) ?? "");
    return record?.fingerprint === this.record.fingerprint && record.resultsSha256 === results;
  }

  /** Writes the results if all shards have done their points, and says how the sweep stands. */
  async merge(): Promise<string> {
    const done = this.journal.read();
    const { points } = this.record;
    if (done.size === points) await this.write(Array.from({ length: points }, (_, index) => done.get(index)));
    else if (!this.isFinished()) {
      const note = existsSync(this.resultsPath) ? " The one there now is from another sweep." : "";
      return `${done.size} of ${points} points are done. The last shard to end writes ${this.resultsPath}.${note}`;
    }
    await rm(this.journal.folder, { recursive: true, force: true, maxRetries: 5 });
    // This fails, as it should, if another experiment has unfinished work there.
    await rmdir(dirname(this.journal.folder)).catch(() => undefined);
    return `${this.resultsPath} holds ${points} point${points === 1 ? "" : "s"}.`;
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
    await rename(draft, path);
  }
}
