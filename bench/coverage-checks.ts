/** For one random case, each method's intervals beside a truth that another method found. */
import {
  compare,
  type Estimate,
  type EvaluateOptions,
  evaluate,
  InputError,
  type Result,
  type Scenario,
} from "ordered-sensing";
import { randomCase } from "./coverage-scenarios.js";

const RATES = ["falseAlarmProbability", "missProbability"] as const;
const OTHERS = ["errorProbability", "meanReports", "weightedThroughput"] as const;
type Name = (typeof RATES)[number] | (typeof OTHERS)[number];

const SLOTS = { fast: 20_000, importance: 10_000 };
/** The interval of an event that is expected less often than this is cautious by design, and is not counted. */
const FEWEST_EVENTS = 5;
/** Importance sampling weighs only errors that are rarer than this. */
const COMMON = 0.2;
/** A truth is used only if its own interval is under this share of the one that it checks. */
const SHARP = 0.2;

export interface Comparison {
  readonly scenario: Scenario;
  readonly name: Name;
  readonly estimate: Estimate;
  readonly truth: Estimate;
  readonly isWarned: boolean;
}

type Check = (number: number) => Promise<Comparison[]>;

const widthOf = ({ low, high }: Estimate): number => high - low;

/** How far the truth lies outside the interval, in widths of it. */
export function missOf({ estimate, truth }: Comparison): number {
  return Math.max(0, estimate.low - truth.value, truth.value - estimate.high) / widthOf(estimate) || 0;
}

/** At a target the truth is that of the ideal bias. The rate that is limited meets it by design, and is not counted. */
function compared(
  scenario: Scenario,
  found: Pick<Result, "metrics" | "warning">,
  truth: Pick<Result, "metrics">,
  names: readonly Name[],
): Comparison[] {
  const isWarned = found.warning !== undefined;
  const limited = typeof scenario.target === "object" && `${Object.keys(scenario.target)[0]}Probability`;
  return names
    .filter((name) => name !== limited)
    .map((name) => ({ scenario, name, estimate: found.metrics[name], truth: truth.metrics[name], isWarned }))
    .filter(
      ({ estimate, truth }) =>
        widthOf(truth) < SHARP * widthOf(estimate) && widthOf(estimate) > 1e-9 * truth.value,
    );
}

/** Nothing, where a target is out of the scheme's reach. */
async function ifInReach(work: () => Promise<Comparison[]>): Promise<Comparison[]> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof InputError && error.message.startsWith("target.")) return [];
    throw error;
  }
}

/** A simulation against the exact method. */
function simulated(scenario: Scenario, sampling: keyof typeof SLOTS, seed: number): Promise<Comparison[]> {
  const options: EvaluateOptions = {
    method: "monte-carlo",
    sampling,
    slots: SLOTS[sampling],
    seed,
    threads: 1,
  };
  const exactly = (each: Scenario): Promise<Result> =>
    evaluate(each, { method: "exact", relativeError: 0.003 });
  const isCounted = ({ name, truth: { value } }: Comparison): boolean => {
    if (!name.endsWith("Probability")) return sampling === "fast";
    if (sampling === "importance" && value < COMMON) return value > 1e-30;
    // Common errors come from plain slots, but a target that was met by weights still moves them.
    if (sampling === "importance" && !scenario.target) return false;
    return (Math.min(value, 1 - value) * SLOTS.fast) / 2 >= FEWEST_EVENTS;
  };
  return ifInReach(async () => {
    const [truth, found] = [await exactly(scenario), await evaluate(scenario, options)];
    return compared(scenario, found, truth, [...RATES, ...OTHERS]).filter(isCounted);
  });
}

/** The exact method's passes against a closed form: with K = M the MAP schemes decide as soft combining does. */
function integrated(given: Scenario, number: number): Promise<Comparison[]> {
  const sensors = Math.min(given.sensors as number, 6);
  const scheme = (["block-map", "ordered-map", "ordered-map-tight"] as const)[number % 3];
  const scenario = { ...given, sensors, maxReports: sensors, scheme };
  return ifInReach(async () => {
    const found = await evaluate(scenario, { method: "exact" });
    const truth = await evaluate({ ...scenario, scheme: "soft-combining" }, { method: "exact" });
    return compared(scenario, found, truth, RATES);
  });
}

