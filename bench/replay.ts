/** How the time and memory of reading, calibrating and replaying grow with the rows, each of 12 receivers. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { syntheticReadings } from "ordered-sensing";
import { type Finding, inNewProcess, inScratchFolder, medianPair, rounded } from "./measure.js";

export async function* replay(): AsyncGenerator<Finding> {
  let megabytes = 0;
  const [large, small] = await inScratchFolder((folder) => {
    const runs = [1e6, 1e5].map((slots) => {
      const path = join(folder, `${slots}.csv`);
      writeFileSync(path, syntheticReadings({ slots }));
      return (): number => {
        const run = inNewProcess(`lib.replay(await lib.readReadings(${JSON.stringify(path)}))`);
        megabytes = Math.max(megabytes, run.megabytes);
        return run.seconds;
      };
    });
    return medianPair(3, runs[0], runs[1]);
  });
  const detail = `${rounded(large)} s against ${rounded(small)} s`;
  yield {
    measure: "time to replay a million rows over 100,000",
    value: large / small,
    target: { most: 11 },
    detail,
  };
  yield {
    measure: "peak megabytes to replay a million rows",
    value: megabytes,
    target: { most: 1000 },
    detail: "12 receivers",
  };
}
