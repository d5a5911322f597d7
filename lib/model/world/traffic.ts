/** A primary that comes and goes as a Markov chain, and the belief that the centre carries from slot to slot. */
import * as z from "zod";
import { keys, numberFrom } from "../../input/validation.js";
import type { Random } from "../../numerics/random.js";
import { BUSY, FREE, type State } from "../channel.js";
import { LIMITS } from "../limits.js";

/** The primary's periods, whose lengths are geometric. They fix `priorFree`. */
export interface Traffic {
  /** The mean length of a free period, in slots. */
  meanFree: number;
  /** The mean length of a busy period, in slots. */
  meanBusy: number;
  /** Whether each slot starts from what the last one found: true by default. */
  memory?: boolean;
}

const period = numberFrom(1, LIMITS.meanPeriod);

export const trafficSchema = keys({
  memory: z
    .boolean({ error: "true or false" })
    .describe("Whether each slot starts from what the last one found"),
}).extend({
  meanFree: period.describe("The mean length of a free period, in slots"),
  meanBusy: period.describe("The mean length of a busy period, in slots"),
});

export function shareFree({ meanFree, meanBusy }: Traffic): number {
  return meanFree / (meanFree + meanBusy);
}

/** The state of the slot after one in this state. */
export function nextState({ meanFree, meanBusy }: Traffic, state: State, random: Random): State {
  if (state === FREE) return random.uniform() * meanFree < 1 ? BUSY : FREE;
  return random.uniform() * meanBusy < 1 ? FREE : BUSY;
}

/** Keeps the log-odds finite when a period of one slot makes the next state certain. */
const LEAST_CHANCE = 1e-300;

/** The log-odds of busy before a slot, from those at the end of the slot before it. */
export function carriedOver({ meanFree, meanBusy }: Traffic, logOdds: number): number {
  // The two chances, in units of the larger.
  const smaller = Math.exp(-Math.abs(logOdds));
  const wasBusy = logOdds < 0 ? smaller : 1;
  const wasFree = logOdds < 0 ? 1 : smaller;
  const busy = wasBusy * (1 - 1 / meanBusy) + wasFree / meanFree;
  const free = wasFree * (1 - 1 / meanFree) + wasBusy / meanBusy;
  return Math.log((busy + LEAST_CHANCE) / (free + LEAST_CHANCE));
}
