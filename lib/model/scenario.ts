/** The scenario: one plain object, the same in a notebook and in a JSON file. */
import type { Loose } from "../input/loose.js";
import type { Access } from "./access.js";
import type { Target } from "./goal.js";
import type { QuantiserKeys } from "./quantiser/keys.js";
import type { SchemeName } from "./scheme-names.js";
import type { RandomEffects, SignalChoice, SignalKeys } from "./signals/keys.js";
import type { Attack } from "./world/attack.js";
import type { SensorMap } from "./world/map.js";
import type { Sharing } from "./world/sharing.js";
import type { Traffic } from "./world/traffic.js";

export type { SchemeName };

/** What a rule of one's own knows when a report arrives. */
export interface Report {
  /** k: 1 for the first report of a slot. */
  readonly stage: number;
  /** y_k: this report. */
  readonly llr: number;
  /** Which sensor sent it, counted from 0. */
  readonly sensor: number;
  /** S_k: the sum of the reports so far, each cut to ±`clip` if that is set. */
  readonly sum: number;
  /** Every report so far, in order. The array is reused: copy it to keep it. */
  readonly llrs: readonly number[];
  /** The number of sensors that take part in this slot. */
  readonly sensors: number;
  /** The last stage, at which the rule must decide. */
  readonly maxReports: number;
  /**
   * η: the log-odds of free before this slot, less `busyBias`. A rule that compares with it can be tuned to a target.
   * This key and the next are patterns, which read as plain keys, so that a report written by hand may lack them.
   */
  readonly [threshold: `threshold${string}`]: number;
  /** The sensors that take part in this slot, in rising order. */
  readonly [present: `present${string}`]: readonly number[];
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
   * The decision when no report follows this one, since the rest were lost or the timer ran out.
   * Without it, `decide` is shown the slot's reports again, with `maxReports` cut to their number.
   */
  conclude?(report: Report): "free" | "busy";
}

/** One number for all sensors, or a list with one a sensor. */
export type BySensor = number | readonly number[];

/** The times within a slot, in any one unit. */
export interface Slot {
  /** τs: the length of the whole slot, 1 by default. */
  duration: number;
  /** τN: the time to take the samples, 0.2 by default. */
  sensing: number;
  /** τ: the time of one report, 0.1 by default. */
  report: number;
  /** The time to retune to the next channel: 0 by default. */
  switch?: number;
  /** Samples in a unit of time. With it, `sensing` is `samples` over this. */
  sampleRate?: number;
}

/** One of several channels. */
export interface Channel {
  /** π₀ of this channel. By default it is the scenario's. */
  priorFree: number;
  /** γ on this channel, linear. By default it is the scenario's. */
  snr: BySensor;
}

/** A transmitter's rate R, and its chances of success alone (η) and in a collision (δ). */
export interface Link {
  /** R: its rate, 1 by default. */
  rate: number;
  /** η: its chance of success when it is alone, 1 by default. */
  success: number;
  /** δ: its chance of success in a collision, 0 by default. */
  successInCollision: number;
}

/** The terms of the four λ that are not throughput. */
export interface Costs {
  /** e_pt: the cost of the primary's energy, 0 by default. */
  primaryEnergy: number;
  /** e_st: the cost of the secondary's energy for a whole slot, 0 by default. */
  secondaryEnergy: number;
  /** P: the penalty for a collision with the primary, 0 by default. */
  collision: number;
  /** L_f: the loss from staying silent on a free channel, 0 by default. */
  silentWhenFree: number;
  /** L_b: the loss from staying silent on a busy channel, 0 by default. */
  silentWhenBusy: number;
}

/** The report channel, from which the chance of taking part follows. */
export interface LinkBudget {
  /** b: the bits in a report, 20 by default. */
  bits: number;
  /** W: the bandwidth of the report channel in hertz, 50,000 by default. */
  bandwidth: number;
  /** τb: the time to send a report in seconds, 0.0005 by default. */
  duration: number;
  /** Γ: the gap from capacity, linear, 2 by default. */
  snrGap: number;
  /** P/σf²: the SNR of the report channel, linear, 5 by default. */
  snr: number;
  /** The mean of the exponential power gain, 1 by default. */
  meanGain: BySensor;
}

/** What really happens, while the scheme keeps to the rest of the scenario. */
export interface Actual extends RandomEffects {
  /** The true mean SNR, linear. By default it is the design's. */
  snr?: BySensor;
  /** Reports are rounded to 2^llrBits evenly spaced levels. */
  llrBits?: number;
  /** The levels cover ± this. By default the strongest report passes it in about one slot of five. */
  llrRange?: number;
  /** Sensors that lie. By default none does. */
  attack?: Attack;
  /** The chance that a report is lost, 0 by default. Its time is spent all the same. */
  reportLoss?: number;
  /** The chance that each bit of a vote or of a quantised report flips, 0 by default. */
  bitErrorRate?: number;
  /** On a map, two sensors' shadowing has correlation exp(−distance / this). By default it has none. */
  decorrelationDistance?: number;
}

