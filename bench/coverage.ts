/** How often each method's intervals hold the truth, over seeded random scenarios. */
import { CHECKS, type Comparison, missOf } from "./coverage-checks.js";
import type { Finding } from "./measure.js";

/** Each check runs on so many cases: the fewer, the longer one takes. */
const SIMULATED = [
  ["plain", "plain slots", 300],
  ["plainAtTarget", "plain slots at a target", 150],
  ["plainAtLeastCost", "plain slots at the least cost", 40],
  ["importance", "importance sampling", 120],
  ["importanceAtTarget", "importance sampling at a target", 24],
  ["paired", "paired differences", 60],
  ["shortPeriods", "traffic with periods of 60 and 40 slots", 100],
  ["longPeriods", "traffic with periods of 3,000 and 2,000 slots", 40],
  ["placements", "40 placements", 100],
  ["placementsAtTarget", "40 placements at a target", 60],
] as const;
const EXACT = [
  ["exact", "the exact method", 100],
  ["exactAtTarget", "the exact method at a target", 40],
] as const;

async function comparisons(check: keyof typeof CHECKS, cases: number): Promise<Comparison[]> {
  const all: Comparison[] = [];
  for (let number = 0; number < cases; number++) all.push(...(await CHECKS[check](number)));
  return all;
}

const heldIn = (all: readonly Comparison[]): number => all.filter((each) => missOf(each) === 0).length;
const countOf = (all: readonly Comparison[]): string => `${heldIn(all)} of ${all.length}`;

export async function* coverage(): AsyncGenerator<Finding> {
  for (const [check, name, cases] of SIMULATED) {
    const all = await comparisons(check, cases);
    const [trusted, warned] = [false, true].map((state) => all.filter(({ isWarned }) => isWarned === state));
    const value = (100 * heldIn(all)) / all.length;
    const ofRates = all.filter((each) => /^(falseAlarm|miss)/.test(each.name));
    const warnings =
      warned.length > 0 ? `; with a warning ${countOf(warned)}, without ${countOf(trusted)}` : "";
    yield {
      measure: `% of intervals that hold the truth, ${name}`,
      value,
      // The goal is from 93% to 98%, and the line shows the end that is nearer.
      target: value < 95.5 ? { least: 93 } : { most: 98 },
      detail: `${countOf(all)} in ${cases} cases; false alarms and misses ${countOf(ofRates)}${warnings}`,
    };
  }
  for (const [check, name, cases] of EXACT) {
    const all = await comparisons(check, cases);
    const worst = all.reduce((a, b) => (missOf(b) > missOf(a) ? b : a));
    yield {
      measure: `% of intervals that hold the truth, ${name}`,
      value: (100 * heldIn(all)) / all.length,
      target: { least: 99.5 },
      detail: `${countOf(all)} in ${cases} cases`,
    };
    yield {
      measure: `worst miss in widths of the interval, ${name}`,
      value: missOf(worst),
      target: { most: 2 },
      detail: missOf(worst) > 0 ? `${worst.name} of ${JSON.stringify(worst.scenario)}` : "none missed",
    };
  }
}
