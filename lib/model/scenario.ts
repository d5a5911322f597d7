/** The scenario: one plain object, the same in a notebook and in a JSON file. */
import type { Loose } from "../input/loose.js";
import type { Access } from "./access.js";
import type { Target } from "./goal.js";
import type { SchemeName } from "./scheme-names.js";
import type { RandomEffects, SignalChoice, SignalKeys } from "./signals/keys.js";

export type { SchemeName };

/** What a rule of one's own knows when a report arrives. */
export interface Report {
  /** k: 1 for the first report of a slot. */
  readonly stage: number;
  /** y_k: this report. */
  readonly llr: number;
  /** Which sensor sent it, counted from 0. */
  readonly sensor: number;
  /** S_k: the sum of the reports so far. */
  readonly sum: number;
  /** Every report so far, in order. The array is reused: copy it to keep it. */
  readonly llrs: readonly number[];
  /** The number of sensors that take part in this slot. */
  readonly sensors: number;
  /** The last stage, at which the rule must decide. */
  readonly maxReports: number;
}

/**
 * A scheme of one's own, to pass as a scenario's `scheme`.
 *
 * @example
 * const firstSign: CustomScheme = { label: "First sign", decide: ({ llr }) => (llr < 0 ? "free" : "busy") };
 */
export interface CustomScheme {
  /** Its name in rows and legends. */
  label: string;
  /** How reports arrive: largest magnitude first (the default), or in an order unrelated to their values. */
  order?: "ranked" | "arbitrary";
  decide(report: Report): "free" | "busy" | "continue";
  /**
   * The decision when a timer runs out after this report. Without it, `decide` is shown the slot's reports again,
   * with `maxReports` cut to their number.
   */
  conclude?(report: Report): "free" | "busy";
}

/** One number for all sensors, or a list with one a sensor. */
export type BySensor = number | readonly number[];

/** The times within a slot, in any one unit. */
export interface Slot {
  /** τs */
  duration: number;
  /** τN */
  sensing: number;
  /** τ */
  report: number;
  /** The time to retune to the next channel: 0 by default. */
  switch?: number;
}

/** One of several channels. */
export interface Channel {
  priorFree: number;
  snr: BySensor;
}

/** A transmitter's rate R, and its chances of success alone (η) and in a collision (δ). */
export interface Link {
  rate: number;
  success: number;
  successInCollision: number;
}

/** The terms of the four λ that are not throughput. */
export interface Costs {
  /** e_pt */
  primaryEnergy: number;
  /** e_st, for a whole slot */
  secondaryEnergy: number;
  /** P */
  collision: number;
  /** L_f: for staying silent on a free channel */
  silentWhenFree: number;
  /** L_b: for staying silent on a busy channel */
  silentWhenBusy: number;
}

/** The report channel, from which the chance of taking part follows. */
export interface LinkBudget {
  /** b */
  bits: number;
  /** W, in hertz */
  bandwidth: number;
  /** τb, in seconds */
  duration: number;
  /** Γ, linear */
  snrGap: number;
  /** P/σf², linear */
  snr: number;
  /** The mean of the exponential power gain. */
  meanGain: BySensor;
}

/** What really happens, while the scheme keeps to the rest of the scenario. */
export interface Actual extends RandomEffects {
  /** The true mean SNR, linear. */
  snr?: BySensor;
  /** Reports are rounded to 2^llrBits evenly spaced levels. */
  llrBits?: number;
  /** The levels cover ± this. */
  llrRange?: number;
}

/** A scenario with its defaults filled in. It is itself a valid `Scenario`. */
export interface FullScenario extends SignalKeys {
  /** M */
  sensors: number;
  /** K */
  maxReports: number;
  /** N: samples a sensor. */
  samples: number;
  /** γ, linear. */
  snr: BySensor;
  /** π₀ */
  priorFree: number;
  slot: Slot;
  scheme: SchemeName | CustomScheme;
  /** Which λ the programmes minimise, and `expectedCost` counts. */
  objective: "error" | "throughput";
  /** c */
  reportCost: number;
  /** ω */
  primaryWeight: number;
  /** Added to the log-odds of busy that the scheme starts from. It moves the scheme along its ROC curve. */
  busyBias: number;
  /** n: the busy votes that `n-of-m` needs. */
  votes?: number;
  /** For `censoring`: the share of sensors that send. */
  sendRate?: number;
  /** The posterior that `dp` runs on. It is designed on the simplified one, which is the default. */
  posterior?: "simplified" | "exact";
  links: { primary: Link; secondary: Link };
  costs: Costs;
  fading?: { participation: BySensor } | LinkBudget;
  actual?: Actual;
  access?: Access;
  /** So many alike, or a list in the order of sensing. */
  channels?: number | readonly Channel[];
  /** With false, a programme for throughput decides each of the `channels` as if it were the last. */
  lookAhead?: boolean;
}

/** What to evaluate. Every key is optional, and the defaults are the paper's: see docs/scenario.md. */
export interface Scenario
  extends Partial<
    Omit<FullScenario, "slot" | "links" | "costs" | "fading" | "actual" | "votes" | "access" | "channels">
  > {
  signal?: SignalChoice;
  /** γ in decibels, in place of `snr`. */
  snrDb?: BySensor;
  slot?: Partial<Slot>;
  links?: { primary?: Partial<Link>; secondary?: Partial<Link> };
  costs?: Partial<Costs>;
  fading?: { participation?: BySensor } & Partial<LinkBudget>;
  actual?: Actual & { snrDb?: BySensor };
  /** n: the busy votes that `n-of-m` needs, or "best" to find them. */
  votes?: number | "best";
  /** Tunes `busyBias`. The result's scenario holds the bias in its place. */
  target?: Target;
  access?: Partial<Access>;
  /** So many alike, or a list in the order of sensing. What an entry leaves out is the scenario's own. */
  channels?: number | readonly (Partial<Channel> & { snrDb?: BySensor })[];
}

/** What functions accept as a scenario. */
export type ScenarioInput = Loose<Scenario>;

/** Whether it holds no function of the user's, and so can be sent to a thread and told apart by its JSON. */
export function isPlainData({ scheme, signal }: FullScenario): boolean {
  return typeof scheme === "string" && typeof signal === "string";
}

/** One sensor's entry. */
export function ofSensor(values: BySensor, sensor: number): number {
  return typeof values === "number" ? values : values[sensor];
}

/** The value that all sensors share, if they do. */
export function sharedValue(values: BySensor): number | undefined {
  if (typeof values === "number") return values;
  return values.every((value) => value === values[0]) ? values[0] : undefined;
}