/** The paired difference from another scheme, against the difference of two exact results. */
async function paired(number: number): Promise<Comparison[]> {
  const { scenario } = randomCase(number);
  const other = { ...scenario, scheme: scenario.scheme === "majority" ? "or" : "majority" } as const;
  const [a, b] = [await evaluate(scenario, { method: "exact" }), await evaluate(other, { method: "exact" })];
  const differences = Object.entries(a.metrics).map(([name, { value, low, high }]) => {
    const less = b.metrics[name as Name];
    return [name, { value: value - less.value, low: low - less.high, high: high - less.low }];
  });
  const found = await compare(scenario, other, { slots: SLOTS.fast, seed: number, threads: 1 });
  const all = compared(scenario, found, { metrics: Object.fromEntries(differences) }, [...RATES, ...OTHERS]);
  return all.filter(({ truth }) => (Math.abs(truth.value) * SLOTS.fast) / 2 >= FEWEST_EVENTS);
}

/** No other method takes slots that hang together. So each seed of one scenario meets a run some 50 times as long. */
function againstLongRun(scenario: Scenario, slots: number, longer: Scenario, longSlots: number): Check {
  let truth: Result | undefined;
  return async (number) => {
    truth ??= await evaluate({ ...scenario, ...longer }, { slots: longSlots, seed: 1e6 });
    const found = await evaluate(scenario, { slots, seed: number, threads: 1 });
    return compared(scenario, found, truth, [...RATES, ...OTHERS]);
  };
}

const SMALL = { scheme: "ordered-map", sensors: 3, snrDb: -3 } as const;
const onArea = (placements: number): Scenario => ({
  scheme: "soft-combining",
  sensors: 3,
  snrDb: 12,
  map: { primary: [0, 0], exponent: 2, area: { centre: [3, 0], radius: 2 }, placements },
});

export const CHECKS = {
  plain: (number) => {
    const { scenario, mildBias } = randomCase(number);
    return simulated({ ...scenario, busyBias: mildBias }, "fast", number);
  },
  plainAtTarget: (number) => {
    const { scenario, commonTarget } = randomCase(number);
    return simulated({ ...scenario, target: commonTarget }, "fast", number);
  },
  plainAtLeastCost: (number) =>
    simulated({ ...randomCase(number).scenario, target: "least-cost" }, "fast", number),
  importance: (number) => {
    const { scenario, extremeBias } = randomCase(number);
    return simulated({ ...scenario, busyBias: extremeBias }, "importance", number);
  },
  importanceAtTarget: (number) => {
    const { scenario, rareTarget } = randomCase(number);
    return simulated({ ...scenario, target: rareTarget }, "importance", number);
  },
  exact: (number) => {
    const { scenario, mildBias, extremeBias } = randomCase(number);
    return integrated({ ...scenario, busyBias: number % 2 ? mildBias : extremeBias }, number);
  },
  exactAtTarget: (number) => {
    const { scenario, commonTarget, rareTarget } = randomCase(number);
    return integrated({ ...scenario, target: number % 2 ? commonTarget : rareTarget }, number);
  },
  paired,
  shortPeriods: againstLongRun({ ...SMALL, traffic: { meanFree: 60, meanBusy: 40 } }, 2e4, {}, 2e6),
  longPeriods: againstLongRun({ ...SMALL, traffic: { meanFree: 3000, meanBusy: 2000 } }, 3e5, {}, 1.5e7),
  placements: againstLongRun(onArea(40), 4000, onArea(4000), 4e5),
  placementsAtTarget: againstLongRun({ ...onArea(40), target: { falseAlarm: 0.1 } }, 4000, onArea(2000), 2e5),
} satisfies Record<string, Check>;
