/** Who gets the channel when it is declared free. Each sensor is also a secondary, with a Rayleigh link of its own. */
import { InputError, quote } from "../../input/input-error.js";
import type { Random } from "../../numerics/random.js";
import { type BySensor, ofSensor } from "../scenario.js";
import { randomFor } from "./streams.js";

/** What a policy knows when the channel has been declared free. The arrays are reused: copy them to keep them. */
export interface Opportunity {
  /** By sensor: the rate of its link in this slot, in bit/s/Hz. */
  readonly rates: readonly number[];
  /** By sensor: the rate that it was given, as a moving average over about the last 20 M opportunities. */
  readonly averages: readonly number[];
  /** The sensors that reported in this slot, in order. */
  readonly heard: readonly number[];
  /** The sensor whose turn it would be. */
  readonly turn: number;
}

/** Chooses the sensor that transmits. */
export type Policy = (opportunity: Opportunity) => number;

function bestOf(rates: readonly number[], merit: (sensor: number) => number): number {
  let best = 0;
  for (let sensor = 1; sensor < rates.length; sensor++) if (merit(sensor) > merit(best)) best = sensor;
  return best;
}

/** A policy that `remembers` must run for a while before its averages are typical. */
const POLICIES = {
  "round-robin": { remembers: false, choose: ({ turn }) => turn },
  "max-rate": { remembers: false, choose: ({ rates }) => bestOf(rates, (sensor) => rates[sensor]) },
  "proportional-fair": {
    remembers: true,
    choose: ({ rates, averages }) => bestOf(rates, (sensor) => rates[sensor] / averages[sensor]),
  },
  "first-reporter": { remembers: false, choose: ({ heard, turn }) => heard[0] ?? turn },
} satisfies Record<string, { remembers: boolean; choose: Policy }>;

export const POLICY_NAMES = Object.keys(POLICIES) as (keyof typeof POLICIES)[];

/** How the free channel is shared among the sensors. */
export interface Sharing {
  /** Who transmits: "round-robin" by default. */
  policy: keyof typeof POLICIES | Policy;
  /** The mean SNR of each sensor's own link, in decibels: 10 by default. */
  snrDb: BySensor;
}

/** The moving averages span this many opportunities for each sensor. */
const WINDOW_A_SENSOR = 20;

/** The slots that a policy needs to forget how it started, if about half of them are declared free. */
export function slotsToSettle({ policy }: Sharing, sensors: number): number {
  const remembers = typeof policy === "function" || POLICIES[policy].remembers;
  return remembers ? 6 * WINDOW_A_SENSOR * sensors : 0;
}

export class Scheduler {
  /** By sensor, at the latest opportunity. */
  readonly rates: number[];
  private readonly averages: number[];
  private readonly snrs: readonly number[];
  private readonly choose: Policy;
  private readonly random: Random;
  private turn: number;

  constructor({ policy, snrDb }: Sharing, sensors: number, seed: number) {
    this.snrs = Array.from({ length: sensors }, (_, sensor) => 10 ** (ofSensor(snrDb, sensor) / 10));
    this.rates = this.snrs.map((snr) => Math.log2(1 + snr));
    this.averages = this.rates.map((rate) => rate / sensors);
    this.choose = typeof policy === "string" ? POLICIES[policy].choose : policy;
    this.random = randomFor("links", seed);
    this.turn = Math.floor(sensors * this.random.uniform());
  }

  /** Draws this slot's links, and returns the sensor that transmits. */
  grant(slot: number, heard: readonly number[]): number {
    const { rates, averages, snrs, random, turn } = this;
    const sensors = rates.length;
    random.startStream(slot + 1);
    for (let sensor = 0; sensor < sensors; sensor++) {
      rates[sensor] = Math.log1p(snrs[sensor] * random.exponential()) / Math.LN2;
    }
    const chosen = this.choose({ rates, averages, heard, turn });
    if (!Number.isInteger(chosen) || chosen < 0 || chosen >= sensors) {
      throw new InputError(
        `sharing.policy must return a sensor from 0 to ${sensors - 1} (got ${quote(chosen)})`,
      );
    }
    const weight = 1 / (WINDOW_A_SENSOR * sensors);
    for (let sensor = 0; sensor < sensors; sensor++) averages[sensor] *= 1 - weight;
    averages[chosen] += weight * rates[chosen];
    this.turn = (turn + 1) % sensors;
    return chosen;
  }
}
