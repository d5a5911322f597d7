/**
 * What a slot earns and costs. λ_ij is the cost of declaring i when j is true. For the error objective it
 * is 0 or 1. For throughput, with T the share of the slot left:
 *
 *   λ00 = −(1 − ω) Rs ηs T + e_st T        λ01 = −ω Rp δp − (1 − ω) Rs δs T + e_pt + e_st T + P
 *   λ10 = Lf                               λ11 = −ω Rp ηp + e_pt + Lb
 */
import { BUSY, FREE, type State } from "./channel.js";
import type { FullScenario } from "./scenario.js";
import { shareLeft } from "./slot.js";

/** How a slot ended. */
export interface Ending {
  readonly truth: State;
  readonly declared: State;
  readonly reports: number;
  /** The time that went on anything but sensing this channel and hearing its reports. */
  readonly delay?: number;
  /** The part of that time that went on earlier channels. */
  readonly earlier?: number;
  /** The ticks of contention, and the mini-slots whose reports were lost. */
  readonly ticks?: number;
  readonly collisions?: number;
  /** With `sharing`: the rate of the link that got the channel, in place of Rs. */
  readonly rate?: number;
  /** With `traffic`: whether this slot opens a busy period, and whether the period is still undetected after it. */
  readonly opensPeriod?: boolean;
  readonly isUndetected?: boolean;
}

/** One channel of several, as a programme that looks ahead sees it. */
export interface LookingAhead extends FullScenario {
  /** Added to the cost of declaring busy after 0, 1, 2, … reports: minus the value of the channels left. */
  readonly afterBusy?: readonly number[];
}

export function primaryThroughput({ links: { primary } }: FullScenario, { truth, declared }: Ending): number {
  if (truth === FREE) return 0;
  return primary.rate * (declared === BUSY ? primary.success : primary.successInCollision);
}

export function secondaryThroughput({ links: { secondary }, slot }: FullScenario, ending: Ending): number {
  if (ending.declared === BUSY) return 0;
  const success = ending.truth === FREE ? secondary.success : secondary.successInCollision;
  return (ending.rate ?? secondary.rate) * success * shareLeft(slot, ending.reports, ending.delay);
}

export function weightedThroughput(scenario: FullScenario, ending: Ending): number {
  const weight = scenario.primaryWeight;
  return weight * primaryThroughput(scenario, ending) + (1 - weight) * secondaryThroughput(scenario, ending);
}

/** λ for the scenario's objective. */
export function decisionCost(scenario: LookingAhead, ending: Ending): number {
  const { truth, declared, reports, delay } = ending;
  if (scenario.objective === "error") return truth === declared ? 0 : 1;
  const { costs, slot } = scenario;
  const primary = truth === BUSY ? costs.primaryEnergy : 0;
  const sending =
    costs.secondaryEnergy * shareLeft(slot, reports, delay) + (truth === BUSY ? costs.collision : 0);
  const silent =
    (truth === BUSY ? costs.silentWhenBusy : costs.silentWhenFree) + (scenario.afterBusy?.[reports] ?? 0);
  return primary + (declared === FREE ? sending : silent) - weightedThroughput(scenario, ending);
}
