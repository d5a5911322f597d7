// Every pair of features either gives the same answer by each method that applies, or is refused as the manual says.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { evaluate, InputError } from "../../dist/index.js";
import { expectConsistent } from "../support/agreement.js";
import { repository } from "../support/cli.js";
import { between, LAPLACIAN } from "../support/scenarios.js";

const own = {
  label: "Own",
  decide: ({ sum, stage, maxReports, threshold }) =>
    stage < maxReports && Math.abs(sum) < 2 ? "continue" : sum < threshold ? "free" : "busy",
};

const FEATURES = {
  "unequal sensors": { snr: [0.5, 3, 1, 3] },
  "a programme": { scheme: "dp", objective: "throughput" },
  "dp-optimal": { scheme: "dp-optimal" },
  votes: { scheme: "majority" },
  "a polled sum": { scheme: "soft-combining" },
  censoring: { scheme: "two-sided-censoring" },
  "a scheme of one's own": { scheme: own },
  "a signal of one's own": { signal: LAPLACIAN },
  complex: { complex: true },
  propagation: { propagation: { rayleigh: true } },
  fading: { fading: { participation: 0.7 } },
  "actual.shadowingDb": { actual: { shadowingDb: 4 } },
  "actual.shadowingCorrelation": { actual: { shadowingDb: 4, shadowingCorrelation: 0.5 } },
  "actual.noiseUncertaintyDb": { actual: { noiseUncertaintyDb: 1 } },
  "actual.llrBits": { actual: { llrBits: 3 } },
  "actual.attack": { actual: { attack: { sensors: [1], kind: "flip" } } },
  "actual.reportLoss": { actual: { reportLoss: 0.2 } },
  "actual.bitErrorRate": { quantiser: { bits: 2 }, actual: { bitErrorRate: 0.05 } },
  clip: { clip: 1.5 },
  quantiser: { quantiser: { bits: 2 } },
  access: { access: { protocol: "timer", levels: 10 } },
  channels: { channels: 2 },
  map: {
    map: {
      positions: [
        [1, 0],
        [0, 1.3],
        [1.5, 0],
        [0, 0],
      ],
    },
  },
  traffic: { traffic: { meanFree: 4, meanBusy: 4 } },
  sharing: { sharing: { policy: "max-rate" } },
};

/** The manual's table of refusals names each of these pairs in one row. */
const REFUSED = [
  ["unequal sensors", "dp-optimal"],
  ["dp-optimal", "map"],
  ["a programme", "clip"],
  ["dp-optimal", "clip"],
  ["votes", "access"],
  ["a polled sum", "access"],
  ["censoring", "access"],
  ["a signal of one's own", "complex"],
  ["a signal of one's own", "actual.noiseUncertaintyDb"],
  ["actual.llrBits", "quantiser"],
  ["actual.llrBits", "actual.bitErrorRate"],
  ["channels", "traffic"],
];

const names = Object.keys(FEATURES);
const pairs = names
  .flatMap((first, i) => names.slice(i + 1).map((second) => [first, second]))
  .filter(([first, second]) => !(FEATURES[first].scheme && FEATURES[second].scheme));
const settings = fc.sample(fc.record({ priorFree: between(0.3, 0.7), busyBias: between(-0.5, 0.5) }), {
  seed: 1105,
  numRuns: pairs.length,
});

function scenarioOf(pair, { priorFree, busyBias }) {
  const [first, second] = pair.map((name) => FEATURES[name]);
  const scenario = {
    sensors: 4,
    maxReports: 2,
    samples: 1,
    scheme: "ordered-map",
    busyBias,
    ...first,
    ...second,
  };
  return {
    ...scenario,
    ...(!scenario.traffic && { priorFree }),
    actual: { ...first.actual, ...second.actual },
  };
}

const cases = pairs.map((pair, i) => ({
  name: pair.join(" with "),
  pair,
  scenario: scenarioOf(pair, settings[i]),
}));

test.each(cases)("$name", async ({ pair, scenario }) => {
  const run = (options) => evaluate(scenario, { slots: 3000, threads: 1, ...options });
  if (REFUSED.some((refused) => String(refused) === String(pair))) {
    await expect(run({})).rejects.toThrow(InputError);
    return;
  }
  const literal = await run({ sampling: "literal", seed: 2 });
  const others = [await run({})];
  if (others[0].method === "exact") others.push(await run({ method: "monte-carlo" }));
  for (const other of others) {
    for (const name of Object.keys(literal.metrics))
      expectConsistent(other.metrics[name], literal.metrics[name], name);
  }
});

test("the manual's table has each refusal", () => {
  const page = readFileSync(join(repository, "docs/scenario.md"), "utf8");
  const table = page
    .slice(page.indexOf("## Keys that do not go together"))
    .split("\n## ")[0]
    .replaceAll("`", "");
  const WORDS = {
    votes: "polls",
    "a polled sum": "polls",
    censoring: "polls",
    "actual.bitErrorRate": "quantiser",
  };
  const missing = REFUSED.filter(
    (pair) => !table.split("\n").some((row) => pair.every((name) => row.includes(WORDS[name] ?? name))),
  );
  expect(missing).toEqual([]);
});
