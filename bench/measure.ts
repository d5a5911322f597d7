import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT: string = fileURLToPath(new URL("../..", import.meta.url));

/** One line of the benchmark's table. */
export interface Finding {
  readonly measure: string;
  readonly value: number;
  readonly target: { least: number } | { most: number };
  /** The figures behind the value. */
  readonly detail: string;
}

export const rounded = (value: number): string =>
  Number(value.toPrecision(3)).toLocaleString("en-US", { maximumFractionDigits: 12 });

export async function secondsFor(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

/** A line that compares two figures. */
export function ratio(
  measure: string,
  [top, bottom]: number[],
  target: Finding["target"],
  unit = "s",
): Finding {
  const detail = `${rounded(top)} ${unit} against ${rounded(bottom)} ${unit}`;
  return { measure, value: top / bottom, target, detail };
}

let nudges = 0;

/** All but the same number, and a new one each time, so that no design, table or result is reused. */
export const fresh = (value: number): number => value * (1 + 1e-7 * ++nudges);

type Measurement = () => number | Promise<number>;

/** Measures two things in turn, and returns the pair whose ratio is the median. A drift in load then cancels. */
export async function medianPair(
  repeats: number,
  top: Measurement,
  bottom: Measurement = () => 1,
): Promise<[number, number]> {
  const pairs: [number, number][] = [];
  for (let repeat = 0; repeat < repeats; repeat++) pairs.push([await top(), await bottom()]);
  return pairs.sort((a, b) => a[0] / a[1] - b[0] / b[1])[repeats >> 1];
}

/** What Node needs to run a program that finds the library's address in `process.argv[1]`. */
export function nodeArguments(program: string): string[] {
  return ["--input-type=module", "--eval", program, import.meta.resolve("ordered-sensing")];
}

/** Runs statements in a new process, with the library as `lib`. The time leaves out starting and importing. */
export function inNewProcess(statements: string): {
  seconds: number;
  importSeconds: number;
  megabytes: number;
} {
  const program = `
    const [start, lib, loaded] = [performance.now(), await import(process.argv[1]), performance.now()];
    ${statements};
    const [importSeconds, seconds] = [(loaded - start) / 1000, (performance.now() - loaded) / 1000];
    // On Linux, maxRSS starts from the parent's.
    const kibibytes = process.platform === "linux"
      ? parseInt(process.getBuiltinModule("fs").readFileSync("/proc/self/status", "utf8").split("VmHWM:")[1])
      : process.resourceUsage().maxRSS;
    console.log(JSON.stringify({ seconds, importSeconds, megabytes: (kibibytes * 1024) / 1e6 }));`;
  return JSON.parse(execFileSync(process.execPath, nodeArguments(program), { encoding: "utf8" }));
}

export async function inScratchFolder<Value>(work: (folder: string) => Promise<Value>): Promise<Value> {
  const folder = mkdtempSync(join(tmpdir(), "ordered-sensing-"));
  try {
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
