/** Means over exact probabilities, each with its numerical error. */
import { forBoth, type Pair, type State } from "../../model/channel.js";
import type { FullScenario } from "../../model/scenario.js";
import type { Estimate } from "../../numerics/intervals.js";
import type { Endings, Findings, Score } from "../engine.js";
import { type ExactOutcomes, isWrong } from "../metrics.js";
import { endingAt, type Outcomes, possibleOutcomes, sumOver } from "../outcomes.js";

function endingsOf(scenario: FullScenario, truth: State, computed: ExactOutcomes): Endings {
  const { chances, errorTerms, neglected } = computed;
  const possible = possibleOutcomes(scenario);
  const mean = (score: Score): Estimate => {
    const values = possible.map((outcome) => score(endingAt(outcome, truth)));
    const least = values.reduce((a, b) => Math.min(a, b));
    const most = values.reduce((a, b) => Math.max(a, b));
    const aboveLeast = (outcomes: Outcomes): number =>
      sumOver(outcomes.subarray(possible[0]), (i) => values[i] - least);
    const value = Math.min(most, least + aboveLeast(chances));
    const rounding = 1e-11 * Math.abs(value);
    const margin = errorTerms.reduce(
      (sum, errorTerm) => sum + Math.abs(aboveLeast(errorTerm)),
      neglected * (most - least) + rounding,
    );
    return { value, low: Math.max(least, value - margin), high: Math.min(most, value + margin) };
  };
  return { outcomes: chances, mean, errorRate: () => mean(isWrong) };
}

/** Numerical errors may all lean one way, so they add. */
function weightedSum(estimates: readonly Estimate[], weights: readonly number[]): Estimate {
  const total = (part: keyof Estimate): number =>
    estimates.reduce((sum, each, i) => sum + weights[i] * each[part], 0);
  return { value: total("value"), low: total("low"), high: total("high") };
}

export function exactFindings(scenario: FullScenario, computed: Pair<ExactOutcomes>): Findings {
  return {
    endings: forBoth((truth) => endingsOf(scenario, truth, computed[truth])),
    weightedSum,
    record: {},
  };
}
