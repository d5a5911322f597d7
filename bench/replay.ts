/** The time and memory of reading, replaying and surveying: a long table of 12 receivers, and 2 GB of IQ. */
import { randomBytes } from "node:crypto";
import { appendFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { syntheticReadings } from "ordered-sensing";
import { type Finding, inNewProcess, inScratchFolder, medianPair, ratio, rounded } from "./measure.js";

async function* table(): AsyncGenerator<Finding> {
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
    return medianPair(1, runs[0], runs[1]);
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

/** Sixteen-bit noise, of which a sample of a few megabytes is repeated. */
function writeRecording(path: string, bytes: number): void {
  const block = randomBytes(8_000_000);
  for (let written = 0; written < bytes; written += block.length) appendFileSync(path, block);
}

async function* recording(): AsyncGenerator<Finding> {
  const [replayed, read] = await inScratchFolder(async (folder) => {
    const path = join(folder, "noise.cs16");
    writeRecording(path, 2e9);
    const options = "{ sampleRate: 1e7, free: [[0, 1]] }";
    return [
      inNewProcess(`lib.replay(await lib.readReadings(${JSON.stringify(path)}, ${options}))`),
      inNewProcess(
        `for await (const _ of process.getBuiltinModule("fs").createReadStream(${JSON.stringify(path)}, { highWaterMark: 1 << 20 }));`,
      ),
    ];
  });
  yield {
    measure: "time to replay 2 GB of IQ over the time to stream the file",
    value: replayed.seconds / read.seconds,
    target: { most: 2 },
    detail: `${rounded(replayed.seconds)} s against ${rounded(read.seconds)} s`,
  };
  yield {
    measure: "peak megabytes to replay 2 GB of IQ",
    value: replayed.megabytes,
    target: { most: 300 },
    detail: "16-bit samples, 1,024 a slot",
  };
}

async function* survey(): AsyncGenerator<Finding> {
  const [large, small] = await inScratchFolder(async (folder) =>
    [2e9, 2e8].map((bytes) => {
      const path = join(folder, `${bytes}.cs16`);
      writeRecording(path, bytes);
      return inNewProcess(`await lib.survey(${JSON.stringify(path)})`);
    }),
  );
  yield ratio("time to survey 2 GB of IQ over 200 MB", [large.seconds, small.seconds], { most: 11 });
  yield {
    measure: "peak megabytes to survey 2 GB of IQ",
    value: large.megabytes,
    target: { most: 300 },
    detail: "16-bit samples, 64 channels",
  };
}

export async function* replay(): AsyncGenerator<Finding> {
  yield* table();
  yield* recording();
  yield* survey();
}
