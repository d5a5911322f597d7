/** One thread of this library against yardstick.c, which must first be seen to compute the same thing. */
import { execFileSync, spawnSync } from "node:child_process";
import { join } from "node:path";
import { evaluate } from "ordered-sensing";
import { secondsASlot } from "./against-numpy.js";
import { type Finding, inScratchFolder, medianPair, ROOT, rounded } from "./measure.js";

const COMPILER = process.env.CC ?? "cc";
const FLAGS = ["-O3", "-march=native", "-ffast-math", "-fopenmp-simd"];

type YardstickRun = Record<"seconds" | "slots" | "errorProbability" | "meanReports", number>;

function yardstick(program: string, slots: number, sensors: number): YardstickRun {
  return JSON.parse(execFileSync(program, [slots, sensors].map(String), { encoding: "utf8" }));
}

async function checkYardstick(program: string): Promise<void> {
  for (const sensors of [10, 100]) {
    const theirs = yardstick(program, 4e6, sensors);
    const ours = (await evaluate({ scheme: "ordered-map", sensors }, { method: "exact" })).metrics;
    const agrees =
      Math.abs(theirs.errorProbability - ours.errorProbability.value) < 5e-4 &&
      Math.abs(theirs.meanReports - ours.meanReports.value) < 5e-3;
    if (!agrees) throw new Error(`yardstick.c disagrees with the exact result: ${JSON.stringify(theirs)}`);
  }
}

async function slotRate(folder: string): Promise<Finding> {
  const program = join(folder, "yardstick");
  execFileSync(COMPILER, [...FLAGS, join(ROOT, "bench", "yardstick.c"), "-o", program, "-lm"]);
  await checkYardstick(program);
  const [ours, theirs] = await medianPair(7, secondsASlot({ sensors: 100 }, 1e7), () => {
    const { seconds, slots } = yardstick(program, 2e7, 100);
    return seconds / slots;
  });
  return {
    measure: "slots a second over vectorised C's, M = 100",
    value: theirs / ours,
    target: { least: 0.45 },
    detail: `${rounded(1 / ours)} against ${rounded(1 / theirs)} slots a second`,
  };
}

export async function* againstC(): AsyncGenerator<Finding> {
  if (spawnSync(COMPILER, ["--version"]).status === 0) yield await inScratchFolder(slotRate);
  else console.error("Skipping the comparison with C, since there is no compiler. Set CC to one.");
}
