/**
 * How simulated slots ended. A tally holds whole numbers only, so the way in which a simulation is shared between
 * threads cannot change it.
 */

import type { State } from "../../model/channel.js";
import type { Ending } from "../../model/costs.js";
import { LIMITS } from "../../model/limits.js";
import type { FullScenario } from "../../model/scenario.js";
import { contentionTime } from "../../model/slot.js";
import { addTo } from "../../numerics/totals.js";
import { endingAt, type Outcomes, outcomeIndex } from "../outcomes.js";

/** How many slots had each code. A code is an outcome's index, and any whole-number detail that a simulator adds. */
export type Tally = Map<number, number>;

/** Adds the slots of one state, from one number up to another, to a tally. */
export type Simulator = (from: number, to: number, tally: Tally) => void;

const OUTCOMES = outcomeIndex(LIMITS.separateSensors + 1, 0);

export function codeOf(outcome: number, detail: number): number {
  return outcome + OUTCOMES * detail;
}

function detailOf(code: number): number {
  return Math.floor(code / OUTCOMES);
}

export function outcomeOf(code: number): number {
  return code - OUTCOMES * detailOf(code);
}

const COLLISIONS = LIMITS.separateSensors + 1;

/** Where reports can be delayed or lost, the detail is what that took. */
export function contentionDetail(ticks: number, collisions: number): number {
  return collisions + COLLISIONS * ticks;
}

export function endingOf(scenario: FullScenario, code: number, truth: State): Ending {
  const collisions = detailOf(code) % COLLISIONS;
  const ticks = Math.floor(detailOf(code) / COLLISIONS);
  const delay = contentionTime(scenario, ticks, collisions);
  return { ...endingAt(outcomeOf(code), truth), ticks, collisions, delay };
}

/** Under importance sampling, the detail is an error's weight, in steps of 0.4%. The rounding averages out. */
const STEPS_A_NEPER = 256;
/** Detail 0 is a weight of 0, which is also all that is left of e^LIGHTEST in floating point. */
const LIGHTEST = -800;

export function weightDetail(logWeight: number): number {
  return Math.max(0, Math.round((logWeight - LIGHTEST) * STEPS_A_NEPER));
}

export function weightOf(code: number): number {
  return Math.exp(detailOf(code) / STEPS_A_NEPER + LIGHTEST);
}

export function count(tally: Tally, code: number, slots = 1): void {
  if (slots > 0) addTo(tally, code, slots);
}

export function countAll(tally: Tally, counts: Outcomes): void {
  for (const [outcome, slots] of counts.entries()) count(tally, outcome, slots);
}

/** In rising order, so that sums over them round alike however the tally was gathered. */
export function sortedCodes(codes: Iterable<number>): number[] {
  return [...new Set(codes)].sort((a, b) => a - b);
}
