import { BUSY, FREE, type Pair, type State } from "../model/channel.js";
import type { Ending } from "../model/costs.js";
import type { FullScenario } from "../model/scenario.js";
import { fewestReports, mostReports } from "../schemes/catalogue.js";

/** How slots end in one state: a probability or a count for each number of reports and each decision. */
export type Outcomes = Float64Array;

export function noOutcomes(mostReports: number): Outcomes {
  return new Float64Array(2 * (mostReports + 1));
}

export function outcomeIndex(reports: number, declared: State): number {
  return 2 * reports + declared;
}

export function endingAt(index: number, truth: State): Ending {
  return { truth, declared: (index & 1) as State, reports: index >> 1 };
}

export function addOutcomes(total: Outcomes, part: Outcomes, weight = 1): void {
  part.forEach((value, index) => {
    total[index] += weight * value;
  });
}

/** The total, or with `of` the weighted total, over all outcomes. */
export function sumOver(outcomes: Outcomes, of: (index: number) => number = () => 1): number {
  return outcomes.reduce((sum, value, index) => (value === 0 ? sum : sum + value * of(index)), 0);
}

export function chanceOfDeclaring(outcomes: Outcomes, declared: State): number {
  return sumOver(outcomes, (index) => Number((index & 1) === declared));
}

/** The probability of 0, 1, 2, … reports. */
export function reportDistribution(outcomes: Outcomes): number[] {
  const total = sumOver(outcomes);
  return Array.from(
    { length: outcomes.length / 2 },
    (_, k) => (outcomes[2 * k] + outcomes[2 * k + 1]) / total,
  );
}

export function reportDistributions(outcomes: Pair<Outcomes>): { free: number[]; busy: number[] } {
  return { free: reportDistribution(outcomes[FREE]), busy: reportDistribution(outcomes[BUSY]) };
}

/** The outcomes that a slot can have. They have consecutive indices. */
export function possibleOutcomes(scenario: FullScenario): number[] {
  const first = outcomeIndex(fewestReports(scenario), FREE);
  return Array.from({ length: outcomeIndex(mostReports(scenario), BUSY) + 1 - first }, (_, i) => first + i);
}
