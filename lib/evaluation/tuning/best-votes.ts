/** Finds the number of busy votes at which `n-of-m` does best, with the bias tuned anew for each. */
import type { FullScenario } from "../../model/scenario.js";
import { type Candidate, findCrossing, lowestOf, refineMinimum } from "../../numerics/costly-search.js";
import { imbalance } from "./least-cost.js";
import type { Search, Start, Trial, Tuning } from "./search.js";

/** How the bias is tuned for one n, and the figure by which the outcomes are compared: the lower the better. */
export interface BiasTuner {
  tune(scenario: FullScenario, near?: Start): Search<Tuning>;
  loss(trial: Trial): number;
  /** Whether it leaves the bias as it is. */
  readonly isFixed?: true;
}

interface Vote extends Candidate {
  readonly tuning: Tuning;
}

/** Every n of a small network. Of a large one, majority and then ever closer to OR and to AND. */
function ladder(sensors: number): number[] {
  const half = Math.ceil(sensors / 2);
  const rungs = [half];
  for (let n = half; n > 1; rungs.push(n, sensors + 1 - n)) n = n <= 6 ? n - 1 : Math.ceil(n / 3);
  return [...rungs, sensors + 1 - half];
}

/** With `near`, the outcome of a like search, it only climbs from there. */
export function* bestVotes(scenario: FullScenario, tuner: BiasTuner, near?: Tuning): Search<Tuning> {
  const { sensors } = scenario;
  const tried = new Map<number, Vote>();
  function* probe(votes: number): Search<Vote> {
    const known = tried.get(votes);
    if (known) return known;
    const tuning = yield* tuner.tune({ ...scenario, votes }, near?.next);
    const vote = { x: votes, y: tuning.fault ? Infinity : tuner.loss(tuning.trial), slack: 0, tuning };
    tried.set(votes, vote);
    return vote;
  }
  function* balance(votes: number): Search<Vote> {
    const vote = yield* probe(votes);
    return { ...vote, y: -imbalance(vote.tuning.trial) };
  }
  const best = (): Vote => lowestOf([...tried.values()]);

  for (const votes of near ? [near.trial.scenario.votes as number] : ladder(sensors)) yield* probe(votes);
  // At a fixed bias the cost is flat but for a valley, which may lie between the rungs.
  if (tuner.isFixed && !near) {
    yield* findCrossing(balance, { start: best().x, step: 1, lowest: 1, highest: sensors, whole: true });
  }
  for (let from: Vote | undefined; from !== best(); ) {
    from = yield* refineMinimum(probe, [...tried.values()], true);
    for (const votes of [from.x - 1, from.x + 1]) if (votes >= 1 && votes <= sensors) yield* probe(votes);
  }
  return best().tuning;
}
