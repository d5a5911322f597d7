// Follows each "add a …" recipe of docs/architecture.md in a copy of the source, compiles that, and uses what was added.
import { cpSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { expectConsistent, expectExact } from "../support/agreement.js";
import { repository, succeed } from "../support/cli.js";
import { temporaryFolder } from "../support/folders.js";
import { integrate, lawsOf, normalAbove } from "../support/oracle.js";

const FILES = {
  "first-sign.ts": "lib/schemes",
  "offset.ts": "lib/model/signals",
  "byte-log.ts": "lib/measurements/formats",
};

/** A file, some text in it, what goes after that text, and the import that this needs. */
const LINES = [
  ["lib/model/scheme-names.ts", "SCHEME_NAMES = [", '"first-sign", "first-sign-2",'],
  [
    "lib/schemes/catalogue.ts",
    "Record<SchemeName, Scheme> = {",
    `"first-sign": { label: "First sign", order: "ranked", hears: "enough", design: (p) => new FirstSign(p.maxReports) },
     "first-sign-2": { label: "First sign", order: "ranked", hears: "enough", isThresholdRule: true,
       design: (p) => new FirstSignByThresholds(p.maxReports) },`,
    'import { FirstSign, FirstSignByThresholds } from "./first-sign.js";',
  ],
  [
    "lib/model/signals/catalogue.ts",
    "SIGNALS = {",
    "offset: (values: number): Signal => new OffsetSignal(values),",
    'import { OffsetSignal } from "./offset.js";',
  ],
  [
    "lib/measurements/formats/catalogue.ts",
    "Format[] = [",
    "byteLog,",
    'import { byteLog } from "./byte-log.js";',
  ],
  ["lib/evaluation/metrics.ts", "export type ExtraMetricName =", '| "shareFree"'],
  [
    "lib/evaluation/metrics.ts",
    "RateLine | MeanLine> = {",
    "shareFree: { score: (_, { declared }) => Number(declared === FREE) },",
  ],
];

const USE = `
import { evaluate, readReadings } from "./dist/index.js";
const slots = 100_000;
const offset = { signal: "offset", snr: 0.5, samples: 4, sensors: 4, scheme: "soft-combining" };
console.log(JSON.stringify({
  plain: await evaluate({ scheme: "first-sign" }, { slots }),
  lossy: await evaluate({ scheme: "first-sign", actual: { reportLoss: 1e-9 } }, { slots, perSensor: true }),
  threshold: await evaluate({ scheme: "first-sign-2" }),
  blocks: await evaluate({ scheme: "first-sign-2" }, { method: "monte-carlo", slots }),
  offset: await evaluate(offset),
  literal: await evaluate(offset, { sampling: "literal", slots }),
  power: [...(await readReadings("mine.bytelog")).power[0]],
}));`;

test("a scheme, a signal, a file format and a metric can each be added as the manual says", async () => {
  const cwd = temporaryFolder({ "use.mjs": USE, "mine.bytelog": Uint8Array.of(3, 9, 4, 80) });
  for (const name of ["lib", "dist", "package.json", "tsconfig.json"]) {
    cpSync(join(repository, name), join(cwd, name), { recursive: true });
  }
  symlinkSync(join(repository, "node_modules"), join(cwd, "node_modules"), "junction");
  for (const [name, folder] of Object.entries(FILES)) {
    cpSync(join(repository, "test/install/recipes", name), join(cwd, folder, name));
  }
  for (const [path, anchor, line, needs = ""] of LINES) {
    const text = readFileSync(join(cwd, path), "utf8");
    expect(text).toContain(anchor);
    writeFileSync(join(cwd, path), `${needs}\n${text.replace(anchor, `${anchor}\n${line}`)}`);
  }
  await succeed(process.execPath, ["node_modules/typescript/bin/tsc"], { cwd });
  const found = JSON.parse(await succeed(process.execPath, ["use.mjs"], { cwd }));

  // The strongest of ten reports is negative with this chance. No LLR is below −b.
  const negativeFirst = (law) =>
    integrate((u) => 10 * law.density(-u) * law.within(u) ** 9, [0, 1.5, 1.5 * Math.log(3)]);
  const [ifFree, ifBusy] = Object.values(lawsOf({})).map(negativeFirst);
  const error = (1 - ifFree + ifBusy) / 2;
  expect([found.plain.method, found.threshold.method]).toEqual(["monte-carlo", "exact"]);
  expect(found.threshold.metrics.errorProbability.value).toBeCloseTo(error, 3);
  for (const name of ["plain", "lossy", "blocks"]) {
    expectConsistent(found[name].metrics.errorProbability, error, name);
    expectConsistent(found[name].metrics.shareFree, (ifFree + ifBusy) / 2, name);
  }
  // Sixteen samples put the two states 0.5 × 4 deviations apart.
  expectExact(found.offset.metrics.errorProbability, normalAbove(1));
  expectConsistent(found.literal.metrics.errorProbability, normalAbove(1));
  expect(found.power).toEqual([3, 9, 4, 80]);
});
