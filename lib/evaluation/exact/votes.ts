/** A rule on votes, exactly. Each vote is one trial, whatever the sensor measured, lied about, or had flipped on the way. */
import { BUSY, FREE, type State } from "../../model/channel.js";
import type { FullScenario } from "../../model/scenario.js";
import { type Attack, lieOf } from "../../model/world/attack.js";
import type { Distribution } from "../../numerics/distribution.js";
import { chanceOfReaching, type Trials } from "../../numerics/weighted-trials.js";
import type { Work } from "../../numerics/work.js";
import type { ThresholdRule } from "../../schemes/rule.js";
import type { ExactOutcomes } from "../metrics.js";
import { noOutcomes, outcomeIndex } from "../outcomes.js";
import { withinTolerance } from "./errors.js";
import type { SensorClass } from "./sensor-classes.js";

/** The chance of a busy vote and of a free one. */
type Vote = Pick<Trials, "success" | "failure">;

function voteAbove(law: Distribution, threshold: number): Vote {
  const { below, above } = law.logTails(threshold);
  return { success: Math.exp(above), failure: Math.exp(below) };
}

const reversed = ({ success, failure }: Vote): Vote => ({ success: failure, failure: success });

function mixed(usual: Vote, other: Vote, chance: number): Vote {
  return {
    success: (1 - chance) * usual.success + chance * other.success,
    failure: (1 - chance) * usual.failure + chance * other.failure,
  };
}

/** `offset` is what the attacker would send for an LLR of 0. */
type LyingVote = (law: Distribution, threshold: number, offset: number) => Vote;

const constant: LyingVote = (_law, threshold, offset) => ({
  success: Number(offset >= threshold),
  failure: Number(offset < threshold),
});

const LYING_VOTES: Record<Extract<Attack["kind"], string>, LyingVote> = {
  flip: (law, threshold) => reversed(voteAbove(law, -threshold)),
  "always-busy": constant,
  "always-free": constant,
  shift: (law, threshold, offset) => voteAbove(law, threshold - offset),
};

/** Whether an attacker's vote has a known law, which a function of the user's does not. */
export const hasKnownVotes = ({ actual }: FullScenario): boolean =>
  typeof actual?.attack?.kind !== "function";

function receivedVote(
  { actual = {} }: FullScenario,
  { law, lying }: SensorClass,
  threshold: number,
  truth: State,
): Vote {
  const { attack, bitErrorRate = 0 } = actual;
  let vote = voteAbove(law, threshold);
  if (attack && lying > 0 && typeof attack.kind === "string") {
    vote = mixed(vote, LYING_VOTES[attack.kind](law, threshold, lieOf(attack, 0, 0, truth)), lying);
  }
  return mixed(vote, reversed(vote), bitErrorRate);
}

/** `sensors` are in the order of polling, and each votes busy from `threshold` up. */
export function* countVotes(
  scenario: FullScenario,
  rule: ThresholdRule,
  sensors: readonly SensorClass[],
  threshold: number,
  truth: State,
): Work<ExactOutcomes> {
  const { maxReports } = rule;
  const kinds: Trials[] = [];
  let least = 0;
  let stage = 1;
  for (const each of sensors) {
    const [free, busy] = [-Infinity, Infinity].map((llr) => rule.evidence(stage, llr));
    const vote = receivedVote(scenario, each, threshold, truth);
    // A vote that is certain may have a vast weight, which would swamp the others in rounding.
    if (vote.success > 0 && vote.failure > 0) kinds.push({ count: each.count, weight: busy - free, ...vote });
    least += each.count * (vote.failure > 0 ? free : busy);
    stage += each.count;
  }
  rule.placeThresholds(maxReports, 0);
  const { below, reaching, doubt } = yield* chanceOfReaching(kinds, rule.freeBelow - least);
  const chances = noOutcomes(maxReports);
  chances[outcomeIndex(maxReports, FREE)] = below;
  chances[outcomeIndex(maxReports, BUSY)] = reaching;
  const tolerance = sensors.reduce((most, { law }) => Math.max(most, law.tolerance ?? 0), 0);
  return { ...withinTolerance(chances, maxReports, tolerance), neglected: doubt };
}
