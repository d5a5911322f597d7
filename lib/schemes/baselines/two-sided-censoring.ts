/**
 * Two-sided censoring: a sensor sends its LLR only if the magnitude reaches a level. All sensors have the same level,
 * set so that the share `sendRate` of them send on average, so those that know more send more often.
 */
import { BUSY, FREE } from "../../model/channel.js";
import type { Network } from "../../model/network.js";
import { silentSensorEvidence } from "../../model/ranking/silence.js";
import { type Distribution, logMagnitudeTails } from "../../numerics/distribution.js";
import { finish, type Work } from "../../numerics/work.js";
import type { Censor, Problem, Rule } from "../rule.js";
import { Censoring, sendRateOf } from "./censoring.js";

/** The log of the level is found between ± this, by so many halvings. */
const SEARCH = { range: 70, halvings: 44 };

function* commonLevel({ scenario, network }: Problem): Work<number> {
  const { priorFree, sensors } = scenario;
  const rate = sendRateOf(scenario);
  if (rate === 1) return 0;
  const sendersAt = (level: number): number => {
    const sending = (law: Distribution): number => Math.exp(logMagnitudeTails(law, level).above);
    return network.everyone.reduce(
      (sum, { law: { given }, count }) =>
        sum + count * (priorFree * sending(given[FREE]) + (1 - priorFree) * sending(given[BUSY])),
      0,
    );
  };
  let logLevel = 0;
  // From a level of 1 it steps outwards, since a table is costly to fill far from where its law lies.
  const way = sendersAt(1) > rate * sensors ? 1 : -1;
  while (
    Math.abs(logLevel) < SEARCH.range &&
    sendersAt(Math.exp(logLevel + way)) > rate * sensors === way > 0
  ) {
    logLevel += way;
    yield 0;
  }
  logLevel += Math.min(0, way);
  let step = 1;
  for (let halving = 0; halving < SEARCH.halvings; halving++) {
    yield halving / SEARCH.halvings;
    step /= 2;
    if (sendersAt(Math.exp(logLevel + step)) > rate * sensors) logLevel += step;
  }
  return Math.exp(logLevel);
}

/** The level is set for the whole network, whoever takes part in a slot. */
const knownCensors = new WeakMap<Network, Censor[]>();

/** By the kind of sensor. */
export function* twoSidedCensors(problem: Problem): Work<Censor[]> {
  const { network } = problem;
  const known = knownCensors.get(network);
  if (known) return known;
  const level = yield* commonLevel(problem);
  const censors = network.laws.map((law) => ({
    low: -level,
    high: level,
    silence: silentSensorEvidence(law, level),
  }));
  knownCensors.set(network, censors);
  return censors;
}

export function designTwoSidedCensoring(problem: Problem): Rule {
  return new Censoring(problem, finish(twoSidedCensors(problem)));
}
