/** `npm run bench [-- PART…]` prints a Markdown table, a line at a time. */
import { availableParallelism, cpus } from "node:os";
import { accuracy } from "./accuracy.js";
import { againstC } from "./against-c.js";
import { againstNumpy } from "./against-numpy.js";
import { coverage } from "./coverage.js";
import { explorer } from "./explorer.js";
import { extensions } from "./extensions.js";
import { type Finding, rounded } from "./measure.js";
import { notebooks } from "./notebooks.js";
import { rareEvents } from "./rare-events.js";
import { replay } from "./replay.js";
import { scaling } from "./scaling.js";
import { unlabelled } from "./unlabelled.js";

const PARTS: Record<string, () => AsyncGenerator<Finding>> = {
  numpy: againstNumpy,
  c: againstC,
  extensions,
  scaling,
  notebooks,
  replay,
  explorer,
  unlabelled,
  accuracy,
  coverage,
  "rare-events": rareEvents,
};

const asked = process.argv.slice(2);
const unknown = asked.find((name) => !Object.hasOwn(PARTS, name));
if (unknown !== undefined) {
  console.error(`a part must be one of ${Object.keys(PARTS).join(", ")} (got "${unknown}")`);
  process.exit(2);
}

console.log(`${cpus()[0]?.model}, ${availableParallelism()} cores, Node ${process.versions.node}\n`);
console.log("| measure | measured | target | met | from |\n| --- | --: | --- | --- | --- |");
for (const name of asked.length > 0 ? asked : Object.keys(PARTS)) {
  for await (const { measure, value, target, detail } of PARTS[name]()) {
    const [goal, met] =
      "least" in target
        ? [`≥ ${target.least}`, value >= target.least]
        : [`≤ ${target.most}`, value <= target.most];
    console.log(`| ${measure} | ${rounded(value)} | ${goal} | ${met ? "yes" : "no"} | ${detail} |`);
  }
}
