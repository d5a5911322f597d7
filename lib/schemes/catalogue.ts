/** The table of schemes. A new scheme is one file, its name in SCHEME_NAMES, and its line here. */
import type { FullScenario, SchemeName } from "../model/scenario.js";
import type { Work } from "../numerics/work.js";
import { censoringSeconds, designCensoring, oneSidedCensors } from "./baselines/censoring.js";
import { chairVarshneySeconds, designChairVarshney } from "./baselines/chair-varshney.js";
import { EqualGain, thresholdOfSum } from "./baselines/equal-gain.js";
import { SoftCombining } from "./baselines/soft-combining.js";
import { designTwoSidedCensoring, twoSidedCensors } from "./baselines/two-sided-censoring.js";
import { solveUnordered, Unordered } from "./baselines/unordered.js";
import { checkVotes, Voting } from "./baselines/voting.js";
import { BlockMap } from "./block-map.js";
import { CustomRule } from "./custom.js";
import { OrderedMap } from "./ordered-map.js";
import { TightMap } from "./ordered-map-tight.js";
import { checkDp, designDp, prepareDp } from "./programmes/dp.js";
import { checkOptimalDp, OptimalDp, solveOptimalDp } from "./programmes/dp-optimal.js";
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
  /**
   * Whether its rule for equal sensors is a `ThresholdRule`, which asks for no sender. Only then is it evaluated
   * exactly, and simulated in blocks.
   */
  readonly isThresholdRule?: true;
  /** Whether it is designed by backward induction, for the scenario's objective. */
  readonly isProgramme?: true;
  /** Whether its design models the rule with no approximation, so that its estimate of the cost is a prediction. */
  readonly predictsCost?: true;
  /** Whether it has two thresholds a stage that do not depend on the last report. */
  readonly hasThresholds?: true;
  /** Whether a report is a sensor's own decision, which no quantiser rounds, and not its LLR. */
  readonly sendsVotes?: true;
  /** Whether it reads the scenario's `votes`. */
  readonly takesVotes?: true;
  /** Whether a sensor may stay silent when it is polled, which does not count as a report. */
  readonly censors?: true;
  /** Whether it gains from knowing each sensor's own SNR. A vote would count a deaf sensor's guess in full. */
  readonly weighsSensors?: boolean;
  /** Whether the user wrote it. */
  readonly isCustom?: true;
  /** Refuses a scenario that it cannot be designed for. */
  check?(scenario: FullScenario): void;
  /** What its label says of the scenario, in brackets. */
  remark?(scenario: FullScenario): string;
  /** A rough guess at the time of a programme's design, in seconds, and at that design's share of an exact evaluation. */
  readonly designTime?: { seconds(stages: number): number; readonly share: number };
  /** A rough guess at the time of its closed form, if that can be long. */
  exactSeconds?(scenario: FullScenario): number;
}

const MAP = {
  order: "ranked",
  hears: "enough",
  isThresholdRule: true,
  weighsSensors: true,
  prepare: tabulateSilences,
} as const;
const PROGRAMME = {
  order: "ranked",
  hears: "enough",
  isThresholdRule: true,
  isProgramme: true,
  weighsSensors: true,
  remark: ({ objective }: FullScenario) => objective,
  designTime: { seconds: (stages: number) => 0.002 * stages, share: 0.35 },
} as const;
const BASELINE = { order: "arbitrary", hears: "everyone", isThresholdRule: true } as const;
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
  "block-map": { ...MAP, hears: "limit", label: "Block MAP", design: map(BlockMap, "never") },
  "ordered-map": { ...MAP, label: "Modified B&S", design: map(OrderedMap, "early") },
  "ordered-map-tight": { ...MAP, label: "Tight MAP", design: map(TightMap, "earliest") },
  dp: {
    ...PROGRAMME,
    hasThresholds: true,
    label: "DP",
    design: designDp,
    prepare: prepareDp,
    check: checkDp,
    remark: ({ objective, posterior }) =>
      posterior === "exact" ? `${objective}, exact posterior` : objective,
  },
  "dp-optimal": {
    ...PROGRAMME,
    predictsCost: true,
    weighsSensors: false,
    label: "Optimal DP",
    design: (problem) => new OptimalDp(problem),
    prepare: solveOptimalDp,
    check: checkOptimalDp,
    designTime: { seconds: (stages) => 0.012 * stages + 2e-4 * stages ** 2, share: 0.75 },
  },
  unordered: {
    ...PROGRAMME,
    order: "arbitrary",
    predictsCost: true,
    hasThresholds: true,
    label: "Unordered",
    design: (each) => new Unordered(each),
    prepare: solveUnordered,
  },
  or: { ...VOTES, label: "OR", design: voting(() => 1) },
  and: { ...VOTES, label: "AND", design: voting(({ sensors }) => sensors) },
  majority: { ...VOTES, label: "Majority", design: voting(({ sensors }) => Math.ceil(sensors / 2)) },
  "n-of-m": {
    ...VOTES,
    takesVotes: true,
    check: checkVotes,
    label: "n-of-M",
    design: voting(({ scenario }) => scenario.votes as number),
  },
  "chair-varshney": {
    ...VOTES,
    weighsSensors: true,
    label: "Chair-Varshney",
    design: designChairVarshney,
    exactSeconds: chairVarshneySeconds,
  },
  "equal-gain": {
    ...BASELINE,
    label: "Equal gain",
    design: (each) => new EqualGain(each),
    prepare: thresholdOfSum,
  },
  censoring: {
    ...BASELINE,
    censors: true,
    exactSeconds: censoringSeconds,
    weighsSensors: true,
    label: "Censoring",
    design: designCensoring,
    prepare: oneSidedCensors,
  },
  "two-sided-censoring": {
    order: "arbitrary",
    hears: "everyone",
    censors: true,
    weighsSensors: true,
    label: "Two-sided censoring",
    design: designTwoSidedCensoring,
    prepare: twoSidedCensors,
  },
  "soft-combining": {
    ...BASELINE,
    weighsSensors: true,
    label: "Soft combining",
    design: (each) => new SoftCombining(each),
  },
};

export function schemeOf({ scheme }: Pick<FullScenario, "scheme">): Scheme {
  if (typeof scheme === "string") return SCHEMES[scheme];
  const { label, order = "ranked" } = scheme;
  return {
    label,
    order,
    hears: "enough",
    isCustom: true,
    design: (problem) => new CustomRule(problem, scheme),
  };
}

/** The scheme's name in rows and legends, as in "DP (throughput)". */
export function labelOf(scenario: FullScenario): string {
  const { label, remark } = schemeOf(scenario);
  return remark ? `${label} (${remark(scenario)})` : label;
}

/** The most reports that the scheme hears from so many sensors. */
export function mostReports(scenario: FullScenario, sensors: number = scenario.sensors): number {
  return schemeOf(scenario).hears === "everyone" ? sensors : Math.min(sensors, scenario.maxReports);
}

/** The fewest reports after which a slot can end. */
export function fewestReports(scenario: FullScenario): number {
  const mayLose = scenario.access?.protocol === "timer" || scenario.actual?.reportLoss;
  if (scenario.fading || schemeOf(scenario).censors || mayLose) return 0;
  return schemeOf(scenario).hears === "enough" ? 1 : mostReports(scenario);
}
