/** How the time and memory of `replay` grow with the rows. Each run is a process of its own. */
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { syntheticReadings } from "ordered-sensing";

export interface ReplayScaling {
  /** The rows of the larger file, each with 12 receivers. */
  rows: number;
  /** The median time to read, calibrate and replay it. */
  seconds: number;
  /** That time over the time for a tenth of the rows. */
  timeRatio: number;
  /** The largest resident memory of any run on it. */
  peakMegabytes: number;
}

interface Run {
  seconds: number;
  megabytes: number;
}

const PROGRAM = `
  const { readReadings, replay } = await import(process.argv[1]);
  const start = performance.now();
  replay(await readReadings(process.argv[2]));
  const seconds = (performance.now() - start) / 1000;
  console.log(JSON.stringify({ seconds, megabytes: (process.resourceUsage().maxRSS * 1024) / 1e6 }));
`;

function measure(folder: string, slots: number, repeats: number): Run {
  const path = join(folder, `${slots}.csv`);
  writeFileSync(path, syntheticReadings({ slots }));
  const args = ["--input-type=module", "--eval", PROGRAM, import.meta.resolve("ordered-sensing"), path];
  const runs = Array.from(
    { length: repeats },
    (): Run => JSON.parse(execFileSync(process.execPath, args, { encoding: "utf8" })),
  );
  const times = runs.map(({ seconds }) => seconds).sort((a, b) => a - b);
  return { seconds: times[repeats >> 1], megabytes: Math.max(...runs.map(({ megabytes }) => megabytes)) };
}

export function replayScaling(rows = 1_000_000, repeats = 3): ReplayScaling {
  const folder = mkdtempSync(join(tmpdir(), "ordered-sensing-"));
  try {
    const [small, large] = [rows / 10, rows].map((slots) => measure(folder, slots, repeats));
    return {
      rows,
      seconds: large.seconds,
      timeRatio: large.seconds / small.seconds,
      peakMegabytes: large.megabytes,
    };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