/** A scenario with its defaults filled in. It is itself a valid `Scenario`. */
export interface FullScenario extends SignalKeys {
  /** M: the number of sensors. It is 10 by default, or the length of any list by sensor. */
  sensors: number;
  /** K: the most reports in a slot. By default it is as many as fit, and at most M. */
  maxReports: number;
  /** N: the samples that each sensor takes in a slot, 3 by default. */
  samples: number;
  /** γ: the SNR of one sample, linear, 2 by default. A list gives each sensor its own. */
  snr: BySensor;
  /** π₀: the prior probability that the channel is free, 0.5 by default. */
  priorFree: number;
  slot: Slot;
  /** The fusion centre's rule: "dp" by default. */
  scheme: SchemeName | CustomScheme;
  /** Which costs λ the programmes minimise, and `expectedCost` counts: "error" by default. */
  objective: "error" | "throughput";
  /** c: the cost of each report after the first, 0.0001 by default. */
  reportCost: number;
  /** ω: the weight of the primary's throughput against the secondary's, 0.5 by default. */
  primaryWeight: number;
  /** Added to the log-odds of busy that the scheme starts from, 0 by default. It moves a scheme along its ROC curve. */
  busyBias: number;
  /** n: the busy votes that `n-of-m` needs. */
  votes?: number;
  /** Under censoring: the share of sensors that send, K/2M by default. */
  sendRate?: number;
  /** The posterior that `dp` runs on. It is designed on the simplified one, which is the default. */
  posterior?: "simplified" | "exact";
  links: { primary: Link; secondary: Link };
  costs: Costs;
  fading?: { participation: BySensor } | LinkBudget;
  actual?: Actual;
  access?: Access;
  /** A report adds at most ± this to the centre's sum, however large it is. By default there is no cap. */
  clip?: number;
  /** Reports of a few bits, which the design knows of. By default a report is a real number. */
  quantiser?: QuantiserKeys;
  map?: SensorMap;
  /** A primary that stays free or busy for many slots. By default each slot is new. */
  traffic?: Traffic;
  sharing?: Sharing;
  /** So many alike, or a list in the order of sensing. */
  channels?: number | readonly Channel[];
  /** True by default. With false, a programme for throughput decides each of the `channels` as if it were the last. */
  lookAhead?: boolean;
}

/** The keys that may be given in part, or in another form. */
type Groups =
  "slot" | "links" | "costs" | "fading" | "actual" | "votes" | "access" | "channels" | "map" | "sharing";

/** What to evaluate. Every key is optional, and the defaults are the paper's: see docs/scenario.md. */
export interface Scenario extends Partial<Omit<FullScenario, Groups>> {
  /** The primary's signal: "gaussian" by default, as in the paper. */
  signal?: SignalChoice;
  /** γ in decibels, in place of `snr`: about 3 by default. A list gives each sensor its own. */
  snrDb?: BySensor;
  /** The times within a slot. By default it lasts 1, of which sensing takes 0.2 and each report 0.1. */
  slot?: Partial<Slot>;
  /** The two transmitters. By default each has a rate of 1, and succeeds only when it is alone. */
  links?: {
    /** The licensed user. By default it has a rate of 1, and succeeds only when it is alone. */
    primary?: Partial<Link>;
    /** The user of the free channel. By default it has a rate of 1, and succeeds only when it is alone. */
    secondary?: Partial<Link>;
  };
  /** The costs of energy, collisions and silence, all 0 by default. */
  costs?: Partial<Costs>;
  /** Fading report channels, which keep sensors out of a slot. By default all take part; `{}` is the paper's budget. */
  fading?: {
    /** δᵢ: the chance that a sensor takes part in a slot. By default it follows from the link budget. */
    participation?: BySensor;
  } & Partial<LinkBudget>;
  /** What really happens, which the design does not know. By default the world is as designed. */
  actual?: Actual & {
    /** The true mean SNR in decibels. By default it is the design's. */
    snrDb?: BySensor;
  };
  /** n: the busy votes that `n-of-m` needs, or "best" to find them. It has no default. */
  votes?: number | "best";
  /** Tunes `busyBias`, which the result's scenario then holds. By default nothing is tuned. */
  target?: Target;
  /** How a sensor wins the control channel. By default the right one simply speaks next. */
  access?: Partial<Access>;
  /** So many alike, 1 by default, or a list in the order of sensing. What an entry leaves out is the scenario's own. */
  channels?:
    | number
    | readonly (Partial<Channel> & {
        /** γ on this channel in decibels. By default it is the scenario's. */
        snrDb?: BySensor;
      })[];
  /** Where the primary and the sensors stand, from which each SNR follows. By default there is no map. */
  map?: Partial<SensorMap>;
  /** Which sensor gets the free channel. By default there is one secondary, of a fixed rate. */
  sharing?: Partial<Sharing>;
}

/** What functions accept as a scenario. */
export type ScenarioInput = Loose<Scenario>;

/** Whether it holds no function of the user's, and so can be sent to a thread and told apart by its JSON. */
export function isPlainData({ scheme, signal, actual, sharing }: FullScenario): boolean {
  const choices = [scheme, signal, actual?.attack?.kind, sharing?.policy];
  return choices.every((choice) => choice === undefined || typeof choice === "string");
}

/** One sensor's entry. */
export function ofSensor(values: BySensor, sensor: number): number {
  return typeof values === "number" ? values : values[sensor];
}

/** How many different SNRs the design has. Sensors that are placed at random all differ. */
export function differentSnrs({ snr, map, sensors }: FullScenario): number {
  return map?.area ? sensors : new Set([snr].flat()).size;
}

/** The value that all sensors share, if they do. */
export function sharedValue(values: BySensor): number | undefined {
  if (typeof values === "number") return values;
  return values.every((value) => value === values[0]) ? values[0] : undefined;
}
