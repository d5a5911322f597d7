/** Means over simulated slots, each with its 95% interval. */
import { BUSY, FREE, type State } from "../../model/channel.js";
import type { FullScenario } from "../../model/scenario.js";
import { proportion, sampleMean } from "../../numerics/intervals.js";
import { mostReports } from "../../schemes/catalogue.js";
import type { Endings } from "../engine.js";
import { chanceOfDeclaring, noOutcomes, possibleOutcomes, sumOver } from "../outcomes.js";
import { endingOf, outcomeOf, sortedCodes, type Tally } from "./tally.js";

export function countedEndings(scenario: FullScenario, truth: State, tally: Tally): Endings {
  // The intervals allow for outcomes that could have come up and did not.
  const codes = sortedCodes([...possibleOutcomes(scenario), ...tally.keys()]);
  const counts = codes.map((code) => tally.get(code) ?? 0);
  const endings = codes.map((code) => endingOf(scenario, code, truth));
  const outcomes = noOutcomes(mostReports(scenario));
  for (const [code, slots] of tally) outcomes[outcomeOf(code)] += slots;
  return {
    outcomes,
    mean: (score) => sampleMean(endings.map(score), counts),
    errorRate: () => proportion(chanceOfDeclaring(outcomes, truth === FREE ? BUSY : FREE), sumOver(outcomes)),
  };
}
