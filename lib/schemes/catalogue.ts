/** The table of schemes. A new scheme is one file, its name in SCHEME_NAMES, and its line here. */
import type { FullScenario, SchemeName } from "../model/scenario.js";
import type { Work } from "../numerics/work.js";
import { Censoring, censoringSeconds } from "./baselines/censoring.js";
import { designChairVarshney } from "./baselines/chair-varshney.js";
import { EqualGain } from "./baselines/equal-gain.js";
import { SoftCombining } from "./baselines/soft-combining.js";
import { solveUnordered, Unordered } from "./baselines/unordered.js";
import { Voting } from "./baselines/voting.js";
import { BlockMap } from "./block-map.js";
import { CustomRule } from "./custom.js";
import { OrderedMap } from "./ordered-map.js";
import { TightMap } from "./ordered-map-tight.js";
import { designDp, prepareDp } from "./programmes/dp.js";
import { OptimalDp, solveOptimalDp } from "./programmes/dp-optimal.js";
import type { Problem, Rule } from "./rule.js";
import { tabulateSilences, UnequalMap } from "./unequal-map.js";

export interface Scheme {
  readonly label: string;
  design(problem: Problem): Rule;
  /** The part of `design` that can take long, in steps. What it finds is remembered, so `design` is then quick. */
  prepare?(problem: Problem): Work<unknown>;
  /** Ranked: largest magnitude first. Arbitrary: strongest sensor first, whatever it measured. */
  readonly order: "ranked" | "arbitrary";
  /** How many reports it hears: as many as it needs up to K, always K, or always one from every sensor. */
  readonly hears: "enough" | "limit" | "everyone";
  /** Whether it is designed by backward induction, for the scenario's objective. */
  readonly isProgramme?: true;
  /** Whether its design models the rule with no approximation, so that its estimate of the cost is a prediction. */
  readonly predictsCost?: true;
  /** Whether a report is a sensor's own decision, which no quantiser rounds, and not its LLR. */
  readonly sendsVotes?: true;
  /** Whether a sensor may stay silent when it is polled, which does not count as a report. */
  readonly censors?: true;
  /** A rough guess at the time of its closed form, if that can be long. */
  exactSeconds?(scenario: FullScenario): number;
}

const SEQUENTIAL = { order: "ranked", hears: "enough" } as const;
const PROGRAMME = { ...SEQUENTIAL, isProgramme: true } as const;
const BASELINE = { order: "arbitrary", hears: "everyone" } as const;
const VOTES = { ...BASELINE, sendsVotes: true } as const;

const map =
  (Equal: typeof BlockMap, stops: ConstructorParameters<typeof UnequalMap>[1]) =>
  (problem: Problem): Rule =>
    problem.groups.length === 1 ? new Equal(problem) : new UnequalMap(problem, stops);

const voting =
  (votes: (problem: Problem) => number) =>
  (problem: Problem): Rule =>
    new Voting(problem, votes(problem));

const SCHEMES: Record<SchemeName, Scheme> = {
  "block-map": {
    ...SEQUENTIAL,
    hears: "limit",
    label: "Block MAP",
    design: map(BlockMap, "never"),
    prepare: tabulateSilences,
  },
  "ordered-map": {
    ...SEQUENTIAL,
    label: "Modified B&S",
    design: map(OrderedMap, "early"),
    prepare: tabulateSilences,
  },
  "ordered-map-tight": {
    ...SEQUENTIAL,
    label: "Tight MAP",
    design: map(TightMap, "earliest"),
    prepare: tabulateSilences,
  },
  dp: { ...PROGRAMME, label: "DP", design: designDp, prepare: prepareDp },
  "dp-optimal": {
    ...PROGRAMME,
    predictsCost: true,
    label: "Optimal DP",
    design: (problem) => new OptimalDp(problem),
    prepare: solveOptimalDp,
  },
  unordered: {
    ...PROGRAMME,
    order: "arbitrary",
    predictsCost: true,
    label: "Unordered",
    design: (each) => new Unordered(each),
    prepare: solveUnordered,
  },
  or: { ...VOTES, label: "OR", design: voting(() => 1) },
  and: { ...VOTES, label: "AND", design: voting(({ sensors }) => sensors) },
  majority: { ...VOTES, label: "Majority", design: voting(({ sensors }) => Math.ceil(sensors / 2)) },
  "n-of-m": { ...VOTES, label: "n-of-M", design: voting(({ scenario }) => scenario.votes as number) },
  "chair-varshney": { ...VOTES, label: "Chair-Varshney", design: designChairVarshney },
  "equal-gain": { ...BASELINE, label: "Equal gain", design: (each) => new EqualGain(each) },
  censoring: {
    ...BASELINE,
    censors: true,
    exactSeconds: censoringSeconds,
    label: "Censoring",
    design: (each) => new Censoring(each),
  },
  "soft-combining": { ...BASELINE, label: "Soft combining", design: (each) => new SoftCombining(each) },
};

export function schemeOf({ scheme }: FullScenario): Scheme {
  if (typeof scheme === "string") return SCHEMES[scheme];
  const { label, order = "ranked" } = scheme;
  return { label, order, hears: "enough", design: (problem) => new CustomRule(problem, scheme) };
}

/** The scheme's name in rows and legends, as in "DP (throughput)". */
export function labelOf(scenario: FullScenario): string {
  const { label, isProgramme } = schemeOf(scenario);
  const reading = scenario.scheme === "dp" && scenario.posterior === "exact" ? ", exact posterior" : "";
  return isProgramme ? `${label} (${scenario.objective}${reading})` : label;
}

/** The most reports that the scheme hears from so many sensors. */
export function mostReports(scenario: FullScenario, sensors: number = scenario.sensors): number {
  return schemeOf(scenario).hears === "everyone" ? sensors : Math.min(sensors, scenario.maxReports);
}

/** The fewest reports after which a slot can end. */
export function fewestReports(scenario: FullScenario): number {
  if (scenario.fading || schemeOf(scenario).censors || scenario.access?.protocol === "timer") return 0;
  return schemeOf(scenario).hears === "enough" ? 1 : mostReports(scenario);
}
